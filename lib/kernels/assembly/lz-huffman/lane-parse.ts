// The quick parse. It takes the next position that has a candidate, and may try one more: that of the
// gram which ends on the first byte that differs, since any longer match must hold that gram.
//
// Each step waits for several loads, so one parse would leave the processor idle. A chunk is therefore
// cut into lanes that step in turn, without branches that depend on the text. Their matches are joined afterwards.
import { commonLength } from '../lz/compare';
import { differences } from '../lz/long-matches';
import { closeParse, distanceOf, lengthOf, MATCH_BYTES, MATCHES, positionOf, putMatch } from '../lz/matches';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { offerFarMatches } from './dictionary-index';
import { CANDIDATES, CHUNK, findCandidates, gramsEnd, hasFewCandidates, MARKS } from './latest-index';

const MIN_MATCH: i32 = 4;
const MAX_LANES: i32 = 8;
/** A lane has at most so many positions. */
const LANE_SHARE: i32 = CHUNK / MAX_LANES;

/** A lane's fields. Its places are offsets in the chunk. */
const AT: i32 = 0;
const STOP: i32 = 4;
const NEXT_MATCH: i32 = 8;
const NUMBER: i32 = 12;
const DISTANCE: i32 = 16;
const LENGTH: i32 = 20;
const OTHER_DISTANCE: i32 = 24;
const LANE_BYTES: i32 = 32;
const LANES: usize = memory.data(MAX_LANES * LANE_BYTES, 64);

const LIST_BYTES: i32 = (LANE_SHARE / MIN_MATCH + 4) * MATCH_BYTES;
const LISTS: usize = memory.data(MAX_LANES * LIST_BYTES, 64);
const LIST_ENDS: usize = memory.data(4 * MAX_LANES, 4);

// @inline
function nextCandidate(from: i32): i32 {
  let at = from;
  let marks = load<u64>(at >> 3, MARKS) >> (at & 7);
  while (marks === 0) {
    at = (at & ~7) + 64;
    marks = load<u64>(at >> 3, MARKS);
  }
  return at + i32(ctz(marks));
}

/** Moves a lane on to its next candidate. False if that is past its end. */
// @inline
function moveOn(lane: i32, from: i32): bool {
  const at = nextCandidate(from);
  store<i32>(lane, at, LANES + AT);
  store<i32>(lane, load<i32>(at << 2, CANDIDATES), LANES + DISTANCE);
  return at < load<i32>(lane, LANES + STOP);
}

// @inline
function measureFirst(chunk: i32, lanesEnd: i32, gramBytes: i32): void {
  const windowBytes = maxDistance;
  const bytesBefore = chunk - textStart;
  let lane = 0;
  do {
    const at = load<i32>(lane, LANES + AT);
    const distance = load<i32>(lane, LANES + DISTANCE);
    const length = ctz(differences(chunk + at - distance, chunk + at));
    const other = load<i32>((at + max(length - gramBytes + 1, 1)) << 2, CANDIDATES);
    // That gram's source lies in the text, but the match starts earlier, and so might start before the text.
    const reach = u32(min(windowBytes, bytesBefore + at));
    store<i32>(lane, length, LANES + LENGTH);
    store<i32>(lane, select(other, distance, u32(other) <= reach), LANES + OTHER_DISTANCE);
    lane += LANE_BYTES;
  } while (lane < lanesEnd);
}

// @inline
function runLanes(chunk: i32, lanes: i32, gramBytes: i32, probesTwice: bool): void {
  for (let lanesEnd = lanes * LANE_BYTES; lanesEnd > 0; ) {
    if (probesTwice) measureFirst(chunk, lanesEnd, gramBytes);
    for (let lane = lanesEnd - LANE_BYTES; lane >= 0; lane -= LANE_BYTES) {
      let at = load<i32>(lane, LANES + AT);
      let distance = load<i32>(lane, LANES + DISTANCE);
      let length = 0;
      if (probesTwice) {
        // The other match may start a byte or two later, so this probe also does what lazy matching would.
        length = load<i32>(lane, LANES + LENGTH);
        const other = load<i32>(lane, LANES + OTHER_DISTANCE);
        const differing = differences(chunk + at - other, chunk + at);
        const skipped = 32 - clz(differing & 3);
        const reached = ctz(differing & ~3);
        const isBetter = reached - 2 * skipped + ((clz(other) - clz(distance) + 2) >> 2) > length;
        distance = select(other, distance, isBetter);
        length = select(reached - skipped, length, isBetter);
        at += select(skipped, 0, isBetter);
      } else {
        length = ctz(differences(chunk + at - distance, chunk + at));
      }
      const match = load<usize>(lane, LANES + NEXT_MATCH);
      if (u32(length - MIN_MATCH) >= u32(30 - MIN_MATCH)) {
        if (length < MIN_MATCH) {
          if (moveOn(lane, at + 1)) continue;
          lanesEnd = retire(lane, lanesEnd);
          continue;
        }
        for (let more = 32; more === 32; length += more) {
          if (at + length >= load<i32>(lane, LANES + STOP)) break;
          more = ctz(differences(chunk + at + length - distance, chunk + at + length));
        }
      }
      putMatch(match, chunk + at, length, distance);
      store<usize>(lane, match + MATCH_BYTES, LANES + NEXT_MATCH);
      if (!moveOn(lane, at + length)) lanesEnd = retire(lane, lanesEnd);
    }
  }
}

