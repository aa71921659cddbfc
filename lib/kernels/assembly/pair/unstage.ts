// Undoes one stage. It reads its symbols at START and leaves those of the stage before there.
import { MAX_SEGMENT, PACKED, START, TEXT } from '../memory';
import { codeOf, groupOf, PAIR_FLAGS } from './table';

const SYMBOLS: usize = TEXT + START;
/** For each flag and symbol, the bytes that it stands for and their count. */
const EXPANSIONS: usize = memory.data(8 * 512, 64);
/** The count for a flagged symbol that is no code: the output cannot end in time. */
const UNKNOWN: u64 = u64(MAX_SEGMENT + 1) << 32;
/** The stage's output grows here, clear of a payload. Eight symbols may pass the limit before it is checked. */
const OUTPUT: usize = PACKED + 2 * MAX_SEGMENT;

// @inline
function expand(out: usize, first: i32, index: i32, flags: i32): usize {
  const expansion = (i32(load<u8>(first + index, SYMBOLS)) | ((flags << (index + 1)) & 0x100)) << 3;
  store<u32>(out, load<u32>(expansion, EXPANSIONS));
  return out + load<i32>(expansion, EXPANSIONS + 4);
}

// @inline
function expandEight(start: usize, first: i32, flags: i32): usize {
  let out = expand(expand(start, first, 0, flags), first, 1, flags);
  out = expand(expand(out, first, 2, flags), first, 3, flags);
  out = expand(expand(out, first, 4, flags), first, 5, flags);
  return expand(expand(out, first, 6, flags), first, 7, flags);
}

/**
 * Returns the count of symbols that it wrote, or -1 for an unknown code or more than a block of them.
 * For a flagless stage, a flag marks a symbol that only looks like a code.
 */
export function undoStage(count: i32, entries: i32, groupBytes: i32, hasFlags: bool): i32 {
  for (let symbol = 0; symbol < 256; symbol++) {
    store<u64>(symbol << 3, (u64(1) << 32) | symbol, EXPANSIONS);
    store<u64>(symbol << 3, hasFlags ? UNKNOWN : (u64(1) << 32) | symbol, EXPANSIONS + 8 * 256);
  }
  for (let entry = 0; entry < entries; entry++) {
    store<u64>((codeOf(entry) | (i32(hasFlags) << 8)) << 3, (u64(groupBytes) << 32) | groupOf(entry), EXPANSIONS);
  }

  const limit = OUTPUT + MAX_SEGMENT;
  let out = OUTPUT;
  let at = 0;
  for (; at + 8 <= count; at += 8) {
    const flags = i32(load<u8>(at >> 3, PAIR_FLAGS));
    out = flags === 0 && !hasFlags ? expandEight(out, at, 0) : expandEight(out, at, flags);
    if (out > limit) return -1;
  }
  for (; at < count && out <= limit; at++) out = expand(out, at & ~7, at & 7, load<u8>(at >> 3, PAIR_FLAGS));
  if (out > limit) return -1;
  memory.copy(SYMBOLS, OUTPUT, out - OUTPUT);
  return i32(out - OUTPUT);
}
