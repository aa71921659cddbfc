// The parse of levels 1 to 6. The higher levels have lzRange's priced parse.
import { MATCH_BYTES, MATCHES, matchesEnd } from '../lz/matches';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { parseInLanes } from './lane-parse';
import { openLatestIndex, SHORT_HASH_BITS } from './latest-index';
import { mergeMatches } from './revisions';

/** With much text to choose from, matches of fewer than six bytes mostly hide longer ones. */
const LONG_GRAM: i32 = 6;
const SHORT_GRAM: i32 = 4;
/** Short grams serve a block below the first size, and one that has less than the second with its history. */
const SHORT_BLOCK: i32 = 2048;
const SHORT_TEXT: i32 = 16384;
/** Merging pays for its time where a block has at least this many bytes for each match. */
const BYTES_TO_MERGE: i32 = 16;

/** Parses the text at `unit` from `start` on. A short text is quick anyway, and always gets the greatest effort. */
export function parseQuickly(unit: i32, start: i32, hashBits: i32, probesTwice: bool, merges: bool): void {
  const bytes = textEnd - start;
  if (bytes < SHORT_BLOCK || min(start - textStart, maxDistance) + bytes < SHORT_TEXT) {
    openLatestIndex(unit, true, SHORT_GRAM, SHORT_HASH_BITS, start);
    parseInLanes(start, SHORT_GRAM, true);
    mergeMatches();
    return;
  }
  openLatestIndex(unit, false, LONG_GRAM, hashBits, start);
  parseInLanes(start, LONG_GRAM, probesTwice);
  if (merges && i32(matchesEnd - MATCHES) * BYTES_TO_MERGE <= bytes * MATCH_BYTES) mergeMatches();
}
