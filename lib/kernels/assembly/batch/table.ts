// The table of most recent occurrences, built for a whole block at once: sort the positions by their
// 3-grams, and each one's last occurrence is its neighbour. The table has recent-index.ts's layout.
import { RECENT_INDEX_BYTES } from '../lz/recent-index';
import { maxDistance, textStart } from '../lz/rules';
import { START, TEXT } from '../memory';

export const TABLE: usize = memory.data(RECENT_INDEX_BYTES, 64);

/** Two passes of 12 bits spare one of three of 8, and their buckets still fit the cache. */
const DIGIT_BITS: i32 = 12;
const DIGIT_MASK: i32 = (1 << DIGIT_BITS) - 1;
/** An item is a gram's high digit above its position. */
const POSITION_BITS: i32 = 20;
const POSITION_MASK: i32 = (1 << POSITION_BITS) - 1;

const LOW_BUCKETS: usize = memory.data(8 << DIGIT_BITS, 64);
const HIGH_BUCKETS: usize = LOW_BUCKETS + (4 << DIGIT_BITS);
const HALF_SORTED: usize = memory.data(RECENT_INDEX_BYTES, 64);
const SORTED: usize = memory.data(RECENT_INDEX_BYTES, 64);

// @inline
function gramAt(position: i32): i32 {
  return load<i32>(position, TEXT) & 0xffffff;
}

/** Gives a bucket's value, and moves it on by one item. */
// @inline
function claim(buckets: usize, digit: i32): usize {
  const offset = load<usize>(buckets + (digit << 2));
  store<usize>(buckets + (digit << 2), offset + 4);
  return offset;
}

function turnSizesToOffsets(buckets: usize): void {
  let offset = 0;
  for (let at = buckets; at < buckets + (4 << DIGIT_BITS); at += 4) {
    const size = load<i32>(at);
    store<i32>(at, offset);
    offset += size;
  }
}

/** Covers the window and the positions up to `end`. */
export function buildTable(end: i32): void {
  const first = max(textStart, START - maxDistance);
  memory.fill(LOW_BUCKETS, 0, 8 << DIGIT_BITS);
  for (let position = first; position < end; position++) {
    const gram = gramAt(position);
    claim(LOW_BUCKETS, gram & DIGIT_MASK);
    claim(HIGH_BUCKETS, gram >> DIGIT_BITS);
  }
  turnSizesToOffsets(LOW_BUCKETS);
  turnSizesToOffsets(HIGH_BUCKETS);

  for (let position = first; position < end; position++) {
    const gram = gramAt(position);
    store<i32>(claim(LOW_BUCKETS, gram & DIGIT_MASK), ((gram >> DIGIT_BITS) << POSITION_BITS) | position, HALF_SORTED);
  }
  const itemsEnd = (end - first) << 2;
  for (let at = 0; at < itemsEnd; at += 4) {
    const item = load<i32>(at, HALF_SORTED);
    store<i32>(claim(HIGH_BUCKETS, item >>> POSITION_BITS), item & POSITION_MASK, SORTED);
  }

  let previous = 0;
  let previousGram = -1;
  for (let at = 0; at < itemsEnd; at += 4) {
    const position = load<i32>(at, SORTED);
    const gram = gramAt(position);
    store<i32>(position << 2, select(previous, 0, gram === previousGram), TABLE);
    previous = position;
    previousGram = gram;
  }
}
