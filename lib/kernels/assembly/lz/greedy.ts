import { source } from './chain-walk';
import { parseInLanes } from './exact-lanes';
import { LANE_BYTES, LANES } from './lanes';
import { closeParse, lengthOf, MATCH_BYTES, matchesEnd, parsedEnd, positionOf, putMatch } from './matches';
import { beginOrResumeMatches, endOrPauseMatches, mustPause } from './pause';
import { maxLength, minLength, textEnd } from './rules';
import { longestMatch } from './search';

/** Only a high threshold lets a match this long go to waste. */
const LONG_FAILURE: i32 = 16;

/**
 * After such a match, searching again at each of its bytes would take quadratic time. But no match
 * reaches further than the longest from a later position does. Returns the last sure literal.
 */
function skipLiterals(position: i32, failed: i32, stop: i32): i32 {
  for (let ahead = min(failed, stop - 1 - position); ahead >= 4; ahead >>= 1) {
    const length = longestMatch(position + ahead, min(maxLength, textEnd - position - ahead));
    if (ahead + max(length, 2) < minLength) return position + ahead;
  }
  return position;
}

/** Adds to the parse the tokens that start before `stop`, one search at a time. */
function extendParse(stop: i32): void {
  const longFailures = u32(max(minLength - LONG_FAILURE, 0));
  let match = matchesEnd;
  let position = parsedEnd;
  while (position < stop && !mustPause()) {
    const length = longestMatch(position, min(maxLength, textEnd - position));
    const found = length >= minLength;
    putMatch(match, position, length, position - source);
    match += select(MATCH_BYTES, 0, found);
    if (u32(length - LONG_FAILURE) < longFailures) position = skipLiterals(position, length, stop);
    position += select(length, 1, found);
  }
  closeParse(match, position);
}

/** Extends the parse until it stands where the lane's own did, and takes the rest from the lane. */
function joinLane(lane: usize, stop: i32): void {
  const end = load<usize>(lane, 8);
  extendParse(min(load<i32>(lane, 16), stop));
  let match = load<usize>(lane, 12);
  for (; match < end && positionOf(match) < parsedEnd; match += MATCH_BYTES) {
    extendParse(min(positionOf(match) + lengthOf(match), stop));
  }
  if (parsedEnd >= stop || mustPause()) return;
  memory.copy(matchesEnd, match, end - match);
  closeParse(matchesEnd + end - match, max(parsedEnd, load<i32>(lane)));
}

/** The circuit's parse of the tokens that start before `stop`. Returns where the last one ends, or PAUSED. */
export function parseGreedy(stop: i32): i32 {
  const lanesEnd = beginOrResumeMatches() ? LANES : parseInLanes(stop);
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) joinLane(lane, stop);
  extendParse(stop);
  return endOrPauseMatches(stop);
}
