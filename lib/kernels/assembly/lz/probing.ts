// The quick parses: a fixed number of probes a token, nearest first, with no branch on their outcome.
// A token's probes wait on one another, so four quarters of the text take turns and overlap.
import { START, TEXT } from '../memory';
import { commonLength } from './compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from './matches';
import { buildRecentIndex, earlier, RECENT_INDEX_BYTES } from './recent-index';
import { maxDistance, maxLength, minDistance, minLength, textStart } from './rules';

const TRIPLES: usize = memory.data(RECENT_INDEX_BYTES, 64);
const LONG_GRAMS: usize = memory.data(RECENT_INDEX_BYTES, 64);
const LONG_GRAM_BYTES: i32 = 5;

/** A lane is three words: its position, its end, and the address for its next match. */
const LANE_BYTES: i32 = 16;
const MAX_LANES: i32 = 4;
const LANES: usize = memory.data(MAX_LANES * LANE_BYTES, 64);
/** A lane's end cuts a match, which a short text would feel. */
const MIN_BYTES_TO_SPLIT: i32 = 8192;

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
  if (longProbes === 0) return top;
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
  length = min(length, room);
  const found = length >= minLength;
  const match = load<usize>(lane, 8);
  putMatch(match, position, length, position - source);
  store<usize>(lane, match + select(MATCH_BYTES, 0, found), 8);
  store<i32>(lane, position + select(length, 1, found));
}

// @inline
function runLanes(lanesEnd: usize, longProbes: i32): void {
  for (let busy = true; busy; ) {
    busy = false;
    for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) {
      const position = load<i32>(lane);
      const end = load<i32>(lane, 4);
      if (position >= end) continue;
      busy = true;
      advance(lane, position, end, longProbes);
    }
  }
}

/** Parses up to `stop` with one probe of the 3-grams a token, and `longProbes` of longer ones. */
export function parseProbing(stop: i32, longProbes: i32): i32 {
  buildRecentIndex(TRIPLES, 3);
  if (longProbes > 0) buildRecentIndex(LONG_GRAMS, LONG_GRAM_BYTES);

  const lanes = stop - START < MIN_BYTES_TO_SPLIT ? 1 : MAX_LANES;
  const share = (stop - START + lanes - 1) / lanes;
  for (let number = 0; number < lanes; number++) {
    const lane = LANES + number * LANE_BYTES;
    store<i32>(lane, START + share * number);
    store<i32>(lane, min(START + share * (number + 1), stop), 4);
    store<usize>(lane, MATCHES + share * number * MATCH_BYTES, 8);
  }

  // A literal count gets a loop of its own, with the tests on it compiled away.
  const lanesEnd = LANES + lanes * LANE_BYTES;
  if (longProbes === 0) runLanes(lanesEnd, 0);
  else if (longProbes === 2) runLanes(lanesEnd, 2);
  else runLanes(lanesEnd, longProbes);

  let end = MATCHES;
  for (let number = 0; number < lanes; number++) {
    const first = MATCHES + share * number * MATCH_BYTES;
    const bytes = load<usize>(LANES + number * LANE_BYTES, 8) - first;
    memory.copy(end, first, bytes);
    end += bytes;
  }
  return closeParse(end, stop);
}
