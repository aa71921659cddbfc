// The payload's symbols and fixed choices, which its writer and reader share (docs/format.md).
import { distanceExtraBits, distanceSymbol } from '../lz-range/alphabet';

/** No code is longer, so one look-up decodes a symbol, and five symbols fit in one read of 57 bits. */
export const CODE_BITS: i32 = 11;
/** An interleaved column has as many streams as a decoder can keep in registers. */
export const STREAMS: i32 = 6;
/** A block may deal its literals out to this many columns in turn. */
export const PLANES: i32 = 4;

/** The kinds of column, each with a fixed code. */
export const RUN_CODE: i32 = 0;
export const LENGTH_CODE: i32 = 1;
export const DISTANCE_CODE: i32 = 2;
export const LITERAL_CODE: i32 = 3;

/** The forms of a column, as their bits read. A short block has little but fixed codes, so that form takes one bit. */
export const FIXED: i32 = 0b1;
export const RAW: i32 = 0b000;
export const DESCRIBED: i32 = 0b010;
export const INTERLEAVED: i32 = 0b100;
/** Only for the literals. */
export const DEALT: i32 = 0b110;
export const FORM_BITS: i32 = 3;

/** The order of the Exp-Golomb code for the count of matches. */
export const COUNT_ORDER: i32 = 2;
/** A description gives each code length as a change from the one before, and the first as a change from this. */
export const FIRST_LENGTH: i32 = 5;

/** A count is a run of literals or a match's length less 2. Those below this are their own symbol. */
export const PLAIN_BITS: i32 = 5;
export const PLAIN_COUNTS: i32 = 1 << PLAIN_BITS;
export const COUNT_SYMBOLS: i32 = PLAIN_COUNTS + 4 * (16 - PLAIN_BITS);

// @inline
export function countExtraBits(count: i32): i32 {
  return count < PLAIN_COUNTS ? 0 : 29 - clz(count);
}

/** Beyond the plain counts, each doubling has four symbols. */
// @inline
export function countSymbol(count: i32): i32 {
  const extra = 29 - clz(count);
  return count < PLAIN_COUNTS ? count : PLAIN_COUNTS + ((extra + 2 - PLAIN_BITS) << 2) + ((count >> extra) & 3);
}

/** The width of the field that holds a stream's size in bits. */
// @inline
export function streamSizeBits(symbols: i32): i32 {
  return 32 - clz(2 * symbols + CODE_BITS);
}

/** For each distance symbol: its least distance, the mask of its extra bits within a distance, and their count. */
export const DISTANCE_BASES: usize = memory.data(4 * 256, 64);
export const DISTANCE_MASKS: usize = memory.data(4 * 256, 64);
export const DISTANCE_BITS: usize = memory.data(4 * 256, 64);
for (let base = 1; base <= 4 << 20; base += 4 << distanceExtraBits(base)) {
  for (let distance = base; distance < base + 4; distance++) {
    const slot = distanceSymbol(distance) << 2;
    store<i32>(slot, distance, DISTANCE_BASES);
    store<i32>(slot, (4 << distanceExtraBits(base)) - 4, DISTANCE_MASKS);
    store<i32>(slot, distanceExtraBits(base), DISTANCE_BITS);
  }
}
