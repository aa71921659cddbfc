// The parse of levels 1 to 6. The higher levels have lzRange's priced parse.
import { MATCH_BYTES, MATCHES, matchesEnd } from '../lz/matches';
import { maxDistance, setText, textEnd, textStart } from '../lz/rules';
import { parseInLanes } from './lane-parse';
import { openLatestIndex, restartLatestIndex, SHORT_HASH_BITS } from './latest-index';
import { mergeMatches } from './revisions';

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
const MERGING_LEVEL: i32 = 6;

/**
 * Parses the text at `unit` from `start` on. A short text is quick anyway, and always gets the greatest effort.
 * Returns whether it skipped text that has no matches. A rebuilt index would not lack the same positions,
 * so a stream looks back no further than the end of its last such block.
 */
export function parseQuickly(unit: i32, start: i32, level: i32, hashBits: i32, bytesSinceSkip: i32): bool {
  setText(max(textStart, start - bytesSinceSkip), textEnd);
  const bytes = textEnd - start;
  if (bytes < SHORT_BLOCK || min(start - textStart, maxDistance) + bytes < SHORT_TEXT) {
    openLatestIndex(unit, true, SHORT_GRAM, SHORT_HASH_BITS, start);
    parseInLanes(start, SHORT_GRAM, true, false, false);
    mergeMatches();
    return false;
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
  return hasSkipped;
}
