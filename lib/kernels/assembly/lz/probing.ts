// The probing parses: a fixed number of probes a token, nearest first, with no branch on their outcome.
import { START, TEXT } from '../memory';
import { agreeing, commonLength } from './compare';
import { closeLanes, LANE_BYTES, LANES, openLanes, takeToken } from './lanes';
import { MATCHES } from './matches';
import { buildRecentIndex, earlier, RECENT_INDEX_BYTES } from './recent-index';
import { findRepeats, REPEATS_IN_VIEW, repeatDistance, repeatsFrom } from './repeats';
import { maxDistance, maxLength, minDistance, textStart } from './rules';

const TRIPLES: usize = memory.data(RECENT_INDEX_BYTES, 64);
const LONG_GRAMS: usize = memory.data(RECENT_INDEX_BYTES, 64);
const LONG_GRAM_BYTES: i32 = 5;

/** A score is a length, up to 16, above a position, so that one comparison picks both. */
const POSITION_BITS: i32 = 20;

// @inline
function score(candidate: i32, head: v128, lowest: i32): i32 {
  const length = ctz(~i8x16.bitmask(i8x16.eq(v128.load(candidate, TEXT), head)));
  return select((length << POSITION_BITS) + candidate, 0, candidate >= lowest);
}

// @inline
function bestScore(position: i32, longProbes: i32): i32 {
  const lowest = max(position - maxDistance, textStart);
  const head = v128.load(position, TEXT);
  let top = score(earlier(TRIPLES, position), head, lowest);
  let at = earlier(LONG_GRAMS, position);
  top = max(top, score(at, head, lowest));
  if (longProbes === 1) return top;
  for (let left = longProbes - 2; left > 0; left--) {
    at = earlier(LONG_GRAMS, at);
    top = max(top, score(at, head, lowest));
  }
  // The last probe tries the gram that would extend the best match.
  const offset = max((top >> POSITION_BITS) + 1 - LONG_GRAM_BYTES, 0);
  return max(top, score(max(earlier(LONG_GRAMS, position + offset) - offset, 0), head, lowest));
}

// @inline
function advance(lane: usize, start: i32, end: i32, longProbes: i32): void {
  // Step over up to three positions whose gram is new.
  const known = i32x4.ge_s(v128.load(start << 2, TRIPLES), i32x4.splat(start - maxDistance));
  const position = start + ctz(i32x4.bitmask(known) | 8);
  const room = min(maxLength, end - position);
  const top = bestScore(position, longProbes);
  let source = top & ((1 << POSITION_BITS) - 1);
  let length = top >> POSITION_BITS;
  if (source > position - minDistance) {
    source = position - minDistance;
    length = source < textStart ? 0 : commonLength(source, position, room);
  } else if (length === 16) {
    length = commonLength(source, position, room);
  }
  takeToken(lane, position, min(length, room), position - source);
}

/** With no long probes, it is the quickest parse. */
// @inline
function runLanes(lanesEnd: usize, longProbes: i32): void {
  for (let busy = true; busy; ) {
    busy = false;
    for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) {
      const position = load<i32>(lane);
      const end = load<i32>(lane, 4);
      if (position >= end) continue;
      busy = true;
      if (longProbes === 0) advanceToRepeat(lane, position, end);
      else advance(lane, position, end, longProbes);
    }
  }
}

export function parseQuickest(stop: i32, gramBytes: i32): i32 {
  findRepeats(gramBytes);
  const lanesEnd = openLanes(textStart + minDistance, stop, MATCHES);
  runLanes(lanesEnd, 0);
  return closeLanes(lanesEnd, stop);
}

/** Parses up to `stop` with one probe of the 3-grams a token, and `longProbes` of longer ones. */
export function parseProbing(stop: i32, longProbes: i32): i32 {
  buildRecentIndex(TRIPLES, 3);
  buildRecentIndex(LONG_GRAMS, LONG_GRAM_BYTES);
  const lanesEnd = openLanes(START, stop, MATCHES);
  // A literal count gets a loop of its own, with the tests on it compiled away.
  if (longProbes === 1) runLanes(lanesEnd, 1);
  else if (longProbes === 2) runLanes(lanesEnd, 2);
  else runLanes(lanesEnd, longProbes);
  return closeLanes(lanesEnd, stop);
}

// The quickest parse: from repeat to repeat, each taken as far as it goes. Seeking 4 bytes rather than 3 gives
// fewer, longer matches, and on most data less output.

// @inline
function advanceToRepeat(lane: usize, start: i32, end: i32): void {
  const repeats = repeatsFrom(start);
  if (repeats === 0) {
    store<i32>(lane, start + REPEATS_IN_VIEW);
    return;
  }
  const position = start + i32(ctz(repeats));
  const distance = repeatDistance(position);
  const room = min(maxLength, end - position);
  let length = agreeing(position - distance, position);
  if (length === 16) length = commonLength(position - distance, position, room);
  takeToken(lane, position, min(length, room), distance);
}
