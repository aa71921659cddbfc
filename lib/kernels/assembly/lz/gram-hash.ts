// Hashes of the short string (gram) at every position, four at a time.
import { TEXT } from '../memory';

export const MAX_HASH_BITS: i32 = 16;
/** One position per hash. Only an index under construction uses it. */
export const HEADS: usize = memory.data(4 << MAX_HASH_BITS, 64);

/** Puts `entry` in the head whose offset `slot` holds, and returns what was there. */
// @inline
export function replaceHead(slot: usize, entry: i32): i32 {
  const head = load<usize>(slot);
  const before = load<i32>(head, HEADS);
  store<i32>(head, entry, HEADS);
  return before;
}

// V8 rebuilds a vector constant on every use, but keeps a loaded one in a register.
export const OVERLAPPING_WORDS: usize = memory.data<u8>([0, 1, 2, 3, 1, 2, 3, 4, 2, 3, 4, 5, 3, 4, 5, 6], 16);

/** Shifting a multiplier left drops a word's top bytes from the product, which spares a mask. */
// @inline
function multiplierFor(odd: u32, wordBytes: i32): v128 {
  return i32x4.splat(odd << (32 - 8 * wordBytes));
}

// @inline
export function gramProducts(position: i32, order: v128, multiplier: v128): v128 {
  return i32x4.mul(i8x16.swizzle(v128.load(position, TEXT), order), multiplier);
}

/** Fills the 4-byte slot of each position with the offset of its gram's head. A gram has 1 to 8 bytes. */
export function hashGrams(slots: usize, gramBytes: i32, hashBits: i32, from: i32, to: i32): void {
  const order = v128.load(OVERLAPPING_WORDS);
  const low = multiplierFor(0x9e3779b1, min(gramBytes, 4));
  const high = multiplierFor(0x85ebca77, gramBytes - 4);
  const drop = 32 - hashBits;
  if (gramBytes <= 4) {
    for (let at = from; at < to; at += 4) {
      v128.store(slots + (at << 2), i32x4.shl(i32x4.shr_u(gramProducts(at, order, low), drop), 2));
    }
  } else {
    for (let at = from; at < to; at += 4) {
      const sum = i32x4.add(gramProducts(at, order, low), gramProducts(at + 4, order, high));
      v128.store(slots + (at << 2), i32x4.shl(i32x4.shr_u(sum, drop), 2));
    }
  }
}
