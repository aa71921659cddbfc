// The encoder's output in PACKED, which fills each byte from its lowest bit.
import { PACKED } from '../memory';

/** The address of the byte that is not full yet. */
export let cursor: usize = 0;
/** That byte's bits. */
export let pending: u64 = 0;
export let pendingBits: u32 = 0;

// @inline
export function moveTo(address: usize, bits: u64, count: u32): void {
  cursor = address;
  pending = bits;
  pendingBits = count;
}

/** Takes up to 32 bits. */
export function putBits(value: u32, count: u32): void {
  const bits = pending | (u64(value) << pendingBits);
  const total = pendingBits + count;
  store<u64>(cursor, bits);
  moveTo(cursor + (total >> 3), bits >> (total & 56), total & 7);
}

export function padToByte(): void {
  putBits(0, -pendingBits & 7);
}

export function wholeBytes(): i32 {
  return i32(cursor - PACKED);
}
