// Writes bits into PACKED, lowest first, for deflate and lzHuffman. The bits after `cursor` in its byte are always 0.
import { PACKED } from '../memory';

/** The offset of the next bit. */
export let cursor: u32 = 0;

/** Goes on from `bit`, and forgets what came after it. */
export function seek(bit: u32): void {
  store<u8>(bit >> 3, u32(load<u8>(bit >> 3, PACKED)) & ((1 << (bit & 7)) - 1), PACKED);
  cursor = bit;
}

/** Takes up to 56 bits. */
// @inline
export function putBits(value: u64, count: i32): void {
  const at = cursor >> 3;
  store<u64>(at, u64(load<u8>(at, PACKED)) | (value << (cursor & 7)), PACKED);
  cursor += count;
}

/** An Exp-Golomb number: zeros that tell its size, a 1, and its other bits. */
// @inline
export function putNumber(value: i32, order: i32): void {
  const shifted = value + (1 << order);
  const bits = 31 - clz(shifted);
  const zeros = bits - order;
  putBits(u64(((shifted ^ (1 << bits)) << 1) | 1) << zeros, zeros + 1 + bits);
}

/** Fills in a field that was written as 0. */
export function patchBits(bit: u32, value: u32): void {
  store<u32>(bit >> 3, load<u32>(bit >> 3, PACKED) | (value << (bit & 7)), PACKED);
}

export function putPadding(): void {
  putBits(0, -cursor & 7);
}
