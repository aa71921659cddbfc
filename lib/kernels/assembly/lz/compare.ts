import { TEXT } from '../memory';

// @inline
export function wordAt(position: i32): u64 {
  return load<u64>(position, TEXT);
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
