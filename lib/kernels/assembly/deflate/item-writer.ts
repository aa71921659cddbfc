// Writes items in a block's codes.
import { assignCodes } from '../huffman/canonical';
import {
  ALL_SLOTS,
  DISTANCE_SLOTS,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  LITERAL_SLOTS,
  lengthExtraBits,
  putFixedLengths,
} from './alphabet';
import { cursor, moveTo, pending, pendingBits, putBits } from './output';

export const FIXED_LENGTHS: usize = memory.data(ALL_SLOTS, 16);
putFixedLengths(FIXED_LENGTHS);

export const EXTRA_BITS: usize = memory.data(ALL_SLOTS, 16);
for (let slot = FIRST_LENGTH_SYMBOL; slot < ALL_SLOTS; slot++) {
  store<u8>(slot, slot < LITERAL_SLOTS ? lengthExtraBits(slot) : distanceExtraBits(slot - LITERAL_SLOTS), EXTRA_BITS);
}

const SHORT_CODES: usize = memory.data(2 * ALL_SLOTS, 16);
/** Three words for each slot: its code, what moves the extra bits past the code, and the bits of both. */
const CODES: usize = memory.data(4 * ALL_SLOTS, 64);
const SCALES: usize = memory.data(4 * ALL_SLOTS, 64);
const WIDTHS: usize = memory.data(4 * ALL_SLOTS, 64);

/** Takes a length for each slot. */
export function useCodes(lengths: usize): void {
  assignCodes(lengths, LITERAL_SLOTS, SHORT_CODES);
  assignCodes(lengths + LITERAL_SLOTS, DISTANCE_SLOTS, SHORT_CODES + 2 * LITERAL_SLOTS);
  for (let slot = 0; slot < ALL_SLOTS; slot++) {
    const length = u32(load<u8>(lengths + slot));
    store<u32>(slot << 2, load<u16>(slot << 1, SHORT_CODES), CODES);
    store<u32>(slot << 2, 1 << length, SCALES);
    store<u32>(slot << 2, length + load<u8>(slot, EXTRA_BITS), WIDTHS);
  }
}

// @inline
function bitsOf(item: usize): u32 {
  const slot = usize(load<u16>(item));
  return load<u32>(slot, CODES) + load<u32>(slot, SCALES) * load<u16>(item, 2);
}

// @inline
function widthOf(item: usize): u32 {
  return load<u32>(load<u16>(item), WIDTHS);
}

export function writeItems(first: usize, end: usize): void {
  let out = cursor;
  let bits = pending;
  let held = pendingBits;
  let item = first;
  // An item has at most 28 bits, so two fit beside the 7 that may be left over.
  for (; item + 4 < end; item += 8) {
    bits |= u64(bitsOf(item)) << held;
    held += widthOf(item);
    bits |= u64(bitsOf(item + 4)) << held;
    held += widthOf(item + 4);
    store<u64>(out, bits);
    out += held >> 3;
    bits >>= held & 56;
    held &= 7;
  }
  moveTo(out, bits, held);
  if (item < end) putBits(bitsOf(item), widthOf(item));
}

export function writeEndOfBlock(): void {
  putBits(load<u32>(CODES, 4 * END_OF_BLOCK), load<u32>(WIDTHS, 4 * END_OF_BLOCK));
}
