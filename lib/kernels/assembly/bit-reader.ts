// Reads bits from PACKED, most significant first. WebAssembly has no byte swap, so the input is
// reversed once, and a plain load then has the bits in order.
import { MAX_SEGMENT, PACKED, SLACK } from './memory';

const REVERSED_END: usize = memory.data(SLACK + MAX_SEGMENT, 16) + SLACK + MAX_SEGMENT;

/** Copies `bytes` bytes so that the first lies just below `end`. */
export function reverseInto(end: usize, from: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 16) {
    const chunk = v128.load(from + at);
    v128.store(end - 16 - at, i8x16.shuffle(chunk, chunk, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
  }
}

export function loadBits(bytes: i32): void {
  reverseInto(REVERSED_END, PACKED, bytes);
}

/** At least 57 bits from offset `bit` on, at the top of the word. Those past the input are arbitrary. */
// @inline
export function peekBits(bit: i32): u64 {
  return load<u64>(REVERSED_END - 8 - (bit >> 3)) << (bit & 7);
}

/** The `count` bits, 1 or more, that follow the first `skip` of a peeked word. */
// @inline
export function fieldOf(word: u64, skip: i32, count: i32): i32 {
  return i32((word << skip) >> (64 - count));
}
