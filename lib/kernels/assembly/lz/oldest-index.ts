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
export function setLater(index: usize, position: i32, next: i32): void {
  store<i32>(index + (position << 2), next, LATER);
}

// @inline
function link(slot: usize, position: i32): void {
  store<i32>(slot, replaceHead(slot, position), LATER);
}

// @inline
function noteOldest(slot: usize): void {
  store<i32>(slot, load<i32>(load<usize>(slot), HEADS));
}

/** Indexes the positions from START on, in one pass from the end backwards. */
export function buildOldestIndex(index: usize, gramBytes: i32): void {
  const window = maxDistance;
  const first = max(textStart, START - window);
  const last = textEnd - gramBytes;
  hashGrams(index, gramBytes, HASH_BITS, first, last + 1);

  let edge = last;
  let slot = index + (edge << 2);
  for (const stop = max(last - window, first - 1); edge > stop; edge--, slot -= 4) link(slot, edge);
  // Once the pass has linked the far edge of a position's window, the head holds its oldest candidate.
  for (; edge >= first; edge--, slot -= 4) {
    link(slot, edge);
    noteOldest(slot + (window << 2));
  }
  for (let position = min(first + window - 1, last); position >= START; position--) {
    noteOldest(index + (position << 2));
  }
}
