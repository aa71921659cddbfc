// Reads bits from PACKED, lowest first, for deflate and lzHuffman. Nothing here checks the input's end: PACKED is
// longer than any header or column can reach, and each reader checks `cursor` before it believes what it has read.
import { PACKED } from '../memory';

/** The offset of the next bit. */
export let cursor: u32 = 0;

// @inline
export function seek(bit: u32): void {
  cursor = bit;
}

/** At least 57 bits from offset `bit` on. */
// @inline
export function bitsAt(bit: u32): u64 {
  return load<u64>(bit >> 3, PACKED) >> (bit & 7);
}

// @inline
export function takeBits(count: i32): i32 {
  const value = i32(bitsAt(cursor)) & ((1 << count) - 1);
  cursor += count;
  return value;
}

/** An Exp-Golomb number. One with more than 20 zeros before it is cut short, and is too great for any use. */
// @inline
export function takeNumber(order: i32): i32 {
  const bits = bitsAt(cursor);
  const zeros = ctz(i32(bits) | (1 << 20));
  const top = 1 << (zeros + order);
  cursor += 2 * zeros + 1 + order;
  return top + (i32(bits >> (zeros + 1)) & (top - 1)) - (1 << order);
}

/** Skips to a whole byte. False unless the bits skipped are 0. */
export function takePadding(): bool {
  return takeBits(-cursor & 7) === 0;
}
