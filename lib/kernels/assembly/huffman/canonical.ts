// Canonical codes, as in RFC 1951: shorter codes come first, and codes of one length follow their symbols' order.
import { MAX_CODE_BITS } from './code-lengths';

const REVERSED_BYTES: usize = memory.data(256, 16);
for (let byte = 1; byte < 256; byte++) {
  store<u8>(byte, (load<u8>(byte >> 1, REVERSED_BYTES) >> 1) | (byte << 7), REVERSED_BYTES);
}

/** For each length, the next code, at the top of 16 bits. */
const NEXT_CODES: usize = memory.data(4 * (MAX_CODE_BITS + 1), 16);

/** A code that stands at the top of 16 bits, as a stream that is filled from its lowest bit needs it. */
// @inline
export function reversedCode(code: u32): u32 {
  return (u32(load<u8>(code & 255, REVERSED_BYTES)) << 8) | load<u8>(code >> 8, REVERSED_BYTES);
}

/**
 * Reads a byte for each symbol's length, and writes a u16 for its code, with the first bit lowest.
 * A symbol of length 0 gets the code 0. The lengths must not be oversubscribed.
 */
export function assignCodes(lengths: usize, symbols: i32, codes: usize): void {
  for (let length = 0; length <= MAX_CODE_BITS; length++) store<u32>(length << 2, 0, NEXT_CODES);
  for (let symbol = 0; symbol < symbols; symbol++) {
    const slot = usize(load<u8>(lengths + symbol)) << 2;
    if (slot !== 0) store<u32>(slot, load<u32>(slot, NEXT_CODES) + 1, NEXT_CODES);
  }
  for (let length = 1, code = 0; length <= MAX_CODE_BITS; length++) {
    const count = load<i32>(length << 2, NEXT_CODES);
    store<i32>(length << 2, code, NEXT_CODES);
    code += count << (16 - length);
  }
  for (let symbol = 0; symbol < symbols; symbol++) {
    const length = u32(load<u8>(lengths + symbol));
    const code = load<u32>(length << 2, NEXT_CODES);
    if (length !== 0) store<u32>(length << 2, code + (0x10000 >> length), NEXT_CODES);
    store<u16>(codes + (symbol << 1), reversedCode(code));
  }
}
