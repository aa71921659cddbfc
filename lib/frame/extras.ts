// What a frame's reader has only in the entries with every codec. The small decoders leave it out, which saves each
// over a kilobyte. They refuse chains, have no hardware engine, and do not name other formats by their magic.
import type { BlockDecoder } from '../codecs/codec.js';
import { ByteCursor } from '../support/byte-cursor.js';
import { foreignFormatOf, mayBecomeForeign } from '../support/foreign-formats.js';
import type { Steps } from '../support/steps.js';
import { xxh64Low } from '../support/xxh64.js';

/** Takes one block back through the links of a chain, along the route that chain-encoder.ts describes. */
function* followRoute(
  links: readonly BlockDecoder[],
  payload: Uint8Array,
  plainBytes: number,
): Steps<Uint8Array | undefined> {
  const cursor = new ByteCursor(payload);
  const used = cursor.byte();
  if (used === 0 || used >> links.length !== 0) return undefined;
  const sizes = [plainBytes];
  for (let others = used & (used - 1); others !== 0; others &= others - 1) sizes.push(cursor.varint());
  let bytes = payload.subarray(cursor.at);
  const shrinks = [...sizes, bytes.length].every((size, index) => index === 0 || size < sizes[index - 1]);
  if (bytes.length === 0 || !shrinks) return undefined;

  for (let index = links.length - 1; index >= 0; index--) {
    if (used & (1 << index)) {
      const decoded = yield* links[index].decode(bytes, sizes.pop() as number);
      if (!decoded) return undefined;
      bytes = decoded.slice();
    } else {
      yield* links[index].noteStored(bytes);
    }
    yield;
  }
  return bytes;
}

const ALL = { followRoute, foreignFormatOf, mayBecomeForeign, checksumWithoutKernels: xxh64Low };

export const extras: Partial<typeof ALL> = {};

export function includeExtras(): void {
  Object.assign(extras, ALL);
}
