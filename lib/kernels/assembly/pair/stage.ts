// One stage of the pair compressor. It reads its symbols at START and leaves its own there.
import { MAX_SEGMENT, PACKED, SLACK } from '../memory';
import {
  areCodes,
  codeOf,
  gatherCodes,
  groupOf,
  lookUpEight,
  PAIR_FLAGS,
  SLIDE_ORDERS,
  SLIDE_RESULTS,
  SYMBOLS,
  slotAt,
} from './table';

const FIXED: i32 = 1;
const BOUNDARY: i32 = 2;

/** An item is a symbol with its flag above it. */
const HIT: i32 = 0x100;
const ITEMS: usize = memory.data(2 * MAX_SEGMENT + SLACK, 64);
/** The item for every pair, 0 for a miss. All 0 between calls. */
const CAM: usize = memory.data(2 << 16, 64);
/** Longer groups are hashed, to slots of a group and its item. */
const SLOT_BITS: i32 = 11;
const SLOTS: usize = memory.data(8 << SLOT_BITS, 64);

/** Every position is looked up, so no look-up waits for the one before. */
function slidePairs(count: i32): usize {
  const last = SYMBOLS + count - 1;
  let out = ITEMS;
  let at = SYMBOLS;
  let overlap = 0;
  for (; at + 8 <= last; at += 8) {
    const found = lookUpEight(CAM, at, 2);
    const situation = overlap | i16x8.bitmask(i16x8.shl(found, 7));
    v128.store(out, i8x16.swizzle(i16x8.max_u(found, v128.load8x8_u(at)), v128.load(situation << 4, SLIDE_ORDERS)));
    const result = i32(load<u16>(situation << 1, SLIDE_RESULTS));
    out += result & 0xff;
    overlap = result & 0x100;
  }
  for (at += overlap >> 8; at <= last; out += 2) {
    const found = at < last ? i32(load<u16>(slotAt(CAM, at, 2))) : 0;
    store<u16>(out, max(found, i32(load<u8>(at))));
    at += 1 + (found >> 8);
  }
  return out;
}

// @inline
function slotOf(group: u32): usize {
  let slot = (group * 0x9e3779b1) >> (32 - SLOT_BITS);
  while (load<i32>(slot << 3, SLOTS + 4) !== 0 && load<u32>(slot << 3, SLOTS) !== group) {
    slot = (slot + 1) & ((1 << SLOT_BITS) - 1);
  }
  return SLOTS + (slot << 3);
}

/** Whether the boundary circuit lets the pair at `at` be looked up. */
// @inline
function mayPair(at: i32, count: i32): bool {
  const b = load<u8>(at, SYMBOLS);
  const c = load<u8>(at, SYMBOLS + 1);
  const d = load<u8>(at, SYMBOLS + 2);
  const isApart = i32(at === 0) | i32(load<u8>(at, SYMBOLS - 1) !== b);
  return bool(i32(b === c) | (isApart & (i32(at + 2 === count) | select(i32(c !== d), i32(c >= d), b < c))));
}

function replaceGroups(count: i32, groupBytes: i32, pairing: i32): usize {
  const mask = u32(-1) >> (32 - 8 * groupBytes);
  const missBytes = pairing === FIXED || pairing === BOUNDARY ? groupBytes : 1;
  let out = ITEMS;
  let at = 0;
  while (at + groupBytes <= count) {
    const group = load<u32>(at, SYMBOLS) & mask;
    const isLookedUp = pairing !== BOUNDARY || mayPair(at, count);
    const found = groupBytes === 2 ? i32(load<u16>(group << 1, CAM)) : load<i32>(slotOf(group), 4);
    const isHit = bool(i32(isLookedUp) & (found >> 8));
    const passed = select(missBytes, 1, isLookedUp);
    v128.store(out, v128.load8x8_u(at, SYMBOLS));
    store<u16>(out, select(found, i32(group & 0xff), isHit));
    out += select(1, passed, isHit) << 1;
    at += select(groupBytes, passed, isHit);
  }
  v128.store(out, v128.load8x8_u(at, SYMBOLS));
  return out + ((count - at) << 1);
}

function splitItems(count: i32): void {
  memory.fill(ITEMS + 2 * count, 0, 32);
  for (let at = 0; at < count; at += 16) {
    const a = v128.load(at << 1, ITEMS);
    const b = v128.load(at << 1, ITEMS + 16);
    v128.store(at, i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30), SYMBOLS);
    const flags = i8x16.shuffle(a, b, 15, 13, 11, 9, 7, 5, 3, 1, 31, 29, 27, 25, 23, 21, 19, 17);
    store<u16>(at >> 3, i8x16.bitmask(i16x8.shl(flags, 7)), PAIR_FLAGS);
  }
}

/** Returns the count of symbols that it wrote, for 1 or more. */
export function applyStage(count: i32, entries: i32, groupBytes: i32, pairing: i32): i32 {
  if (groupBytes > 2) memory.fill(SLOTS, 0, 8 << SLOT_BITS);
  for (let entry = 0; entry < entries; entry++) {
    if (groupBytes === 2) store<u16>(groupOf(entry, groupBytes) << 1, HIT | codeOf(entry), CAM);
    else store<u64>(slotOf(groupOf(entry, groupBytes)), (u64(HIT | codeOf(entry)) << 32) | groupOf(entry, groupBytes));
  }
  const slides = groupBytes === 2 && pairing !== FIXED && pairing !== BOUNDARY;
  const written = i32((slides ? slidePairs(count) : replaceGroups(count, groupBytes, pairing)) - ITEMS) >> 1;
  if (groupBytes === 2)
    for (let entry = 0; entry < entries; entry++) store<u16>(groupOf(entry, groupBytes) << 1, 0, CAM);
  splitItems(written);
  return written;
}

/** Eight items' flags, as their signs. */
// @inline
function flagsOf(at: i32): v128 {
  return i16x8.shl(v128.load(at << 1, ITEMS), 7);
}

/** Lists at PACKED, in 16 bits each, where the last stage passed on a symbol that is one of its codes. */
export function listLookAlikes(count: i32, entries: i32): i32 {
  gatherCodes(entries);
  let out = PACKED;
  for (let at = 0; at < count; at += 16) {
    const hits = i8x16.bitmask(i8x16.narrow_i16x8_s(flagsOf(at), flagsOf(at + 8)));
    let found = i8x16.bitmask(areCodes(v128.load(at, SYMBOLS))) & ~hits;
    for (; found !== 0 && at + ctz(found) < count; found &= found - 1, out += 2) store<u16>(out, at + ctz(found));
  }
  return i32(out - PACKED) >> 1;
}
