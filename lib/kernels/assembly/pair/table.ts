// One stage's table, as the host passes it: an entry is 4 bytes for its symbols and 4 for its code.
import { MAX_SEGMENT, SLACK, START, TEXT } from '../memory';

export const SYMBOLS: usize = TEXT + START;
export const ENTRIES: usize = memory.data(8 * 256, 64);
/** A stage's flags, packed with the first in the top bit. */
export const PAIR_FLAGS: usize = memory.data(MAX_SEGMENT / 8 + SLACK, 64);

// @inline
export function groupOf(entry: i32): u32 {
  return load<u32>(entry << 3, ENTRIES);
}

// @inline
export function codeOf(entry: i32): i32 {
  return load<i32>(entry << 3, ENTRIES + 4);
}

/** The slot for the key of one or two symbols at `at`. A slot has 4 bytes for a one-symbol key, and 2 for a pair. */
// @inline
export function slotAt(table: usize, at: usize, keyBytes: i32): usize {
  return table + (keyBytes === 1 ? usize(load<u8>(at)) << 2 : usize(load<u16>(at)) << 1);
}

/** The first 16 bits of the slots for eight positions. */
// @inline
export function lookUpEight(table: usize, at: usize, keyBytes: i32): v128 {
  let found = v128.load16_splat(slotAt(table, at, keyBytes));
  found = v128.load16_lane(slotAt(table, at + 1, keyBytes), found, 1);
  found = v128.load16_lane(slotAt(table, at + 2, keyBytes), found, 2);
  found = v128.load16_lane(slotAt(table, at + 3, keyBytes), found, 3);
  found = v128.load16_lane(slotAt(table, at + 4, keyBytes), found, 4);
  found = v128.load16_lane(slotAt(table, at + 5, keyBytes), found, 5);
  found = v128.load16_lane(slotAt(table, at + 6, keyBytes), found, 6);
  return v128.load16_lane(slotAt(table, at + 7, keyBytes), found, 7);
}

/** A bit for each byte value that is a code. */
const CODE_SET: usize = memory.data(32, 16);
const SINGLE_BITS: usize = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0], 16);

export function gatherCodes(entries: i32): void {
  memory.fill(CODE_SET, 0, 32);
  for (let entry = 0; entry < entries; entry++) {
    const code = codeOf(entry);
    store<u8>(code >> 3, i32(load<u8>(code >> 3, CODE_SET)) | (1 << (code & 7)), CODE_SET);
  }
}

/** All ones in the lanes whose symbol is among the gathered codes. */
// @inline
export function areCodes(symbols: v128): v128 {
  const places = i8x16.shr_u(symbols, 3);
  const low = i8x16.swizzle(v128.load(CODE_SET), places);
  const high = i8x16.swizzle(v128.load(CODE_SET + 16), i8x16.sub(places, i8x16.splat(16)));
  const bits = i8x16.swizzle(v128.load(SINGLE_BITS), v128.and(symbols, i8x16.splat(7)));
  return i8x16.eq(v128.and(v128.or(low, high), bits), bits);
}
