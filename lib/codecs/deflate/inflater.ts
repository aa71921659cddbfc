// What the two engines' decoders of RFC 1951 have in common, so that both stop at the same bit for the same reason.
import { corrupt, type LatchpackError } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';

/** Why an inflater stopped. The kernel has the same numbers. */
export const NEEDS_INPUT: number = 1;
export const OUTPUT_IS_FULL: number = 2;
export const HAS_ENDED: number = 3;
export const BAD_BLOCK_TYPE: number = 4;
export const BAD_STORED_LENGTH: number = 5;
export const BAD_CODE_LENGTHS: number = 6;
export const BAD_SYMBOL: number = 7;
export const BAD_DISTANCE: number = 8;

const FAULTS = [
  'a block has the reserved type',
  "a stored block's length does not match its complement",
  "a block's code lengths make no valid code",
  'a code stands for no symbol',
  'a match reaches back past the start of the data',
];

export function faultOf(outcome: number, offset: number): LatchpackError {
  return corrupt(FAULTS[outcome - BAD_BLOCK_TYPE], offset);
}

export interface Inflated {
  /** May be a view of the kernels' memory. */
  readonly output: Uint8Array;
  /** The input before the first header or token that was not decoded: whole bytes, and bits of the next one. */
  readonly doneBytes: number;
  readonly doneBits: number;
  readonly outcome: number;
}

export interface Inflater {
  /** Begins a stream of blocks. */
  start(window: Uint8Array): void;
  /** Decodes whole headers and tokens from the pieces, which follow one another and hold little more than 64 KiB. */
  read(pieces: readonly Uint8Array[], firstBit: number): Steps<Inflated>;
}
