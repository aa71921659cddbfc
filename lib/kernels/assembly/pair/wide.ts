// Applies stages of wide symbols, which are 16 bits each here. Values from 256 up are codes, so there are no flags.
//
// One stage of sliding pairs works in place. It looks up eight neighbouring pairs at once, in the perfect
// hash that codecs/pair/lookup.ts describes, and one shuffle then drops the symbols that the hits have taken.
import { MAX_SEGMENT, PACKED, SLACK } from '../memory';
import { SLIDE_ORDERS, SLIDE_RESULTS, SYMBOLS } from './table';

export const WIDE_SYMBOLS: usize = memory.data(2 * MAX_SEGMENT + SLACK, 64);
/** A stage's masks. */
export const WIDE_INDEX: usize = memory.data(4 << 12, 64);
/** A stage's slots. Trained stages touch only the first 32 KiB. */
export const WIDE_TABLE: usize = memory.data(1 << 20, 64);

/** Turns the bytes at START into symbols. */
export function widenBytes(count: i32): void {
  for (let at = 0; at < count; at += 8) v128.store(at << 1, v128.load8x8_u(at, SYMBOLS), WIDE_SYMBOLS);
}

/** The address of a pair's slot, from the table's start. */
// @inline
function slotOf(left: u32, right: u32): usize {
  return (load<u32>(left << 2, WIDE_INDEX) ^ right) << 2;
}

/** The slots of the four pairs from `at` on. */
// @inline
function lookUpFour(at: usize): v128 {
  const second = u32(load<u16>(at, 2));
  const third = u32(load<u16>(at, 4));
  const fourth = u32(load<u16>(at, 6));
  let slots = v128.load32_zero(slotOf(load<u16>(at), second), WIDE_TABLE);
  slots = v128.load32_lane(slotOf(second, third), slots, 1, WIDE_TABLE);
  slots = v128.load32_lane(slotOf(third, fourth), slots, 2, WIDE_TABLE);
  return v128.load32_lane(slotOf(fourth, load<u16>(at, 8)), slots, 3, WIDE_TABLE);
}

/** Returns the count of symbols that it wrote. */
export function applyWideStage(count: i32): i32 {
  const end = WIDE_SYMBOLS + 2 * count;
  const lowHalves = i32x4.splat(0xffff);
  let out = WIDE_SYMBOLS;
  let at = WIDE_SYMBOLS;
  let overlap = 0;
  for (; at + 16 < end; at += 16) {
    const first = lookUpFour(at);
    const second = lookUpFour(at + 8);
    const keys = i16x8.narrow_i32x4_u(i32x4.shr_u(first, 16), i32x4.shr_u(second, 16));
    const codes = i16x8.narrow_i32x4_u(v128.and(first, lowHalves), v128.and(second, lowHalves));
    const symbols = v128.load(at);
    const hits = i16x8.eq(keys, symbols);
    const situation = overlap | i16x8.bitmask(hits);
    v128.store(out, i8x16.swizzle(v128.bitselect(codes, symbols, hits), v128.load(situation << 4, SLIDE_ORDERS)));
    const result = i32(load<u16>(situation << 1, SLIDE_RESULTS));
    out += result & 0xff;
    overlap = result & 0x100;
  }
  for (at += overlap >> 7; at < end; out += 2) {
    const symbol = u32(load<u16>(at));
    const slot = at + 2 < end ? load<u32>(slotOf(symbol, load<u16>(at, 2)), WIDE_TABLE) : u32(-1);
    const isHit = slot >> 16 === symbol;
    store<u16>(out, select(slot, symbol, isHit));
    at += select(4, 2, isHit);
  }
  return i32(out - WIDE_SYMBOLS) >> 1;
}

/**
 * Packs the symbols at PACKED, after the bits that `total` earlier ones leave in their last byte. Each `separator` is
 * left out, and the total at that place is listed in WIDE_TABLE. Returns the new total.
 */
export function packWideRows(count: i32, symbolBits: i32, separator: i32, total: i32): i32 {
  let newTotal = total;
  let ends = WIDE_TABLE;
  let out = PACKED;
  let held = 0;
  let heldBits = (total * symbolBits) & 7;
  // Where a row ends cannot be predicted, so it does not branch on that.
  for (let at = 0; at < count; at++) {
    const symbol = i32(load<u16>(at << 1, WIDE_SYMBOLS));
    const isKept = i32(symbol !== separator);
    const bits = symbolBits & -isKept;
    held = (held << bits) | (symbol & -isKept);
    heldBits += bits;
    const top = held << (24 - heldBits);
    store<u8>(out, top >> 16);
    store<u8>(out, top >> 8, 1);
    out += heldBits >> 3;
    heldBits &= 7;
    newTotal += isKept;
    store<i32>(ends, newTotal);
    ends += (isKept ^ 1) << 2;
  }
  store<u8>(out, held << (8 - heldBits));
  return newTotal;
}
