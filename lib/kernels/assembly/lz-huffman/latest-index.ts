// For each position, the distance to the latest occurrence of the short string (gram) that starts there.
//
// A table has a head for each hash of a gram. The head holds a stamp, which counts positions, below
// eight more bits of the hash. Subtracting a head from its successor therefore gives their distance,
// or a huge number if the grams differ, and no text is read to find that out. Batches of positions
// are hashed, entered and judged in three passes, of which only the second is not done in vectors.
//
// Every position is entered, in order. So what a block finds within its reach does not depend on
// when the table was last cleared, and hence not on other streams.
import { FAR_UNITS } from '../far';
import { OVERLAPPING_WORDS } from '../lz/gram-hash';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { reserve, SLACK, TEXT } from '../memory';

/** So many positions are looked up and then parsed, while their distances are still in the cache. */
export const CHUNK: i32 = 16384;
/** For each position of the chunk, a u32 distance, and a bit that says whether it is within reach. */
export const CANDIDATES: usize = memory.data(4 * (CHUNK + SLACK), 64);
export const MARKS: usize = memory.data(CHUNK / 8 + SLACK, 64);

const BATCH: i32 = 512;
const SLOTS: usize = memory.data(4 * BATCH + 64, 64);
const ENTRIES: usize = memory.data(4 * BATCH + 64, 64);

const STAMP_BITS: i32 = 24;
/** So far above 0 that an empty head is outside every window. */
const FIRST_STAMP: i32 = (4 << 20) + 1;

/** Each unit of the arena has two tables, so that long and short blocks can alternate. A long window takes its neighbours' too. */
const LONG_HEADS_BYTES: i32 = 4 << 17;
export const SHORT_HASH_BITS: i32 = 14;
const SHORT_HEADS_BYTES: i32 = 4 << SHORT_HASH_BITS;
let longHeads: usize = 0;
let shortHeads: usize = 0;
/** Takes the positions that only fill up a batch. */
const SPARE_HEAD: usize = memory.data(4, 4);

/** For each table: the first position that it has, the first that it lacks (0 before it begins), and the stamp of position 0. */
const FIRST: i32 = 0;
const END: i32 = 4;
const ORIGIN: i32 = 8;
const STATE_BYTES: i32 = 12;
const STATES: usize = memory.data(2 * FAR_UNITS * STATE_BYTES, 4);

let state: usize = 0;
let heads: usize = 0;
let gramBytes: i32 = 0;
let hashBits: i32 = 0;

export function reserveLatestIndex(units: i32): void {
  longHeads = reserve(units * LONG_HEADS_BYTES);
  shortHeads = reserve(units * SHORT_HEADS_BYTES);
}

export function restartLatestIndex(unit: i32): void {
  memory.fill(STATES + 2 * unit * STATE_BYTES, 0, 2 * STATE_BYTES);
}

/** Follows a text that has moved down by `bytes`. */
export function moveLatestIndex(unit: i32, bytes: i32): void {
  for (let at = STATES + 2 * unit * STATE_BYTES, left = 2; left > 0; left--, at += STATE_BYTES) {
    store<i32>(at, max(load<i32>(at, FIRST) - bytes, 0), FIRST);
    store<i32>(at, max(load<i32>(at, END) - bytes, 0), END);
    store<i32>(at, load<i32>(at, ORIGIN) + bytes, ORIGIN);
  }
}

// V8 rebuilds a vector constant on every use, but keeps a loaded one in a register.
const FACTORS: usize = memory.data<u32>([0x6b5fa5cd, 0x5d93], 8);
const CHECK_MASK: usize = memory.data<i32>([-1 << STAMP_BITS], 4);
const STEPS: usize = memory.data<i32>([0, 1, 2, 3, 4], 16);

/** A gram has 4 or 6 bytes. Its hash is a weighted sum of its 16-bit parts. That takes half the time of 32-bit products. */
function hashBatch(from: i32, count: i32): void {
  const order = v128.load(OVERLAPPING_WORDS);
  const firstFactors = v128.load32_splat(FACTORS);
  const secondFactors = i32x4.splat(gramBytes === 4 ? 0 : load<i32>(FACTORS + 4));
  const checkMask = v128.load32_splat(CHECK_MASK);
  const four = v128.load32_splat(STEPS + 16);
  const slotMask = i32x4.splat((4 << hashBits) - 4);
  const table = i32x4.splat(i32(heads));
  let stamps = i32x4.add(i32x4.splat(from + load<i32>(state, ORIGIN)), v128.load(STEPS));
  let first = i8x16.swizzle(v128.load(from, TEXT), order);
  for (let at = from, slot = 0, end = count << 2; slot < end; at += 4, slot += 16) {
    const second = i8x16.swizzle(v128.load(at, TEXT + 4), order);
    const rest = i32x4.dot_i16x8_s(second, secondFactors);
    const hashes = i32x4.add(i32x4.dot_i16x8_s(first, firstFactors), rest);
    v128.store(slot, i32x4.add(v128.and(hashes, slotMask), table), SLOTS);
    v128.store(slot, i32x4.add(v128.and(i32x4.mul(hashes, firstFactors), checkMask), stamps), ENTRIES);
    stamps = i32x4.add(stamps, four);
    first = second;
  }
  for (let slot = count; (slot & 15) !== 0; slot++) store<usize>(slot << 2, SPARE_HEAD, SLOTS);
}

