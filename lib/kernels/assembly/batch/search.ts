// The batch paper's two searches over its table. Both are greedy, and of equal matches keep the nearest.
import { commonLength } from '../lz/compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { earlier } from '../lz/recent-index';
import { maxDistance, maxLength, textEnd, textStart } from '../lz/rules';
import { START, TEXT } from '../memory';
import { buildTable, TABLE } from './table';

const GRAM_BYTES: i32 = 3;
/** The paper's N: how far into a match the selective search takes its gram from. */
const MAX_OFFSET: i32 = 32;
const TRIES: i32 = 3;

let source: i32 = 0;
let tableEnd: i32 = 0;

/** Tries the occurrences of the gram at `offset` that precede `after`, first at the byte that would make one the longest. */
// @inline
function tryOccurrences(position: i32, lowest: i32, known: i32, room: i32, offset: i32, after: i32): i32 {
  let best = known;
  for (
    let at = earlier(TABLE, after + offset) - offset;
    at >= lowest && best < room;
    at = earlier(TABLE, at + offset) - offset
  ) {
    if (load<u32>(at + best, TEXT - 3) !== load<u32>(position + best, TEXT - 3)) continue;
    const length = commonLength(at, position, room);
    source = select(at, source, length > best);
    best = max(length, best);
  }
  return best;
}

// @inline
function searchFully(position: i32, lowest: i32, known: i32, room: i32): i32 {
  if (load<u16>(position, TEXT) === load<u16>(position, TEXT + 1)) return searchRuns(position, lowest, known, room);
  return tryOccurrences(position, lowest, known, room, 0, source);
}

/** Where the run of one byte value that holds `position` begins, within the window. */
function runStart(position: i32, lowest: i32): i32 {
  const run = v128.load8_splat(position, TEXT);
  let start = position;
  for (let same = 16; same === 16 && start > lowest; start -= same) {
    same = clz(~(i8x16.bitmask(i8x16.eq(v128.load(start - 16, TEXT), run)) << 16));
  }
  return max(start, lowest);
}

/**
 * The full search where the first gram is one byte three times, and every position of every run is a
 * candidate. In each run only one can win: the nearest that leaves as much of the run as lies ahead.
 * Once that much is matched, a longer match must also hold the gram that ends the run, which is rarer.
 */
function searchRuns(position: i32, lowest: i32, known: i32, room: i32): i32 {
  const ahead = min(1 + commonLength(position, position + 1, room), room);
  const runEnd = ahead + 1 - GRAM_BYTES;
  let best = known;
  for (let last = source; last >= lowest && best < room; ) {
    if (best >= ahead && position + runEnd < tableEnd)
      return tryOccurrences(position, lowest, best, room, runEnd, position);
    const start = runStart(last, lowest);
    const at = max(start, last + GRAM_BYTES - ahead);
    const length = commonLength(at, position, room);
    source = select(at, source, length > best);
    best = max(length, best);
    last = earlier(TABLE, start);
  }
  return best;
}

/**
 * A longer match must hold the gram that ends one byte past the best so far. That gram is rarer than
 * the first, so a few of its occurrences are tried, and only where they are older than the best.
 */
// @inline
function searchSelectively(position: i32, lowest: i32, known: i32, room: i32): i32 {
  let best = known;
  let from = source;
  let offset = min(best + 1 - GRAM_BYTES, MAX_OFFSET);
  let at = earlier(TABLE, position + offset);
  for (let tries = TRIES; tries > 0 && at - offset >= lowest && best < room; tries--) {
    const length = commonLength(at - offset, position, room);
    const isBetter = bool(i32(length > best) & i32(at - offset < from));
    from = select(at - offset, from, isBetter);
    best = select(length, best, isBetter);
    offset = min(best + 1 - GRAM_BYTES, MAX_OFFSET);
    at = earlier(TABLE, select(position + offset, at, isBetter));
  }
  source = from;
  return best;
}

// @inline
function parse(stop: i32, isSelective: bool): i32 {
  const gramsEnd = textEnd - GRAM_BYTES + 1;
  tableEnd = min(stop + MAX_OFFSET, gramsEnd);
  buildTable(tableEnd);
  let match = MATCHES;
  let position = START;
  while (position < min(stop, gramsEnd)) {
    const lowest = max(position - maxDistance, textStart);
    source = earlier(TABLE, position);
    if (source < lowest) {
      position++;
      continue;
    }
    const room = min(maxLength, textEnd - position);
    const known = min(commonLength(source, position, room), room);
    const found = isSelective
      ? searchSelectively(position, lowest, known, room)
      : searchFully(position, lowest, known, room);
    const length = min(found, room);
    putMatch(match, position, length, position - source);
    match += MATCH_BYTES;
    position += length;
  }
  return closeParse(match, max(position, stop));
}

export function parseBatchFully(stop: i32): i32 {
  return parse(stop, false);
}

export function parseBatchSelectively(stop: i32): i32 {
  return parse(stop, true);
}
