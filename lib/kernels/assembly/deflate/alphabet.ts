// The symbols of RFC 1951. One code covers literals, the end of a block and match lengths, and a second one distances.

export const WINDOW_BYTES: i32 = 32768;
export const MIN_LENGTH: i32 = 3;
export const MAX_LENGTH: i32 = 258;

export const END_OF_BLOCK: i32 = 256;
export const FIRST_LENGTH_SYMBOL: i32 = 257;
export const LITERAL_SYMBOLS: i32 = 286;
export const DISTANCE_SYMBOLS: i32 = 30;
/** Each fixed code has two more symbols, which no stream may use. An array for both codes holds them end to end. */
export const LITERAL_SLOTS: i32 = 288;
export const DISTANCE_SLOTS: i32 = 32;
export const ALL_SLOTS: i32 = LITERAL_SLOTS + DISTANCE_SLOTS;

export const STORED_BLOCK: i32 = 0;
export const FIXED_BLOCK: i32 = 1;
export const DYNAMIC_BLOCK: i32 = 2;

/** A dynamic block's header gives the code lengths in a third code. Symbols below REPEAT_LAST are lengths. */
export const REPEAT_LAST: i32 = 16;
export const FEW_ZEROS: i32 = 17;
export const MANY_ZEROS: i32 = 18;
export const HEADER_SYMBOLS: i32 = 19;
export const MAX_HEADER_CODE_BITS: i32 = 7;
/** The order in which the header lists that code's own lengths. */
export const HEADER_ORDER: usize = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

/** Why a reader stopped. The host's list of outcomes has the same order. */
export const GOES_ON: i32 = 0;
export const NEEDS_INPUT: i32 = 1;
export const OUTPUT_IS_FULL: i32 = 2;
export const HAS_ENDED: i32 = 3;
export const BAD_BLOCK_TYPE: i32 = 4;
export const BAD_STORED_LENGTH: i32 = 5;
export const TOO_MANY_SYMBOLS: i32 = 6;
export const BAD_HEADER_CODE: i32 = 7;
export const BAD_REPEAT: i32 = 8;
export const NO_END_OF_BLOCK: i32 = 9;
export const BAD_LITERAL_CODE: i32 = 10;
export const BAD_DISTANCE_CODE: i32 = 11;
export const BAD_LITERAL_SYMBOL: i32 = 12;
export const BAD_DISTANCE_SYMBOL: i32 = 13;
export const BAD_DISTANCE: i32 = 14;

// @inline
export function runExtraBits(symbol: i32): i32 {
  return symbol === MANY_ZEROS ? 7 : symbol < REPEAT_LAST ? 0 : symbol - 14;
}

// @inline
export function shortestRun(symbol: i32): i32 {
  return symbol === MANY_ZEROS ? 11 : 3;
}

// @inline
export function lengthExtraBits(symbol: i32): i32 {
  return symbol === LITERAL_SYMBOLS - 1 ? 0 : max(((symbol - FIRST_LENGTH_SYMBOL) >> 2) - 1, 0);
}

// @inline
export function shortestLength(symbol: i32): i32 {
  const rank = symbol - FIRST_LENGTH_SYMBOL;
  if (symbol === LITERAL_SYMBOLS - 1) return MAX_LENGTH;
  return MIN_LENGTH + (rank < 4 ? rank : (4 + (rank & 3)) << lengthExtraBits(symbol));
}

// @inline
export function distanceExtraBits(symbol: i32): i32 {
  return max((symbol >> 1) - 1, 0);
}

// @inline
export function shortestDistance(symbol: i32): i32 {
  return 1 + (symbol < 2 ? symbol : (2 + (symbol & 1)) << distanceExtraBits(symbol));
}

/** Writes a byte for each of ALL_SLOTS. */
export function putFixedLengths(lengths: usize): void {
  memory.fill(lengths, 8, LITERAL_SLOTS);
  memory.fill(lengths + 144, 9, 112);
  memory.fill(lengths + END_OF_BLOCK, 7, 24);
  memory.fill(lengths + LITERAL_SLOTS, 5, DISTANCE_SLOTS);
}
