// One stage's table, as the host passes it: an entry is 4 bytes for its symbols and 4 for its code.
import { MAX_SEGMENT, SLACK } from '../memory';

export const ENTRIES: usize = memory.data(8 * 256, 64);
/** A stage's flags, packed with the first in the top bit. */
export const PAIR_FLAGS: usize = memory.data(MAX_SEGMENT / 8 + SLACK, 64);

// @inline
export function groupOf(entry: i32): u32 {
  return load<u32>(entry << 3, ENTRIES);
}

// @inline
export function codeOf(entry: i32): i32 {
  return load<i32>(entry << 3, ENTRIES + 4);
}
