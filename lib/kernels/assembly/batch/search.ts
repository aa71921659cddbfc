// The batch paper's two searches over its table. Both are greedy, and of equal matches keep the nearest.
import { commonLength } from '../lz/compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { earlier } from '../lz/recent-index';
import { maxDistance, maxLength, textEnd, textStart } from '../lz/rules';
import { START, TEXT } from '../memory';
import { buildTable, TABLE } from './table';

const GRAM_BYTES: i32 = 3;
/** The paper's N: the selective search tries the grams at this many offsets after the first. */
const MAX_OFFSET: i32 = 32;

let source: i32 = 0;

/** Tries every occurrence of the first gram, and looks first at the byte that would make it the longest. */
// @inline
function searchFully(position: i32, lowest: i32, known: i32, room: i32): i32 {
  let best = known;
  for (let at = earlier(TABLE, source); at >= lowest && best < room; at = earlier(TABLE, at)) {
    if (load<u32>(at + best, TEXT - 3) !== load<u32>(position + best, TEXT - 3)) continue;
    const length = commonLength(at, position, room);
    source = select(at, source, length > best);
    best = max(length, best);
  }
  return best;
}

/** Tries the last occurrence of each gram that a longer match would hold, where it is older than the best. */
// @inline
function searchSelectively(position: i32, lowest: i32, known: i32, room: i32): i32 {
  let best = known;
  for (let offset = 1; offset <= min(best + 1 - GRAM_BYTES, MAX_OFFSET) && best < room; offset++) {
    const at = earlier(TABLE, position + offset) - offset;
    const length = commonLength(select(at, source, u32(at - lowest) < u32(source - lowest)), position, room);
    source = select(at, source, length > best);
    best = max(length, best);
  }
  return best;
}

// @inline
function parse(stop: i32, isSelective: bool): i32 {
  const gramsEnd = textEnd - GRAM_BYTES + 1;
  buildTable(min(stop + MAX_OFFSET, gramsEnd));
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
