// The circuit's parse of a text in several lanes at once. A search is one long chain of loads and
// ends in a mispredicted branch, so all lanes first probe, without branches, and then each walks.
//
// A lane starts where the true parse may have no token. But two greedy parses that once meet stay
// together, and they soon do, so greedy.ts takes over each lane's matches from there on.
import { MAX_SEGMENT, TEXT } from '../memory';
import { setSource, source } from './chain-walk';
import { agreeing, agreeingWith, longCommonLength, wordAt } from './compare';
import { LANE_BYTES, LANES, openLanes, takeToken } from './lanes';
import { MATCH_BYTES } from './matches';
import { later, laterFour, oldest, oldestFour } from './oldest-index';
import { mustPause } from './pause';
import { maxLength, minDistance, minLength, textEnd } from './rules';
import { isCrowded, longerMatch, quickFrom, TRIPLES } from './search';

const LANE_MATCHES: usize = memory.data((MAX_SEGMENT + 16) * MATCH_BYTES, 64);

/** What a probe leaves in its lane: the token's position, the first candidate's score, and the chain to walk. */
const TOKEN: i32 = 20;
const SCORE: i32 = 24;
const CHAIN: i32 = 28;

/** Matches shorter than a vector are found by a walk without branches. */
const VECTOR_BYTES: i32 = 16;
/** The candidates that each kind of walk tries before it leaves the search to `longerMatch`. */
const SHORT_STEPS: i32 = 48;
const LONG_STEPS: i32 = 32;
/** A score is a length less a position in these bits, so that one comparison picks the longest and then the oldest. */
const POSITION_BITS: i32 = 20;

/** A chain is its next candidate, above the offset of its gram in these bits. */
const OFFSET_BITS: i32 = 10;
const MAX_OFFSET: i32 = (1 << OFFSET_BITS) - 1;
const TO_CHAINS: usize = memory.data<i32>([0, MAX_OFFSET, 2 * MAX_OFFSET, 3 * MAX_OFFSET], 16);
const FIRST_LANES: usize = memory.data<i32>([-1, -1, -1, -1, 0, 0, 0], 16);

/**
 * A match longer than the `best` one, at `from`, holds each of that one's grams and the gram where it failed.
 * Of the first four and the last, the one that recurs latest is likely the rarest. Walking it halves the steps.
 */
// @inline
function rarestChain(position: i32, from: i32, best: i32): i32 {
  const failed = best - 2;
  const matchedGrams = v128.load((4 - min(max(failed, 1), 4)) << 2, FIRST_LANES);
  let chains = i32x4.sub(i32x4.shl(laterFour(TRIPLES, from), OFFSET_BITS), v128.load(TO_CHAINS));
  chains = v128.and(chains, matchedGrams);
  chains = i32x4.max_s(chains, v128.shuffle<i32>(chains, chains, 2, 3, 0, 1));
  chains = i32x4.max_s(chains, v128.shuffle<i32>(chains, chains, 1, 0, 3, 2));
  return max(i32x4.extract_lane(chains, 0), ((oldest(TRIPLES, position + failed) - failed) << OFFSET_BITS) + failed);
}

/** Steps over up to three positions whose gram is new, and tries the oldest candidate of the next. */
// @inline
function probe(lane: usize, newestOffsets: v128): void {
  const start = load<i32>(lane);
  const known = i32x4.le_s(oldestFour(TRIPLES, start), i32x4.add(i32x4.splat(start), newestOffsets));
  const position = start + ctz(i32x4.bitmask(known) | 8);
  const from = oldest(TRIPLES, position);
  const best = max(select(agreeing(from, position), 0, from <= position - minDistance), 2);
  store<i32>(lane, position, TOKEN);
  store<i32>(lane, (best << POSITION_BITS) - from, SCORE);
  store<i32>(lane, rarestChain(position, from, best), CHAIN);
}

/** Ends a search whose oldest best match so far, at `first`, fills a vector or has too many rivals. */
function finishSearch(position: i32, first: i32): i32 {
  const room = min(maxLength, textEnd - position);
  const newest = position - minDistance;
  let from = first;
  let best = max(longCommonLength(from, position, room), 2);
  let steps = select(LONG_STEPS, 0, best >= VECTOR_BYTES);
  for (; best < min(room, MAX_OFFSET) && steps > 0; steps -= 2) {
    const chain = rarestChain(position, from, best);
    const offset = chain & MAX_OFFSET;
    const tail = wordAt(position + best - 7);
    let at = (chain >> OFFSET_BITS) + offset;
    let length = 0;
    for (; at - offset <= newest && steps > 0; at = later(TRIPLES, at), steps--) {
      if (wordAt(at - offset + best - 7) !== tail) continue;
      length = longCommonLength(at - offset, position, room);
      if (length > best) break;
    }
    if (length > best) {
      best = length;
      from = at - offset;
    } else if (steps > 0) {
      setSource(from);
      return best;
    }
  }
  setSource(from);
  return longerMatch(position, min(best, room), room);
}

// @inline
function walk(lane: usize): void {
  const position = load<i32>(lane, TOKEN);
  const head = v128.load(position, TEXT);
  // Positions here are those of the chain's gram, which lies `offset` into each candidate.
  const offset = load<i32>(lane, CHAIN) & MAX_OFFSET;
  const newest = position - minDistance + offset;
  const text = TEXT - offset;
  let at = (load<i32>(lane, CHAIN) >> OFFSET_BITS) + offset;
  let score = load<i32>(lane, SCORE) - offset;
  for (let steps = SHORT_STEPS; at <= newest; at = later(TRIPLES, at)) {
    score = max(score, (agreeingWith(text + at, head) << POSITION_BITS) - at);
    if (--steps === 0 || score > (VECTOR_BYTES - 1) << POSITION_BITS) break;
  }
  let length = (score >> POSITION_BITS) + 1;
  let from = (length << POSITION_BITS) - score - offset;
  if (i32(at <= newest) | i32(length === VECTOR_BYTES)) {
    length = finishSearch(position, from);
    from = source;
  }
  takeToken(lane, position, length, position - from);
}

/** Parses as much before `stop` as suits lanes, which may be nothing. Returns the address after the last lane. */
export function parseInLanes(stop: i32): usize {
  if (minLength < 3 || minLength > VECTOR_BYTES || maxLength < VECTOR_BYTES) return LANES;
  // A probe may step over three positions, and then compares a vector.
  const lanesEnd = openLanes(quickFrom, min(stop, textEnd - VECTOR_BYTES) - 4, LANE_MATCHES);
  const newestOffsets = i32x4.sub(i32x4(0, 1, 2, 3), i32x4.splat(minDistance));
  for (let busy = true; busy && !isCrowded() && !mustPause(); ) {
    busy = false;
    for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) probe(lane, newestOffsets);
    for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) {
      if (load<i32>(lane) >= load<i32>(lane, 4)) continue;
      busy = true;
      walk(lane);
    }
  }
  return lanesEnd;
}
