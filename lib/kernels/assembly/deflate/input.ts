// The decoder's input in PACKED, read from each byte's lowest bit. What lies past its end may be looked at,
// but a reader that has consumed any of it gives up, and starts the same header or token again when more has come.
import { PACKED } from '../memory';

/** Why a reader stopped. The host has the same numbers, and a message for each fault. */
export const GOES_ON: i32 = 0;
export const NEEDS_INPUT: i32 = 1;
export const OUTPUT_IS_FULL: i32 = 2;
export const HAS_ENDED: i32 = 3;
export const BAD_BLOCK_TYPE: i32 = 4;
export const BAD_STORED_LENGTH: i32 = 5;
export const BAD_CODE_LENGTHS: i32 = 6;
export const BAD_SYMBOL: i32 = 7;
export const BAD_DISTANCE: i32 = 8;

export let bitsRead: i32 = 0;
export let inputBits: i32 = 0;

// @inline
export function openInput(bytes: i32): void {
  inputBits = bytes << 3;
}

// @inline
export function seek(bit: i32): void {
  bitsRead = bit;
}

/** At least 57 bits. */
// @inline
export function bitsAt(bit: i32): u64 {
  return load<u64>(bit >> 3, PACKED) >> (bit & 7);
}

export function takeBits(count: i32): i32 {
  const value = i32(bitsAt(bitsRead)) & ((1 << count) - 1);
  bitsRead += count;
  return value;
}

/** Bits that have not arrived prove nothing. */
export function unlessStarved(outcome: i32): i32 {
  return bitsRead > inputBits ? NEEDS_INPUT : outcome;
}
