// A short message spends most of its time on indexing the window before it. Where that window is the
// same again and again, as a dictionary or the fill is, its part of the index is kept and only
// extended. The window is recognised by its bytes, so no stream need own it.
import { MAX_HISTORY, SLACK, START, TEXT } from '../memory';
import { hashGrams } from './gram-hash';
import { buildOldestIndex, HASH_BITS, later, setLater } from './oldest-index';
import { maxDistance, textEnd, textStart } from './rules';

const GRAM_BYTES: i32 = 3;
/** The first position whose gram is not all in the window. */
const SEAM: i32 = START - GRAM_BYTES + 1;

const LAST_WINDOW: usize = memory.data(MAX_HISTORY + SLACK, 64);
/** For each hash, its oldest and newest positions in the window, and then the same as the text moves on. 0 is none. */
const ENDS: usize = memory.data(16 << HASH_BITS, 64);
const OLDEST: i32 = 8;
const NEWEST: i32 = 12;

let lastWindowBytes: i32 = 0;
let isIndexed: bool = false;

function isLastWindow(first: i32): bool {
  if (START - first !== lastWindowBytes) return false;
  let at = 0;
  while (at < lastWindowBytes && i8x16.all_true(i8x16.eq(v128.load(first + at, TEXT), v128.load(at, LAST_WINDOW))))
    at += 16;
  return at === lastWindowBytes;
}

// @inline
function endsOf(index: usize, position: i32): usize {
  return ENDS + (load<usize>(index + (position << 2)) << 2);
}

function indexWindow(index: usize, first: i32): void {
  memory.fill(ENDS, 0, 16 << HASH_BITS);
  hashGrams(index, GRAM_BYTES, HASH_BITS, first, SEAM);
  for (let position = SEAM - 1; position >= first; position--) {
    const ends = endsOf(index, position);
    setLater(index, position, load<i32>(ends));
    if (load<i32>(ends) === 0) store<i32>(ends, position, 4);
    store<i32>(ends, position);
  }
}

function indexText(index: usize): void {
  const end = textEnd - GRAM_BYTES + 1;
  hashGrams(index, GRAM_BYTES, HASH_BITS, SEAM, end);
  for (let position = SEAM; position < end; position++) {
    const ends = endsOf(index, position);
    store<u64>(ends, load<u64>(ends), OLDEST);
  }
  for (let position = SEAM; position < end; position++) {
    const ends = endsOf(index, position);
    setLater(index, load<i32>(ends, NEWEST), position);
    store<i32>(ends, position, NEWEST);
    // Position 0 now leads to this one, and is outside every window.
    let oldest = load<i32>(ends, OLDEST);
    while (oldest < position - maxDistance) oldest = later(index, oldest);
    store<i32>(ends, oldest, OLDEST);
    store<i32>(index + (position << 2), oldest);
  }
}

/** Builds the oldest-first index of 3-grams. Nothing else may write to `index`. */
export function indexTriples(index: usize): void {
  const first = max(textStart, START - maxDistance);
  const windowBytes = START - first;
  const isWorthKeeping = 4 * (textEnd - START) <= windowBytes && (windowBytes & 15) === 0;
  if (isWorthKeeping && isLastWindow(first)) {
    if (!isIndexed) indexWindow(index, first);
    isIndexed = true;
    indexText(index);
    return;
  }
  isIndexed = false;
  lastWindowBytes = isWorthKeeping ? windowBytes : 0;
  memory.copy(LAST_WINDOW, TEXT + first, lastWindowBytes);
  buildOldestIndex(index, GRAM_BYTES);
}
