// Where each gram occurred last: one link per position, to the previous one whose gram hashes alike.
// Position 0 lies outside every window and links to itself, so it ends all chains.
import { SLACK, START, TEXT_BYTES } from '../memory';
import { HEADS, hashGrams, MAX_HASH_BITS, replaceHead } from './gram-hash';
import { maxDistance, textEnd, textStart } from './rules';

export const RECENT_INDEX_BYTES: i32 = TEXT_BYTES * 4;

// @inline
export function earlier(index: usize, position: i32): i32 {
  return load<i32>(index + (position << 2));
}

// @inline
function link(slot: usize, position: i32): void {
  store<i32>(slot, replaceHead(slot, position));
}

export function buildRecentIndex(index: usize, gramBytes: i32): void {
  const first = max(textStart, START - maxDistance);
  const end = max(textEnd - gramBytes + 1, START);
  // A short text gets a small table, which is quicker to clear.
  const hashBits = min(32 - clz(textEnd - first), MAX_HASH_BITS);
  memory.fill(HEADS, 0, 4 << hashBits);
  hashGrams(index, gramBytes, hashBits, first, end);
  // Up to three positions too many are linked, which no earlier one can see. Unrolled, it is a fifth faster.
  for (let position = first, slot = index + (first << 2); position < end; position += 4, slot += 16) {
    link(slot, position);
    link(slot + 4, position + 1);
    link(slot + 8, position + 2);
    link(slot + 12, position + 3);
  }
  memory.fill(index + (end << 2), 0, SLACK);
}
