// Which positions repeat an earlier gram of 4 to 8 bytes within the window, and how far back its latest copy is.
// A head holds more bits of the hash above its position, so that a collision is known without a look at the text.
import { SLACK, START, TEXT_BYTES } from '../memory';
import { gramProducts, HEADS, OVERLAPPING_WORDS, replaceHead } from './gram-hash';
import { maxDistance, minDistance, textEnd, textStart } from './rules';

/** A bit for each position, and for those that have it set, 16 bits of distance. */
const IS_REPEAT: usize = memory.data((TEXT_BYTES + SLACK) / 8, 64);
const DISTANCES: usize = memory.data(2 * (TEXT_BYTES + SLACK), 64);

/** 13 bits would be 4% quicker, and the output 2% larger. */
const HASH_BITS: i32 = 15;
const POSITION_BITS: i32 = 18;
/** The three passes work on this many positions at a time, which stay in the nearest cache. */
const BATCH: i32 = 512;
/** For each four positions, a vector of their heads' addresses, which become what those held, and one of their entries. */
const QUADS: usize = memory.data(8 * BATCH, 64);

/** V8 would rebuild these in every turn of the loop, unless it loads them. */
const LOOP_CONSTANTS: usize = memory.data<u32>([0x9e3779b1, 0x85ebca77, 4]);

export const REPEATS_IN_VIEW: i32 = 57;

/** The bits of at least that many positions. */
// @inline
export function repeatsFrom(position: i32): u64 {
  return load<u64>(position >> 3, IS_REPEAT) >> (position & 7);
}

// @inline
export function repeatDistance(position: i32): i32 {
  return load<u16>(position << 1, DISTANCES);
}

function hashBatch(from: i32, count: i32, headMask: v128, gramBytes: i32): void {
  const order = v128.load(OVERLAPPING_WORDS);
  const multiplier = v128.load32_splat(LOOP_CONSTANTS);
  const secondMultiplier = v128.load32_splat(LOOP_CONSTANTS, 4);
  const four = v128.load32_splat(LOOP_CONSTANTS, 8);
  let positions = i32x4.add(i32x4.splat(from), i32x4(0, 1, 2, 3));
  for (let at = from, quad = QUADS; at < from + count; at += 4, quad += 32) {
    let hashes = gramProducts(at, order, multiplier);
    if (gramBytes > 4) hashes = i32x4.add(hashes, gramProducts(at + gramBytes - 4, order, secondMultiplier));
    v128.store(quad, v128.and(i32x4.shr_u(hashes, 30 - HASH_BITS), headMask));
    v128.store(quad, v128.or(i32x4.shl(hashes, POSITION_BITS), positions), 16);
    positions = i32x4.add(positions, four);
  }
}

// @inline
function swapHead(slot: usize): void {
  store<i32>(slot, replaceHead(slot, load<i32>(slot, 16)));
}

function swapHeads(count: i32): void {
  for (let quad = QUADS, end = QUADS + 8 * count; quad < end; quad += 32) {
    swapHead(quad);
    swapHead(quad + 4);
    swapHead(quad + 8);
    swapHead(quad + 12);
  }
}

// @inline
function gaps(quad: usize): v128 {
  return i32x4.sub(v128.load(quad, 16), v128.load(quad));
}

function markBatch(from: i32, count: i32): void {
  const nearest = i16x8.splat(i16(minDistance));
  const farthest = min(maxDistance, 65534);
  // This moves the distances from 1 to the farthest to the top of the signed range, where one comparison finds them.
  const bias = i16x8.splat(i16(32767 - farthest));
  for (let at = from, quad = QUADS; at < from + count; at += 8, quad += 64) {
    // Where the hashes differ, a gap saturates to 0 or 65,535.
    const distances = i16x8.narrow_i32x4_u(gaps(quad), gaps(quad + 32));
    const isNear = i16x8.gt_s(i16x8.add(distances, bias), bias);
    store<u8>(at >> 3, i16x8.bitmask(isNear), IS_REPEAT);
    v128.store(at << 1, i16x8.max_u(distances, nearest), DISTANCES);
  }
}

export function findRepeats(gramBytes: i32): void {
  const first = (max(textStart, START - maxDistance) + 3) & ~3;
  // A short text gets a small table, which is quicker to clear.
  const tableBytes = 4 << min(32 - clz(textEnd - first), HASH_BITS);
  const headMask = i32x4.splat(tableBytes - 4);
  memory.fill(HEADS, 0, tableBytes);
  for (let from = first; from < START; from += BATCH) {
    const count = min(START - from, BATCH);
    hashBatch(from, count, headMask, gramBytes);
    swapHeads(count);
  }
  for (let from = START; from < textEnd; from += BATCH) {
    const count = (min(textEnd - from, BATCH) + 7) & ~7;
    hashBatch(from, count, headMask, gramBytes);
    swapHeads(count);
    markBatch(from, count);
  }
  store<u64>((textEnd + 7) >> 3, 0, IS_REPEAT);
}
