// Which parse each level runs. Up to level 6, a sample of the text decides between a full index and a sparse one.
// The sample lies within the block and its window, so the choice depends on no chunk, thread or other stream.
import { commonLength } from '../lz/compare';
import { isRepetitive } from '../lz/long-matches';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { parseQuickest } from '../lz/probing';
import { minLength, setText, textEnd, textStart } from '../lz/rules';
import { START } from '../memory';
import { MAX_LENGTH, MIN_LENGTH, WINDOW_BYTES } from './alphabet';
import { parseCheaply } from './cheapest';
import { hasFewLetters, parseLazily } from './lazy';
import { parseSparsely } from './sparse';

/** By level, from 1: the settings of `parseSparsely`. */
const SPARSE_PROBES: usize = memory.data<u8>([0, 1, 1, 2, 3, 5, 8]);
const SPARSE_STRIDES: usize = memory.data<u8>([0, 8, 5, 5, 4, 4, 3]);
/** By level, from 2: the settings of `parseLazily`. */
const PROBES: usize = memory.data<u8>([0, 0, 1, 1, 2, 2, 2, 4]);
const HOP_PROBES: usize = memory.data<u8>([0, 0, 2, 3, 5, 9, 14, 48]);
const HOPS: usize = memory.data<u8>([0, 0, 1, 2, 2, 3, 4, 6]);

const LAST_SPARSE_LEVEL: i32 = 6;
/** Behind this many times its own length of history, a block's time would nearly all go into a full index. */
const LONG_HISTORY: i32 = 8;

/** Text of few letters repeats by chance, and its best matches are far down their chains. */
function suitsSparseIndex(): bool {
  return (
    minLength === MIN_LENGTH &&
    (LONG_HISTORY * (textEnd - START) < START - textStart || (isRepetitive(6) && !hasFewLetters()))
  );
}

/** Levels 8 and 9 start from the parse of the level below, which must have run last. */
export function parseDeflate(level: i32): void {
  if (level <= LAST_SPARSE_LEVEL && suitsSparseIndex()) {
    parseSparsely(load<u8>(level, SPARSE_PROBES), load<u8>(level, SPARSE_STRIDES));
  } else if (level === 1) {
    // It spends half its time on its index. Leaving out the older history makes it 8% quicker and 0.3% larger.
    setText(max(textStart, START - WINDOW_BYTES / 2), textEnd);
    parseQuickest(textEnd, 5);
  } else if (level <= 7) {
    parseLazily(load<u8>(level, PROBES), load<u8>(level, HOP_PROBES), load<u8>(level, HOPS));
  } else if (level === 8) {
    parseCheaply(2, 16, 24, true);
  } else {
    parseCheaply(6, 32, 56, false);
  }
}

/** zlib's strategies without a search: only matches at distance 1, or with `takesRuns` false, no match at all. */
export function parseDeflateRuns(takesRuns: bool): void {
  const end = textEnd;
  let match = MATCHES;
  for (let position = takesRuns ? max(START, textStart + 1) : end; position < end; ) {
    const room = min(MAX_LENGTH, end - position);
    const length = min(commonLength(position - 1, position, room), room);
    putMatch(match, position, length, 1);
    match += select(MATCH_BYTES, 0, length >= MIN_LENGTH);
    position += select(length, 1, length >= MIN_LENGTH);
  }
  closeParse(match, end);
}
