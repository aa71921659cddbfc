// The cheapest parse, for formats where a match's price depends on its length alone. Then the longest
// match at each position stands for all the others, and the rest is a shortest path.
import { START, TEXT, TEXT_BYTES } from '../memory';
import { setSource, source } from './chain-walk';
import { commonLength } from './compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from './matches';
import { beginOrResume, mustPause, PAUSED, pause, savedWord, saveWord } from './pause';
import { maxLength, minLength, textEnd, textStart } from './rules';
import { longerMatch, longestMatch } from './search';

/** For each position, a match's length and its distance. */
const LENGTHS: usize = memory.data(TEXT_BYTES * 8, 64);
const DISTANCES: usize = LENGTHS + 4;
/** The bits from each position to the end. */
const COSTS: usize = memory.data(TEXT_BYTES * 4, 64);

/** Pairs of a greatest length and the bits that a match up to it costs, by rising length. */
const MAX_PRICE_BANDS: i32 = 4;
const PRICE_BANDS: usize = memory.data(MAX_PRICE_BANDS * 8, 8);
/** Keeps a threshold in the thousands from making the parse quadratic. */
const MAX_TRIES: i32 = 32;
/** From this length on, improving a known match is quicker than a fresh search. */
const LONG_MATCH: i32 = 8;

export function setMatchPrice(band: i32, upToLength: i32, bits: i32): void {
  store<i32>(band << 3, upToLength, PRICE_BANDS);
  store<i32>(band << 3, bits, PRICE_BANDS + 4);
}

// @inline
function note(position: i32, length: i32, distance: i32): void {
  store<i32>(position << 3, length, LENGTHS);
  store<i32>(position << 3, distance, DISTANCES);
}

/** Offers a match to the positions before it that were not searched, as far back as it holds. */
// @inline
function extendBackwards(position: i32, length: i32, distance: i32, searched: i32): void {
  for (let at = position - 1; at > searched && at - distance >= textStart; at--) {
    if (load<u8>(at, TEXT) !== load<u8>(at - distance, TEXT)) break;
    note(at, min(length + position - at, maxLength), distance);
  }
}

/** The longest match at `position`, given one of `known` bytes at `distance`. */
// @inline
function improve(position: i32, known: i32, distance: i32): i32 {
  const room = min(maxLength, textEnd - position);
  const reach = position + known;
  setSource(position - distance);
  return longerMatch(position, min(known + commonLength(reach - distance, reach, 1), room), room);
}

/**
 * Notes a match for every position. It searches where the greedy parse would and in the last
 * `searchedTail` bytes of each match; elsewhere the rest of the last match is carried on. False if it paused.
 */
function findMatches(searchedTail: i32, resumes: bool): bool {
  let position = resumes ? savedWord(0) : START;
  let searched = resumes ? savedWord(1) : START - 1;
  let greedyAt = resumes ? savedWord(2) : START;
  let length = resumes ? load<i32>((position - 1) << 3, LENGTHS) : 0;
  let distance = resumes ? load<i32>((position - 1) << 3, DISTANCES) : 0;
  let settled = 0;
  let stride = 0;
  for (; position < textEnd; position++) {
    const carried = max(length - 1, 0);
    if (position !== greedyAt && carried > searchedTail) {
      length = carried;
      note(position, length, distance);
      continue;
    }
    if (mustPause()) {
      saveWord(0, position);
      saveWord(1, searched);
      saveWord(2, greedyAt);
      pause(LENGTHS + (START << 3), LENGTHS + (position << 3));
      return false;
    }
    if (position > settled && stride > 0 && carried > LONG_MATCH) {
      // If no match from further on outlasts this one, none from before there does: gallop ahead.
      const ahead = min(stride, carried - LONG_MATCH);
      if (improve(position + ahead, carried - ahead, distance) === carried - ahead) settled = position + ahead;
      stride = position < settled ? 2 * stride : 0;
    }
    if (position <= settled) {
      length = carried;
    } else {
      if (carried >= LONG_MATCH) length = improve(position, carried, distance);
      else length = longestMatch(position, min(maxLength, textEnd - position));
      // One that is too short to take is still carried on, which spares the searches inside it.
      if (length < min(minLength, 3)) length = 0;
      distance = position - source;
      if (length > carried) extendBackwards(position, length, distance, searched);
      stride = i32(length === carried);
    }
    note(position, length, distance);
    searched = position;
    if (position === greedyAt) greedyAt += select(length, 1, length >= minLength);
  }
  return true;
}

/**
 * Replaces each noted length with the one to take, 0 for a literal. Within a price band only the
 * longest few can win: a path from an earlier end passes within `minLength` of them at no less cost.
 */
function chooseLengths(literalBits: i32): void {
  const tries = min(minLength, MAX_TRIES);
  let cost = 0;
  store<i32>(textEnd << 2, 0, COSTS);
  for (let position = textEnd - 1; position >= START; position--) {
    const longest = load<i32>(position << 3, LENGTHS);
    let choice = 0;
    cost += literalBits;
    for (let band = PRICE_BANDS, shortest = minLength; shortest <= longest; band += 8) {
      const top = min(load<i32>(band), longest);
      const bits = load<i32>(band, 4);
      for (let length = max(shortest, top - tries + 1); length <= top; length++) {
        const total = bits + load<i32>((position + length) << 2, COSTS);
        choice = select(length, choice, total <= cost);
        cost = min(total, cost);
      }
      shortest = max(shortest, top + 1);
    }
    store<i32>(position << 2, cost, COSTS);
    store<i32>(position << 3, choice, LENGTHS);
  }
}

/** Plans to the end of the text, and keeps the tokens that start before `stop`. Returns where they end, or PAUSED. */
export function parseOptimal(stop: i32, literalBits: i32, searchedTail: i32): i32 {
  if (!findMatches(searchedTail, beginOrResume())) return PAUSED;
  chooseLengths(literalBits);
  let match = MATCHES;
  let position = START;
  while (position < stop) {
    const length = load<i32>(position << 3, LENGTHS);
    putMatch(match, position, length, load<i32>(position << 3, DISTANCES));
    match += select(MATCH_BYTES, 0, length > 0);
    position += max(length, 1);
  }
  return closeParse(match, position);
}
