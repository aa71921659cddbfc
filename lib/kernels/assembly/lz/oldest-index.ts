// Where each gram occurs, oldest first. An index is two arrays over the positions:
//   oldest[p]  the first position in p's window whose gram hashes as p's does; p itself if there is none
//   later[q]   the next such position after q
// A walk from oldest[p] therefore always arrives at p. It needs no end mark and never follows the
// last link of a chain, so the hash table is never cleared.
import { START, TEXT_BYTES } from '../memory';
import { HEADS, hashGrams, replaceHead } from './gram-hash';
import { maxDistance, textEnd, textStart } from './rules';

/** A collision costs a walk one step and no match, so a table that stays in the cache wins. */
export const HASH_BITS: i32 = 15;
const LATER: i32 = TEXT_BYTES * 4;
export const OLDEST_INDEX_BYTES: i32 = 2 * LATER;

// @inline
export function oldest(index: usize, position: i32): i32 {
  return load<i32>(index + (position << 2));
}

// @inline
export function later(index: usize, position: i32): i32 {
  return load<i32>(index + (position << 2), LATER);
}

// @inline
export function oldestFour(index: usize, position: i32): v128 {
  return v128.load(index + (position << 2));
}

// @inline
export function laterFour(index: usize, position: i32): v128 {
  return v128.load(index + (position << 2), LATER);
}

// @inline
export function setLater(index: usize, position: i32, next: i32): void {
  store<i32>(index + (position << 2), next, LATER);
}

/** Gives the positions from `from` to `to` the links of those `shift` further on, for a text that has moved so far. */
export function moveLinksDown(index: usize, from: i32, to: i32, shift: i32): void {
  const shifts = i32x4.splat(shift);
  for (let slot = index + (from << 2), end = index + (to << 2); slot < end; slot += 16) {
    v128.store(slot, i32x4.sub(v128.load(slot + (shift << 2), LATER), shifts), LATER);
  }
}

// @inline
function link(slot: usize, position: i32): void {
  store<i32>(slot, replaceHead(slot, position), LATER);
}

// @inline
function noteOldest(slot: usize): void {
  store<i32>(slot, load<i32>(load<usize>(slot), HEADS));
}

/** Does `link` for four slots, last first. Written out, it needs fewer stores. */
// @inline
function linkFour(slots: usize, position: i32): void {
  let head = load<usize>(slots, 12);
  let laters = v128.load32_splat(head, HEADS);
  store<i32>(head, position + 3, HEADS);
  head = load<usize>(slots, 8);
  laters = v128.load32_lane(head, laters, 2, HEADS);
  store<i32>(head, position + 2, HEADS);
  head = load<usize>(slots, 4);
  laters = v128.load32_lane(head, laters, 1, HEADS);
  store<i32>(head, position + 1, HEADS);
  head = load<usize>(slots);
  laters = v128.load32_lane(head, laters, 0, HEADS);
  store<i32>(head, position, HEADS);
  v128.store(slots, laters, LATER);
}

/** Does `link` for four slots and `noteOldest` for those a window ahead, in the same way. */
// @inline
function slideFour(slots: usize, aheadSlots: usize, position: i32): void {
  let head = load<usize>(slots, 12);
  let laters = v128.load32_splat(head, HEADS);
  store<i32>(head, position + 3, HEADS);
  let oldests = v128.load32_splat(load<usize>(aheadSlots, 12), HEADS);
  head = load<usize>(slots, 8);
  laters = v128.load32_lane(head, laters, 2, HEADS);
  store<i32>(head, position + 2, HEADS);
  oldests = v128.load32_lane(load<usize>(aheadSlots, 8), oldests, 2, HEADS);
  head = load<usize>(slots, 4);
  laters = v128.load32_lane(head, laters, 1, HEADS);
  store<i32>(head, position + 1, HEADS);
  oldests = v128.load32_lane(load<usize>(aheadSlots, 4), oldests, 1, HEADS);
  head = load<usize>(slots);
  laters = v128.load32_lane(head, laters, 0, HEADS);
  store<i32>(head, position, HEADS);
  oldests = v128.load32_lane(load<usize>(aheadSlots), oldests, 0, HEADS);
  v128.store(slots, laters, LATER);
  v128.store(aheadSlots, oldests);
}

/** Indexes the positions from START on, in one pass from the end backwards. */
export function buildOldestIndex(index: usize, gramBytes: i32): void {
  const window = maxDistance;
  const first = max(textStart, START - window);
  const last = textEnd - gramBytes;
  hashGrams(index, gramBytes, HASH_BITS, first, last + 1);

  let edge = last;
  let slot = index + (edge << 2);
  const stop = max(last - window, first - 1);
  for (; edge - 3 > stop; edge -= 4, slot -= 16) linkFour(slot - 12, edge - 3);
  for (; edge > stop; edge--, slot -= 4) link(slot, edge);
  // Once the pass has linked the far edge of a position's window, the head holds its oldest candidate.
  const ahead = window << 2;
  for (; edge - 3 >= first; edge -= 4, slot -= 16) slideFour(slot - 12, slot - 12 + ahead, edge - 3);
  for (; edge >= first; edge--, slot -= 4) {
    link(slot, edge);
    noteOldest(slot + ahead);
  }
  for (let position = min(first + window - 1, last); position >= START; position--) {
    noteOldest(index + (position << 2));
  }
}