/** Puts four entries in their heads, and stores their candidates. Returns a mask of those that exist. */
// @inline
function enterFour(slot: i32, to: i32, reach: v128): v128 {
  const entries = v128.load(slot, ENTRIES);
  const firstPair = load<u64>(slot, SLOTS);
  const secondPair = load<u64>(slot, SLOTS + 8);
  let before = v128.load32_zero(usize(firstPair));
  v128.store32_lane(usize(firstPair), entries, 0);
  before = v128.load32_lane(usize(firstPair >> 32), before, 1);
  v128.store32_lane(usize(firstPair >> 32), entries, 1);
  before = v128.load32_lane(usize(secondPair), before, 2);
  v128.store32_lane(usize(secondPair), entries, 2);
  before = v128.load32_lane(usize(secondPair >> 32), before, 3);
  v128.store32_lane(usize(secondPair >> 32), entries, 3);
  const distances = i32x4.sub(entries, before);
  const exist = i32x4.eq(i32x4.min_u(distances, reach), distances);
  v128.store(to, distances, CANDIDATES);
  return exist;
}

function enterBatch(from: i32, count: i32, offset: i32): void {
  hashBatch(from, count);
  const reach = i32x4.splat(maxDistance);
  for (let slot = 0, to = offset << 2, end = count << 2; slot < end; slot += 64, to += 64) {
    const low = i16x8.narrow_i32x4_s(enterFour(slot, to, reach), enterFour(slot + 16, to + 16, reach));
    const high = i16x8.narrow_i32x4_s(enterFour(slot + 32, to + 32, reach), enterFour(slot + 48, to + 48, reach));
    store<u16>(to >> 5, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)), MARKS);
  }
}

/** The first position whose gram is not all there. */
export function gramsEnd(): i32 {
  return textEnd - gramBytes + 1;
}

/** Picks a table of the stream at `unit`, and enters what it lacks of the text within reach before `start`. */
export function openLatestIndex(unit: i32, isShort: bool, gram: i32, bits: i32, start: i32): void {
  state = STATES + (2 * unit + i32(isShort)) * STATE_BYTES;
  heads = isShort ? shortHeads + unit * SHORT_HEADS_BYTES : longHeads + unit * LONG_HEADS_BYTES;
  gramBytes = gram;
  hashBits = bits;
  const lowest = max(textStart, start - maxDistance);
  const hasGap = load<i32>(state, FIRST) > lowest || load<i32>(state, END) < lowest;
  if (hasGap || textEnd + load<i32>(state, ORIGIN) >= (1 << STAMP_BITS) - 16) {
    memory.fill(heads, 0, 4 << bits);
    store<i32>(state, lowest, FIRST);
    store<i32>(state, lowest, END);
    store<i32>(state, FIRST_STAMP - lowest, ORIGIN);
  }
  const end = min(start, gramsEnd());
  for (let from = load<i32>(state, END); from < end; from += BATCH) enterBatch(from, min(end - from, BATCH), 0);
  store<i32>(state, max(load<i32>(state, END), end), END);
}

/** Enters the next positions, up to CHUNK of them, and lists their candidates. Marks past them are set, and stop a scan. */
export function findCandidates(from: i32, count: i32): void {
  for (let offset = 0; offset < count; offset += BATCH) enterBatch(from + offset, min(count - offset, BATCH), offset);
  store<i32>(state, from + count, END);
  memory.fill(CANDIDATES + (count << 2), 0xff, 4 * 64);
  store<u64>(count >> 3, load<u64>(count >> 3, MARKS) | (u64.MAX_VALUE << (count & 7)), MARKS);
  store<u64>(count >> 3, u64.MAX_VALUE, MARKS + 8);
}

/** Whether under one in 32 of the positions that were just entered have a candidate. */
export function hasFewCandidates(count: i32): bool {
  let found = 0;
  for (let at = 0; at < count >> 6 && found < count >> 5; at++) found += i32(popcnt(load<u64>(at << 3, MARKS)));
  return found < count >> 5;
}