/** Gives a finished lane's place to the last one, and returns the new end of the lanes. */
// @inline
function retire(lane: i32, lanesEnd: i32): i32 {
  const last = lanesEnd - LANE_BYTES;
  store<usize>(load<i32>(lane, LANES + NUMBER) << 2, load<usize>(lane, LANES + NEXT_MATCH), LIST_ENDS);
  v128.store(lane, v128.load(last, LANES), LANES);
  v128.store(lane, v128.load(last, LANES + 16), LANES + 16);
  return last;
}

function runLanesOnce(chunk: i32, lanes: i32): void {
  runLanes(chunk, lanes, 0, false);
}

function runLanesTwice(chunk: i32, lanes: i32, gramBytes: i32): void {
  runLanes(chunk, lanes, gramBytes, true);
}

/** The position after the last match that has been joined. */
let covered: i32 = 0;

/** Adds a lane's matches at `to`, and returns their end. The lane before may have covered the first ones. */
function joinList(list: usize, listEnd: usize, to: usize): usize {
  let first = list;
  while (first < listEnd && min(positionOf(first) + lengthOf(first), textEnd) < covered + MIN_MATCH)
    first += MATCH_BYTES;
  if (first === listEnd) return to;
  const overlap = max(covered - positionOf(first), 0);
  putMatch(first, positionOf(first) + overlap, lengthOf(first) - overlap, distanceOf(first));
  memory.copy(to, first, listEnd - first);

  // The last match was measured only as far as its lane's end.
  const last = to + (listEnd - first) - MATCH_BYTES;
  const position = positionOf(last);
  const room = textEnd - position;
  const length = min(commonLength(position - distanceOf(last), position, room), room);
  putMatch(last, position, length, distanceOf(last));
  covered = position + length;
  return last + MATCH_BYTES;
}

/** Parses `count` positions whose candidates have been found. Adds the matches at `to`, and returns their end. */
function parseChunk(chunk: i32, count: i32, to: usize, gramBytes: i32, probesTwice: bool): usize {
  const first = max(covered - chunk, 0);
  if (first >= count) return to;
  const lanes = min(1 + (count - first) / LANE_SHARE, MAX_LANES);
  let busy = 0;
  for (let number = 0; number < lanes; number++) {
    const lane = busy * LANE_BYTES;
    store<i32>(lane, first + ((count - first) * (number + 1)) / lanes, LANES + STOP);
    store<usize>(lane, LISTS + number * LIST_BYTES, LANES + NEXT_MATCH);
    store<usize>(number << 2, LISTS + number * LIST_BYTES, LIST_ENDS);
    store<i32>(lane, number, LANES + NUMBER);
    busy += i32(moveOn(lane, first + ((count - first) * number) / lanes));
  }
  if (probesTwice) runLanesTwice(chunk, busy, gramBytes);
  else runLanesOnce(chunk, busy);
  let end = to;
  for (let number = 0; number < lanes; number++) {
    end = joinList(LISTS + number * LIST_BYTES, load<usize>(number << 2, LIST_ENDS), end);
  }
  return end;
}

/** After a barren chunk, a parse that may skip looks at so many positions out of each stride, until they have matches. */
const PROBE: i32 = 1024;
const STRIDE: i32 = 8192;

/**
 * Parses the text from `start` on, with the index that is open. `wasBarren` says that the block before
 * skipped some text. Returns whether this one did.
 */
export function parseInLanes(start: i32, gramBytes: i32, probesTwice: bool, maySkip: bool, wasBarren: bool): bool {
  let end = MATCHES;
  let isProbing = wasBarren;
  let hasSkipped = false;
  covered = start;
  for (let chunk = start; chunk < gramsEnd(); ) {
    const count = min(gramsEnd() - chunk, isProbing ? PROBE : CHUNK);
    findCandidates(chunk, count);
    offerFarMatches(chunk, count);
    end = parseChunk(chunk, count, end, gramBytes, probesTwice);
    const isBarren = maySkip && hasFewCandidates(count);
    const skips = isProbing && isBarren;
    chunk += skips ? STRIDE : count;
    if (skips) hasSkipped = true;
    isProbing = isBarren;
  }
  closeParse(end, textEnd);
  return hasSkipped;
}
