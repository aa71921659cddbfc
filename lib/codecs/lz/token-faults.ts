// The faults of a bare stream of bit-packed tokens, which both engines must name alike.
import { corrupt, type LatchpackError, truncated } from '../../support/errors.js';

export function impossibleLength(offset: number): LatchpackError {
  return corrupt('a match has an impossible length', offset);
}

/**
 * A stream may end at its given size, or without one on fewer than 8 zero bits.
 * `rest` is the input from `offset` on, of which `usedBits` belong to the last whole token.
 */
export function checkEnding(rest: Uint8Array, usedBits: number, offset: number, bytesLeft: number): void {
  if (bytesLeft === 0) return;
  if (bytesLeft !== Infinity) throw truncated(`${bytesLeft} bytes short of its size`, offset + rest.length);
  const isPadding = rest.length === 0 || (rest.length === 1 && usedBits > 0 && (rest[0] & (0xff >> usedBits)) === 0);
  if (!isPadding) throw truncated('inside a token', offset + rest.length);
}
