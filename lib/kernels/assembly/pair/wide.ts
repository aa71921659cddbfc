// Stages of wide symbols, which are 16 bits each here. Values from 256 up are codes, so there are no flags.
//
// The encoder applies one stage of sliding pairs in place. It looks up eight neighbouring pairs at once, in the perfect
// hash that codecs/pair/lookup.ts describes, and one shuffle then drops the symbols that the hits have taken.
//
// The decoder undoes all stages in one pass. The host has spelled each code out, so a symbol is one look-up and one copy.
import { MAX_SEGMENT, SLACK } from '../memory';
import { SLIDE_ORDERS, SLIDE_RESULTS, SYMBOLS } from './table';

export const WIDE_SYMBOLS: usize = memory.data(2 * MAX_SEGMENT + SLACK, 64);
/** 32 bits for each value: the encoder's masks, or the decoder's spans. */
export const WIDE_INDEX: usize = memory.data(4 << 12, 64);
/** The encoder's slots, or the bytes that the spans point to. Trained stages touch only the first 64 KiB. */
export const WIDE_TABLE: usize = memory.data(1 << 20, 64);
const SPAN_BITS: u32 = 9;

/** The address of the slot for the pair at `at`, from the table's start. */
// @inline
function slotAt(at: usize, place: i32): usize {
  const mask = load<u32>(u32(load<u16>(at + 2 * place)) << 2, WIDE_INDEX);
  return (mask ^ u32(load<u16>(at + 2 * place, 2))) << 2;
}

// @inline
function lookUpFour(at: usize, place: i32): v128 {
  let slots = v128.load32_zero(slotAt(at, place), WIDE_TABLE);
  slots = v128.load32_lane(slotAt(at, place + 1), slots, 1, WIDE_TABLE);
  slots = v128.load32_lane(slotAt(at, place + 2), slots, 2, WIDE_TABLE);
  return v128.load32_lane(slotAt(at, place + 3), slots, 3, WIDE_TABLE);
}

/** Returns the count of symbols that it wrote. */
export function applyWideStage(count: i32): i32 {
  const end = WIDE_SYMBOLS + 2 * count;
  const lowHalves = i32x4.splat(0xffff);
  let out = WIDE_SYMBOLS;
  let at = WIDE_SYMBOLS;
  let overlap = 0;
  for (; at + 16 < end; at += 16) {
    const first = lookUpFour(at, 0);
    const second = lookUpFour(at, 4);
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
    const slot = at + 2 < end ? load<u32>(slotAt(at, 0), WIDE_TABLE) : u32(-1);
    const isHit = slot >> 16 === symbol;
    store<u16>(out, select(slot, symbol, isHit));
    at += select(4, 2, isHit);
  }
  return i32(out - WIDE_SYMBOLS) >> 1;
}

/** Writes the plain bytes at START. Returns their count, or -1 for an unknown code or more than a block of them. */
export function spellWideSymbols(count: i32): i32 {
  let out = SYMBOLS;
  for (let at = 0; at < count; at++) {
    const span = load<u32>(u32(load<u16>(at << 1, WIDE_SYMBOLS)) << 2, WIDE_INDEX);
    const length = span & ((1 << SPAN_BITS) - 1);
    if (length === 0 || out + length > SYMBOLS + MAX_SEGMENT) return -1;
    const from = span >> SPAN_BITS;
    v128.store(out, v128.load(from, WIDE_TABLE));
    for (let done: u32 = 16; done < length; done += 16) v128.store(out + done, v128.load(from + done, WIDE_TABLE));
    out += length;
  }
  return i32(out - SYMBOLS);
}
