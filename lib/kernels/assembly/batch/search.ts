// The batch paper's two searches over its table. Both are greedy, and of equal matches keep the nearest.
import { commonLength } from '../lz/compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { earlier } from '../lz/recent-index';
import { maxDistance, maxLength, textEnd, textStart } from '../lz/rules';
import { START, TEXT } from '../memory';
import { buildTable, TABLE } from './table';

const GRAM_BYTES: i32 = 3;
/** The selective search stops at a match of this length, so the table need reach only so far past a segment. */
const LONG_ENOUGH: i32 = 32;
const LANE_NUMBERS: usize = memory.data<i32>([0, 1, 2, 3], 16);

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
 * A bit for each of the four candidates from offset `best - 2` on that lies in the window and has the right bytes
 * where a longer match must end. Nearly all fail, and screening them together spares as many unpredictable branches.
 */
// @inline
function screenCandidates(position: i32, lowest: i32, best: i32): i32 {
  const offset = best - 2;
  const slot = (position + offset) << 2;
  // A candidate starts its offset before its gram, so the word that ends at `best` lies 1 to 4 bytes before that gram.
  let words = v128.load32_zero(load<i32>(slot, TABLE), TEXT - 1);
  words = v128.load32_lane(load<i32>(slot, TABLE + 4), words, 1, TEXT - 2);
  words = v128.load32_lane(load<i32>(slot, TABLE + 8), words, 2, TEXT - 3);
  words = v128.load32_lane(load<i32>(slot, TABLE + 12), words, 3, TEXT - 4);
  const isInWindow = i32x4.ge_s(
    i32x4.sub(v128.load(slot, TABLE), v128.load(LANE_NUMBERS)),
    i32x4.splat(lowest + offset),
  );
  return i32x4.bitmask(v128.and(isInWindow, i32x4.eq(words, v128.load32_splat(position + best, TEXT - 3))));
}

/**
 * The paper's 3.2.2: for each offset, the latest occurrence of the gram there is a candidate, if it is older than the
 * best. The offsets run to one past the best match's length. A gram inside that match has occurred in it, so its latest
 * occurrence is no older, and only the last four offsets can give a candidate.
 */
// @inline
function searchSelectively(position: i32, lowest: i32, known: i32, room: i32): i32 {
  let best = known;
  if (best >= min(room, LONG_ENOUGH)) return best;
  for (let hopeful = screenCandidates(position, lowest, best); hopeful !== 0; ) {
    const offset = best - 2 + ctz(hopeful);
    const at = earlier(TABLE, position + offset) - offset;
    const length = commonLength(at, position, room);
    hopeful &= hopeful - 1;
    if (length <= best || at >= source || position + offset >= tableEnd) continue;
    source = at;
    best = length;
    if (best >= min(room, LONG_ENOUGH)) break;
    hopeful = screenCandidates(position, lowest, best);
  }
  return best;
}

// @inline
function parse(stop: i32, isSelective: bool): i32 {
  const gramsEnd = textEnd - GRAM_BYTES + 1;
  tableEnd = min(stop + LONG_ENOUGH, gramsEnd);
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
