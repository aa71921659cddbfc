// Long windows lie in an arena of equal units. The host gives a stream one unit or several neighbours.

import { copyMatch } from './copy';
import { MAX_SEGMENT } from './memory';

export const FAR_UNITS: i32 = 16;
/** The history that a unit has room for. A stream gets room for twice its window, so its text seldom moves. */
export const FAR_HISTORY_BYTES: i32 = 1 << 20;
/** The history, one more block, and what a vector store may write past that. */
export const FAR_UNIT_BYTES: i32 = FAR_HISTORY_BYTES + MAX_SEGMENT + 1024;

// A decoder may have only the newest part of its window in the arena. The host has the rest.

/** Copies `count` bytes that start `back` bytes before the resident text. False if the stream has none so old. */
declare function fetchHistory(to: usize, back: i32, count: i32): bool;

/**
 * Copies a match that starts before `oldest`, the first resident byte. The caller has checked its
 * length, and that the window reaches so far. False if it starts before the stream does.
 */
export function copyFarMatch(out: usize, distance: i32, length: i32, oldest: usize): bool {
  const back = distance - i32(out - oldest);
  const fetched = min(back, length);
  if (!fetchHistory(out, back, fetched)) return false;
  if (fetched < length) copyMatch(out + fetched, distance, length - fetched);
  return true;
}
