// One stage's table, as the host passes it: 256 bytes for its codes, and then its groups end to end.
import { MAX_SEGMENT, SLACK, START, TEXT } from '../memory';

export const SYMBOLS: usize = TEXT + START;
export const ENTRIES: usize = memory.data(5 * 256, 64);
/** A stage's flags, packed with the first in the top bit. */
export const PAIR_FLAGS: usize = memory.data(MAX_SEGMENT / 8 + SLACK, 64);

// @inline
export function groupOf(entry: i32, groupBytes: i32): u32 {
  return load<u32>(entry * groupBytes, ENTRIES + 256) & (u32(-1) >> (32 - 8 * groupBytes));
}

// @inline
export function codeOf(entry: i32): i32 {
  return i32(load<u8>(entry, ENTRIES));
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

/**
 * For eight positions, by which of them are in the table and whether the first is the rest of a hit:
 * the bytes of the items that stay, their count, and whether the last hit takes the next position.
 */
export const SLIDE_ORDERS: usize = memory.data(16 * 512, 64);
export const SLIDE_RESULTS: usize = memory.data(2 * 512, 64);
for (let found = 0; found < 512; found++) {
  let kept = 0;
  let lane = found >> 8;
  for (; lane < 8; lane += 1 + ((found >> lane) & 1), kept += 2)
    store<u16>((found << 4) + kept, 0x100 + lane * 0x202, SLIDE_ORDERS);
  store<u16>(found << 1, ((lane - 8) << 8) | kept, SLIDE_RESULTS);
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
