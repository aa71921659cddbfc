// The table of most recent occurrences, built for a whole block at once: sort the positions by their
// 3-grams, and each one's last occurrence is its neighbour. The table has recent-index.ts's layout.
import { RECENT_INDEX_BYTES } from '../lz/recent-index';
import { maxDistance, textStart } from '../lz/rules';
import { START, TEXT } from '../memory';

export const TABLE: usize = memory.data(RECENT_INDEX_BYTES, 64);

/** Two passes of 12 bits spare one of three of 8, and their buckets still fit the cache. */
const DIGIT_BITS: i32 = 12;
const DIGIT_MASK: i32 = (1 << DIGIT_BITS) - 1;
/** An item is a position, and above it the digit of its gram that its bucket does not tell. */
const POSITION_BITS: i32 = 20;
const POSITION_MASK: i32 = (1 << POSITION_BITS) - 1;

const LOW_BUCKETS: usize = memory.data(8 << DIGIT_BITS, 64);
/** The item that each bucket of the second pass got last. */
const HIGH_BUCKETS: usize = LOW_BUCKETS + (4 << DIGIT_BITS);
const HALF_SORTED: usize = memory.data(RECENT_INDEX_BYTES, 64);

// @inline
function gramAt(position: i32): i32 {
  return load<i32>(position, TEXT) & 0xffffff;
}

/** Gives the value of the bucket for a gram's low digit, and moves it on by one item. */
// @inline
function claim(gram: i32): usize {
  const bucket = (gram & DIGIT_MASK) << 2;
  const offset = load<usize>(bucket, LOW_BUCKETS);
  store<usize>(bucket, offset + 4, LOW_BUCKETS);
  return offset;
}

function countLowDigits(first: i32, end: i32): void {
  for (let position = first; position < end; position++) claim(gramAt(position));
  let offset = 0;
  for (let bucket = 0; bucket < 4 << DIGIT_BITS; bucket += 4) {
    const size = load<i32>(bucket, LOW_BUCKETS);
    store<i32>(bucket, offset, LOW_BUCKETS);
    offset += size;
  }
}

function sortByLowDigit(first: i32, end: i32): void {
  for (let position = first; position < end; position++) {
    const gram = gramAt(position);
    store<i32>(claim(gram), ((gram >> DIGIT_BITS) << POSITION_BITS) | position, HALF_SORTED);
  }
}

/** An item's neighbour in the sorted list is the one that its bucket got last, so this pass need not write that list. */
function linkByHighDigit(): void {
  let at = 0;
  for (let lowDigit = 0; lowDigit <= DIGIT_MASK; lowDigit++) {
    const tag = lowDigit << POSITION_BITS;
    for (const end = load<i32>(lowDigit << 2, LOW_BUCKETS); at < end; at += 4) {
      const item = load<i32>(at, HALF_SORTED);
      const position = item & POSITION_MASK;
      const bucket = (item >>> POSITION_BITS) << 2;
      const neighbour = load<u32>(bucket, HIGH_BUCKETS) ^ tag;
      store<i32>(bucket, tag | position, HIGH_BUCKETS);
      store<i32>(position << 2, select(neighbour, 0, neighbour <= u32(POSITION_MASK)), TABLE);
    }
  }
}

/** Covers the window and the positions up to `end`. */
export function buildTable(end: i32): void {
  const first = max(textStart, START - maxDistance);
  memory.fill(LOW_BUCKETS, 0, 8 << DIGIT_BITS);
  countLowDigits(first, end);
  sortByLowDigit(first, end);
  linkByHighDigit();
}
