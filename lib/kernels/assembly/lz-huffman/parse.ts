// The parse of levels 1 to 6. The higher levels have lzRange's priced parse.
//
// Levels 1 to 4 give logs and JSON a serial parse with a sparse index (sparse-parse.ts). Otherwise every position is
// indexed, and only the latest occurrence of each gram is kept (latest-index.ts, lane-parse.ts). The levels then
// differ in the size of the index, and in whether they try a second candidate.
import { isRepetitive } from '../lz/long-matches';
import { MATCH_BYTES, MATCHES, matchesEnd } from '../lz/matches';
import { maxDistance, setText, textEnd, textStart } from '../lz/rules';
import { openDictionaryIndex, reserveDictionaryIndex, restartDictionaryIndex } from './dictionary-index';
import { parseInLanes } from './lane-parse';
import {
  moveLatestIndex,
  openLatestIndex,
  reserveLatestIndex,
  restartLatestIndex,
  SHORT_HASH_BITS,
} from './latest-index';
import { mergeMatches } from './revisions';
import { parseSparsely, reserveSparseIndex, restartSparseIndex } from './sparse-parse';

/** With much text to choose from, matches of fewer than six bytes mostly hide longer ones. */
const LONG_GRAM: i32 = 6;
const SHORT_GRAM: i32 = 4;
/** Short grams serve a block below the first size, and one that has less than the second with its history. */
const SHORT_BLOCK: i32 = 2048;
const SHORT_TEXT: i32 = 16384;
/** Merging pays for its time where a block has at least this many bytes for each match. */
const BYTES_TO_MERGE: i32 = 16;

const SKIPPING_LEVEL: i32 = 1;
const FIRST_TWO_PROBE_LEVEL: i32 = 4;
const LAST_SPARSE_LEVEL: i32 = 4;
const MERGING_LEVEL: i32 = 6;
/** A shorter block would spend its time on the sample. */
const LEAST_SAMPLED_BLOCK: i32 = 16384;
const SPARSE_PARTS: i32 = 6;
/**
 * A sparse parse with a match in every so many bytes goes on without another sample. Changing the parse often would
 * be slow, as the latest index must then catch up.
 */
const LEAST_BYTES_TO_STAY: i32 = 10;
const MOST_BYTES_TO_STAY: i32 = 512;

/** What a parse has to say of the next one. */
export const HAS_SKIPPED: i32 = 1;
export const STAYS_SPARSE: i32 = 2;

export function reserveQuickIndexes(units: i32): void {
  reserveLatestIndex(units);
  reserveSparseIndex(units);
  reserveDictionaryIndex(units);
}

export function restartQuickIndexes(unit: i32): void {
  restartLatestIndex(unit);
  restartSparseIndex(unit);
  restartDictionaryIndex(unit);
}

/** Follows a text that has moved down by `bytes`. That is seldom enough for the sparse indexes to start again. */
export function moveQuickIndexes(unit: i32, bytes: i32): void {
  moveLatestIndex(unit, bytes);
  restartSparseIndex(unit);
  restartDictionaryIndex(unit);
}

/**
 * Parses the text at `unit` from `start` on. A short text is quick anyway, and always gets the greatest effort.
 * Returns HAS_SKIPPED if it skipped text that has no matches. A rebuilt index would not lack the same positions,
 * so a stream looks back no further than the end of its last such block. `dictionaryReach` is 0, or else
 * is how far the longer matches may reach, beyond `maxDistance`.
 */
export function parseQuickly(
  unit: i32,
  start: i32,
  level: i32,
  hashBits: i32,
  bytesSinceSkip: i32,
  dictionaryReach: i32,
  staysSparse: bool,
): i32 {
  // More of the text may be resident than the block may reach, and the choice of the parse must not depend on that.
  setText(max(textStart, start - min(bytesSinceSkip, max(maxDistance, dictionaryReach))), textEnd);
  const bytes = textEnd - start;
  const mayBeSparse = level <= LAST_SPARSE_LEVEL && dictionaryReach === 0 && bytes >= SHORT_BLOCK;
  if (mayBeSparse && (staysSparse || (bytes >= LEAST_SAMPLED_BLOCK && isRepetitive(SPARSE_PARTS)))) {
    parseSparsely(unit, start);
    const matches = i32(matchesEnd - MATCHES) / MATCH_BYTES;
    return matches * LEAST_BYTES_TO_STAY <= bytes && matches * MOST_BYTES_TO_STAY >= bytes ? STAYS_SPARSE : 0;
  }
  openDictionaryIndex(unit, start, dictionaryReach);
  if (bytes < SHORT_BLOCK || min(start - textStart, maxDistance) + bytes < SHORT_TEXT) {
    openLatestIndex(unit, true, SHORT_GRAM, SHORT_HASH_BITS, start);
    parseInLanes(start, SHORT_GRAM, true, false, false);
    mergeMatches();
    return 0;
  }
  openLatestIndex(unit, false, LONG_GRAM, hashBits, start);
  const hasSkipped = parseInLanes(
    start,
    LONG_GRAM,
    level >= FIRST_TWO_PROBE_LEVEL,
    level === SKIPPING_LEVEL,
    bytesSinceSkip === 0,
  );
  if (hasSkipped) restartLatestIndex(unit);
  if (level === MERGING_LEVEL && i32(matchesEnd - MATCHES) * BYTES_TO_MERGE <= bytes * MATCH_BYTES) mergeMatches();
  return hasSkipped ? HAS_SKIPPED : 0;
}
