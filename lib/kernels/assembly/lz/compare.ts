import { TEXT } from '../memory';

// @inline
export function wordAt(position: i32): u64 {
  return load<u64>(position, TEXT);
}

// @inline
function equalBytes(address: usize, bytes: v128): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(address), bytes));
}

/** How many of the first 16 bytes at an address agree with `bytes`. */
// @inline
export function agreeingWith(address: usize, bytes: v128): i32 {
  return ctz(~equalBytes(address, bytes));
}

/** How many of the first 16 bytes agree. */
// @inline
export function agreeing(source: i32, position: i32): i32 {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(source, TEXT), v128.load(position, TEXT))));
}

/** How far two positions agree. It stops looking once that reaches `room`, and may overshoot. */
// @inline
export function commonLength(source: i32, position: i32, room: i32): i32 {
  // Most matches end within a word, and the scalar answer arrives in half the time of a vector's.
  const difference = wordAt(source) ^ wordAt(position);
  if (difference !== 0) return i32(ctz(difference)) >> 3;
  let length = 8;
  do {
    const step = agreeing(source + length, position + length);
    length += step;
    if (step < 16) break;
  } while (length < room);
  return length;
}

/** The same for a match that is likely long: its first 32 bytes take no branch. */
// @inline
export function longCommonLength(source: i32, position: i32, room: i32): i32 {
  const first = equalBytes(TEXT + source, v128.load(position, TEXT));
  const length = ctz(~(first | (equalBytes(TEXT + 16 + source, v128.load(position, TEXT + 16)) << 16)));
  return length < 32 ? length : 32 + commonLength(source + 32, position + 32, room - 32);
}
