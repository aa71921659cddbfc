// A short message spends most of its time on indexing the window before it. So the window's part of the
// index is kept while the window stays the same, as a dictionary does, or has only moved on by the last
// message, as a flushed stream's has. The window is recognised by its bytes, so no stream need own it.
import { MAX_HISTORY, SLACK, START, TEXT } from '../memory';
import { hashGrams } from './gram-hash';
import { buildOldestIndex, HASH_BITS, later, moveLinksDown, setLater } from './oldest-index';
import { maxDistance, textEnd, textStart } from './rules';

const GRAM_BYTES: i32 = 3;
/** The first position whose gram is not all in the window. */
const SEAM: i32 = START - GRAM_BYTES + 1;
/** A text is short if its window is this many times as long. */
const WINDOWS_PER_TEXT: i32 = 4;

/** The last window, and the text after it. */
const LAST_WINDOW: usize = memory.data(MAX_HISTORY + MAX_HISTORY / WINDOWS_PER_TEXT + SLACK, 64);
let lastWindowBytes: i32 = 0;
let lastTextBytes: i32 = 0;
let isIndexed: bool = false;

/** For each hash, the ends of its chain. */
const ENDS: usize = memory.data(16 << HASH_BITS, 64);
/** Within the window. They have `epoch` added, so moving it moves them all. The chain is empty if its newest has left. */
const WINDOW_OLDEST: i32 = 0;
const WINDOW_NEWEST: i32 = 4;
/** The same as plain positions, while the text moves on. 0 is none. */
const OLDEST: i32 = 8;
const NEWEST: i32 = 12;
const MAX_EPOCH: i32 = 1 << 30;
let epoch: i32 = 0;

/** Windows are compared so many bytes at a time. */
const COMPARED_BYTES: i32 = 64;

// @inline
function changes(position: i32, offset: i32, within: i32): v128 {
  return v128.xor(v128.load(position + within, TEXT), v128.load(offset + within, LAST_WINDOW));
}

/** Whether the window is the last one, moved on by `shift` bytes. */
function isLastWindow(first: i32, shift: i32): bool {
  if (START - first !== lastWindowBytes) return false;
  for (let position = first, offset = shift; position < START; position += COMPARED_BYTES, offset += COMPARED_BYTES) {
    const early = v128.or(changes(position, offset, 0), changes(position, offset, 16));
    if (v128.any_true(v128.or(early, v128.or(changes(position, offset, 32), changes(position, offset, 48)))))
      return false;
  }
  return true;
}

// @inline
function endsOf(index: usize, position: i32): usize {
  return ENDS + (load<usize>(index + (position << 2)) << 2);
}

/** Adds the window's positions from `from` on to their chains. */
function enterWindow(index: usize, first: i32, from: i32): void {
  hashGrams(index, GRAM_BYTES, HASH_BITS, from, SEAM);
  for (let position = from; position < SEAM; position++) {
    const ends = endsOf(index, position);
    const newest = load<i32>(ends, WINDOW_NEWEST) - epoch;
    setLater(index, max(newest, 0), position);
    store<i32>(ends, select(position + epoch, load<i32>(ends, WINDOW_OLDEST), newest < first), WINDOW_OLDEST);
    store<i32>(ends, position + epoch, WINDOW_NEWEST);
  }
}

function indexWindow(index: usize, first: i32): void {
  epoch += START;
  if (epoch > MAX_EPOCH) {
    memory.fill(ENDS, 0, 16 << HASH_BITS);
    epoch = 0;
  }
  enterWindow(index, first, first);
}

/** Takes the oldest `shift` positions off their chains, whose hashes `indexText` left, and adds as many new ones. */
function slideWindow(index: usize, first: i32, shift: i32): void {
  for (let position = first; position < first + shift; position++) {
    store<i32>(endsOf(index, position), later(index, position) + epoch, WINDOW_OLDEST);
  }
  epoch += shift;
  moveLinksDown(index, first, SEAM - shift, shift);
  enterWindow(index, first, SEAM - shift);
}

function indexText(index: usize, first: i32): void {
  const end = textEnd - GRAM_BYTES + 1;
  hashGrams(index, GRAM_BYTES, HASH_BITS, first, first + textEnd - START);
  hashGrams(index, GRAM_BYTES, HASH_BITS, SEAM, end);
  for (let position = SEAM; position < end; position++) {
    const ends = endsOf(index, position);
    const newest = load<i32>(ends, WINDOW_NEWEST) - epoch;
    store<i32>(ends, select(0, load<i32>(ends, WINDOW_OLDEST) - epoch, newest < first), OLDEST);
    store<i32>(ends, select(0, newest, newest < first), NEWEST);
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
  const textBytes = textEnd - START;
  const isWorthKeeping =
    WINDOWS_PER_TEXT * textBytes <= windowBytes && windowBytes > 0 && windowBytes % COMPARED_BYTES === 0;
  const isSame = isWorthKeeping && isLastWindow(first, 0);
  const isKnown = isSame || (isWorthKeeping && isLastWindow(first, lastTextBytes));
  if (isKnown) {
    if (!isIndexed || epoch > MAX_EPOCH) indexWindow(index, first);
    else if (!isSame) slideWindow(index, first, lastTextBytes);
    indexText(index, first);
  } else {
    buildOldestIndex(index, GRAM_BYTES);
  }
  isIndexed = isKnown;
  lastWindowBytes = isWorthKeeping ? windowBytes : 0;
  lastTextBytes = textBytes;
  if (isSame) memory.copy(LAST_WINDOW + windowBytes, TEXT + START, textBytes);
  else if (isWorthKeeping) memory.copy(LAST_WINDOW, TEXT + first, windowBytes + textBytes);
}
