// A block's tokens as columns of symbols, each with a model of its own.
import { MAX_SEGMENT, SLACK } from '../memory';

export const FLAGS: i32 = 0;
/** Two columns. A block may deal its literals out by whether their offset in it is even or odd. */
export const LITERALS: i32 = 1;
export const LENGTHS: i32 = 3;
/** Two columns: for short matches, which pay only when near, and for the others. */
export const DISTANCES: i32 = 4;
export const COLUMN_COUNT: i32 = 6;
export const LONG_MATCH: i32 = 6;

const COLUMN_BYTES: i32 = MAX_SEGMENT + 4 * SLACK;
const COLUMNS: usize = memory.data(COLUMN_COUNT * COLUMN_BYTES, 64);
const SIZES: usize = memory.data(COLUMN_COUNT * 4, 4);

// @inline
export function column(index: i32): usize {
  return COLUMNS + index * COLUMN_BYTES;
}

// @inline
export function sizeOf(index: i32): i32 {
  return load<i32>(index << 2, SIZES);
}

// @inline
export function columnEnd(index: i32): usize {
  return column(index) + sizeOf(index);
}

// @inline
export function setSize(index: i32, symbols: i32): void {
  store<i32>(index << 2, symbols, SIZES);
}

export function symbolCount(): i32 {
  let symbols = 0;
  for (let index = 0; index < COLUMN_COUNT; index++) symbols += sizeOf(index);
  return symbols;
}

/** One flag a token, eight to a symbol. */
export function sizeFlags(): void {
  setSize(FLAGS, (sizeOf(LITERALS) + sizeOf(LITERALS + 1) + sizeOf(LENGTHS) + 7) >> 3);
}
