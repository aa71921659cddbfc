// The coders, which take the symbols in turn. Each has a 32-bit interval, and never carries.
import { MAX_SEGMENT } from '../memory';

/** A block of LZ tokens has a symbol a byte at most, and one for every eight flags. */
export const MAX_SYMBOLS: i32 = MAX_SEGMENT + MAX_SEGMENT / 4;
export const MAX_LANES: i32 = 32;

export const LOW: i32 = 0;
/** The interval's size less one. */
export const SPAN: i32 = 4;
/** An encoder's place in its data queue, or how far a decoder's code lies above its `LOW`. */
export const CURSOR: i32 = 8;
/** What a decoder passes from one step of a symbol to the next. */
export const SCRATCH: i32 = 12;
export const LANE_BYTES: i32 = 16;
export const LANES: usize = memory.data(MAX_LANES * LANE_BYTES, 64);

export let lanesEnd: usize = LANES;
/** The lane whose turn it is. */
export let nextLane: usize = LANES;

/** A lane that gets no symbol is not opened. */
export function openLanes(lanes: i32, symbols: i32): i32 {
  const open = min(lanes, symbols);
  lanesEnd = LANES + open * LANE_BYTES;
  nextLane = LANES;
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) store<u64>(lane, u64(0xffffffff) << 32);
  return open;
}

export function passTurnTo(lane: usize): void {
  nextLane = lane;
}

// @inline
export function laneAfter(lane: usize, end: usize): usize {
  return select(LANES, lane + LANE_BYTES, lane + LANE_BYTES === end);
}

/** The bits of the leading digits, three at most, that all of an interval shares. */
// @inline
export function settledBits(low: u32, size: u32): u32 {
  return clz((low ^ (low + size - 1)) | 1) & 24;
}

/** Whether an interval is stuck on a digit's boundary, and too small for another symbol. */
// @inline
export function isPinned(size: u32, bits: u32): bool {
  return (size << bits) - 1 < 0x10000;
}

/** The part of a pinned interval below the boundary. The rest is given up. */
// @inline
export function sizeBelowBoundary(low: u32, bits: u32): u32 {
  return (~low & (u32(0xffffff) >> bits)) + 1;
}
