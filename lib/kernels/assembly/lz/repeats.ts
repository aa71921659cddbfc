// Which positions repeat an earlier gram of 4 to 8 bytes within the window, and how far back its latest copy is.
// A head holds more bits of the hash above its position, so that a collision is known without a look at the text.
import { SLACK, START, TEXT_BYTES } from '../memory';
import { gramProducts, HEADS, OVERLAPPING_WORDS } from './gram-hash';
import { maxDistance, minDistance, textEnd, textStart } from './rules';

/** A bit for each position, and for those that have it set, 16 bits of distance. */
const IS_REPEAT: usize = memory.data((TEXT_BYTES + SLACK) / 8, 64);
const DISTANCES: usize = memory.data(2 * (TEXT_BYTES + SLACK), 64);

/** 13 bits would be 4% quicker, and the output 2% larger. */
const HASH_BITS: i32 = 15;
const POSITION_BITS: i32 = 18;
/** Positions are hashed this far ahead of their entry, and wait in the nearest cache. */
const BATCH: i32 = 512;
/** For each four positions, a vector of their heads' addresses and one of their entries. */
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

// @inline
function hashQuad(
  quad: usize,
  at: i32,
  positions: v128,
  gramBytes: i32,
  headMask: v128,
  order: v128,
  multiplier: v128,
): void {
  let hashes = gramProducts(at, order, multiplier);
  if (gramBytes > 4)
    hashes = i32x4.add(hashes, gramProducts(at + gramBytes - 4, order, v128.load32_splat(LOOP_CONSTANTS, 4)));
  v128.store(quad, v128.and(i32x4.shr_u(hashes, 30 - HASH_BITS), headMask));
  v128.store(quad, v128.or(i32x4.shl(hashes, POSITION_BITS), positions), 16);
}

function hashBatch(from: i32, count: i32, headMask: v128, gramBytes: i32): void {
  const order = v128.load(OVERLAPPING_WORDS);
  const multiplier = v128.load32_splat(LOOP_CONSTANTS);
  const four = v128.load32_splat(LOOP_CONSTANTS, 8);
  let positions = i32x4.add(i32x4.splat(from), i32x4(0, 1, 2, 3));
  for (let at = from, quad = QUADS; at < from + count; at += 4, quad += 32) {
    hashQuad(quad, at, positions, gramBytes, headMask, order, multiplier);
    positions = i32x4.add(positions, four);
  }
}

/** Enters four positions, and returns how far each is from what its head held. */
// @inline
function enterQuad(quad: usize): v128 {
  let head = load<usize>(quad);
  let held = v128.load32_zero(head, HEADS);
  store<i32>(head, load<i32>(quad, 16), HEADS);
  head = load<usize>(quad, 4);
  held = v128.load32_lane(head, held, 1, HEADS);
  store<i32>(head, load<i32>(quad, 20), HEADS);
  head = load<usize>(quad, 8);
  held = v128.load32_lane(head, held, 2, HEADS);
  store<i32>(head, load<i32>(quad, 24), HEADS);
  head = load<usize>(quad, 12);
  held = v128.load32_lane(head, held, 3, HEADS);
  store<i32>(head, load<i32>(quad, 28), HEADS);
  return i32x4.sub(v128.load(quad, 16), held);
}

/** The window's positions need only be entered. */
function enterBatch(count: i32): void {
  for (let quad = QUADS, end = QUADS + 8 * count; quad < end; quad += 32) {
    store<i32>(load<usize>(quad), load<i32>(quad, 16), HEADS);
    store<i32>(load<usize>(quad, 4), load<i32>(quad, 20), HEADS);
    store<i32>(load<usize>(quad, 8), load<i32>(quad, 24), HEADS);
    store<i32>(load<usize>(quad, 12), load<i32>(quad, 28), HEADS);
  }
}

/** Enters and marks a batch, and hashes the next in its place. The multiplications hide among the waits for the heads. */
// @inline
function markBatch(from: i32, count: i32, headMask: v128, gramBytes: i32): void {
  const order = v128.load(OVERLAPPING_WORDS);
  const multiplier = v128.load32_splat(LOOP_CONSTANTS);
  const four = v128.load32_splat(LOOP_CONSTANTS, 8);
  let positions = i32x4.add(i32x4.splat(from + BATCH), i32x4(0, 1, 2, 3));
  const nearest = i16x8.splat(i16(minDistance));
  const farthest = min(maxDistance, 65534);
  // This moves the distances from 1 to the farthest to the top of the signed range, where one comparison finds them.
  const bias = i16x8.splat(i16(32767 - farthest));
  for (let at = from, quad = QUADS; at < from + count; at += 8, quad += 64) {
    // Where the hashes differ, a gap saturates to 0 or 65,535.
    const distances = i16x8.narrow_i32x4_u(enterQuad(quad), enterQuad(quad + 32));
    const isNear = i16x8.gt_s(i16x8.add(distances, bias), bias);
    store<u8>(at >> 3, i16x8.bitmask(isNear), IS_REPEAT);
    v128.store(at << 1, i16x8.max_u(distances, nearest), DISTANCES);
    hashQuad(quad, at + BATCH, positions, gramBytes, headMask, order, multiplier);
    positions = i32x4.add(positions, four);
    hashQuad(quad + 32, at + BATCH + 4, positions, gramBytes, headMask, order, multiplier);
    positions = i32x4.add(positions, four);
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
    enterBatch(count);
  }
  hashBatch(START, min(textEnd - START + 7, BATCH), headMask, gramBytes);
  for (let from = START; from < textEnd; from += BATCH) {
    const count = (min(textEnd - from, BATCH) + 7) & ~7;
    // The usual length gets a loop of its own, without the second product.
    if (gramBytes === 4) markBatch(from, count, headMask, 4);
    else markBatch(from, count, headMask, gramBytes);
  }
  store<u64>((textEnd + 7) >> 3, 0, IS_REPEAT);
}
