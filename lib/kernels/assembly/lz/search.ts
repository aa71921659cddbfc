// The circuit's search: the longest match in the window, and of equal lengths the oldest.
// A search returns the length and leaves the match's start in `source`.
//
// Each gram of 3 bytes in a segment is indexed in a hash chain (oldest-index.ts). A walk goes oldest first, and only a
// strictly longer match replaces the best, which is how the circuit breaks ties. After each gain, the walk moves to
// the chain of a gram that any longer match must contain (chain-walk.ts). A run of equal bytes takes one step, and
// text of few letters gets a second index of longer grams.
import { START, TEXT } from '../memory';
import { forgetSteps, setSource, walkChains, walkRuns, wastedSteps } from './chain-walk';
import { commonLength, wordAt } from './compare';
import { buildOldestIndex, later, OLDEST_INDEX_BYTES, oldest } from './oldest-index';
import { maxDistance, minDistance, minLength, textEnd, textStart } from './rules';
import { indexTriples } from './window-index-cache';

const SINGLES: usize = memory.data(OLDEST_INDEX_BYTES, 64);
const PAIRS: usize = memory.data(OLDEST_INDEX_BYTES, 64);
export const TRIPLES: usize = memory.data(OLDEST_INDEX_BYTES, 64);
export const LONG_GRAMS: usize = memory.data(OLDEST_INDEX_BYTES, 64);

const QUICK_STEPS: i32 = 24;
/** An index costs about one step a byte, so at this rate a second one soon pays for itself. */
const CROWDED_STEPS_PER_BYTE: i32 = 4;

/** The gram length of LONG_GRAMS, or 0 while the 3-gram chains are short enough to do without. */
export let longGramBytes: i32 = 0;
/** The quick search may run from here on: it does not check for the start of the text. */
export let quickFrom: i32 = 0;
let searches: i32 = 0;
let matchedBytes: i32 = 0;

export function prepareSearch(): void {
  indexTriples(TRIPLES);
  if (minLength <= 2) buildOldestIndex(PAIRS, 2);
  if (minLength <= 1) buildOldestIndex(SINGLES, 1);
  quickFrom = textStart + maxDistance;
  longGramBytes = searches = matchedBytes = 0;
  forgetSteps();
}

/** Whether the 3-gram chains have proved too long to walk. */
// @inline
export function isCrowded(): bool {
  return longGramBytes !== 0;
}

/** Text of few letters has long chains. Grams as long as its usual match make them short again. */
export function indexLongGrams(gramBytes: i32): void {
  longGramBytes = gramBytes;
  buildOldestIndex(LONG_GRAMS, longGramBytes);
  quickFrom = textEnd;
}

/** The longest match of 3 bytes or more, if it beats `known`, which is at least 2. */
export function longerMatch(position: i32, known: i32, room: i32): i32 {
  let best = known;
  if (best >= room) return best;
  const run = u32(load<u8>(position, TEXT)) * 0x01010101;
  if (((load<u32>(position, TEXT) ^ run) | (load<u32>(position + max(best, 3), TEXT - 3) ^ run)) === 0) {
    best = walkRuns(TRIPLES, position, best, room);
    if (best >= room) return best;
  }
  if (longGramBytes !== 0 && room >= longGramBytes) {
    const short = longGramBytes - 1;
    const long = walkChains(LONG_GRAMS, longGramBytes, position, max(best, short), room);
    if (long > short || best === short) return long;
    return walkChains(TRIPLES, 3, position, best, short);
  }
  best = walkChains(TRIPLES, 3, position, best, room);
  searches++;
  matchedBytes += min(best, 8);
  if (wastedSteps > CROWDED_STEPS_PER_BYTE * (position - START + 4096) && !isCrowded()) {
    indexLongGrams(min(max(matchedBytes / searches, 5), 8));
  }
  return best;
}

/**
 * Most searches end below 8 bytes and within a few candidates. There one hop and a walk without
 * branches beats hopping at every improvement by a third, because each hop is a mispredicted jump.
 */
// @inline
function quickMatch(position: i32, room: i32): i32 {
  const newest = position - minDistance;
  const head = wordAt(position);
  let from = oldest(TRIPLES, position);
  if (from > newest) return 2;
  let best = max(i32(ctz(wordAt(from) ^ head)) >> 3, 2);
  if (best < 8) {
    const offset = best - 2;
    let at = oldest(TRIPLES, position + offset);
    for (let steps = QUICK_STEPS; steps > 0; steps--) {
      const candidate = at - offset;
      if (candidate > newest) {
        setSource(from);
        return best;
      }
      const length = i32(ctz(wordAt(candidate) ^ head)) >> 3;
      from = select(candidate, from, length > best);
      best = max(length, best);
      if (length === 8) break;
      at = later(TRIPLES, at);
    }
  }
  setSource(from);
  if (best === 8) best = min(commonLength(from, position, room), room);
  return longerMatch(position, best, room);
}

/** The oldest occurrence of a gram of 1 or 2 bytes. */
// @inline
function hasShortMatch(index: usize, gramBytes: i32, position: i32): bool {
  const newest = position - minDistance;
  for (let at = oldest(index, position); at <= newest; at = later(index, at)) {
    if ((load<u32>(at, TEXT) ^ load<u32>(position, TEXT)) << (32 - 8 * gramBytes) === 0) {
      setSource(at);
      return true;
    }
  }
  return false;
}

/** The longest match of at most `room` bytes. A result below the least length may be too low. */
// @inline
export function longestMatch(position: i32, room: i32): i32 {
  const quick = i32(position >= quickFrom) & i32(room >= 8);
  const best = quick ? quickMatch(position, room) : longerMatch(position, 2, room);
  if (minLength > 2) return best;
  if (best > 2) return best;
  if (room >= 2 && hasShortMatch(PAIRS, 2, position)) return 2;
  return i32(minLength === 1 && room >= 1 && hasShortMatch(SINGLES, 1, position));
}
