// A parse as a flat list of items, one for each symbol, so that counting and writing need no branch on a token's kind.
// An item is a word: four times the symbol's slot in the low half, and the value of its extra bits in the high half.
import { cursor, putBits, seek } from '../huffman/bits-out';
import { assignCodes } from '../huffman/canonical';
import { distanceOf, lengthOf, MATCH_BYTES, MATCHES, matchesEnd, positionOf } from '../lz/matches';
import { MAX_SEGMENT, PACKED, SLACK, START, TEXT } from '../memory';
import {
  ALL_SLOTS,
  DISTANCE_SLOTS,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  LITERAL_SLOTS,
  LITERAL_SYMBOLS,
  lengthExtraBits,
  MAX_LENGTH,
  putFixedLengths,
  shortestLength,
} from './alphabet';

/** No token has more items than bytes. */
export const ITEMS: usize = memory.data(4 * MAX_SEGMENT + SLACK, 64);
/** An array of counts has a word for each slot. */
export const COUNTS_BYTES: i32 = 4 * ALL_SLOTS;
const ODD_COUNTS: usize = memory.data(COUNTS_BYTES, 64);

const LENGTH_ITEMS: usize = memory.data(4 * (MAX_LENGTH + 1), 16);
for (let symbol = FIRST_LENGTH_SYMBOL; symbol < LITERAL_SYMBOLS; symbol++) {
  for (let length = shortestLength(symbol), extra = 0; length <= MAX_LENGTH && extra < 32; length++, extra++) {
    store<u32>(length << 2, (extra << 16) | (symbol << 2), LENGTH_ITEMS);
  }
}

let nextMatch: usize = 0;
/** The list reaches this position, and ends at this address. */
export let listedTo: i32 = 0;
export let itemsEnd: usize = 0;

// @inline
export function lengthItem(length: i32): u32 {
  return load<u32>(length << 2, LENGTH_ITEMS);
}

// @inline
export function distanceItem(distance: i32): u32 {
  const back = distance - 1;
  const extraBits = 30 - clz(back | 2);
  const top = back >> extraBits;
  return ((back - (top << extraBits)) << 16) | ((LITERAL_SLOTS + 2 * extraBits + top) << 2);
}

// @inline
function putEightLiterals(item: usize, position: i32): void {
  const slots = i16x8.shl(v128.load8x8_u(position, TEXT), 2);
  v128.store(item, i32x4.extend_low_i16x8_u(slots));
  v128.store(item, i32x4.extend_high_i16x8_u(slots), 16);
}

/** Most runs are short, so the first eight are written without asking how many there are. */
// @inline
function putLiterals(item: usize, position: i32, count: i32): usize {
  putEightLiterals(item, position);
  for (let done = 8; done < count; done += 8) putEightLiterals(item + (done << 2), position + done);
  return item + (count << 2);
}

export function startItems(): void {
  nextMatch = MATCHES;
  listedTo = START;
  itemsEnd = ITEMS;
}

/** Adds the tokens that start before the position `stop`. */
export function listItems(stop: i32): void {
  let item = itemsEnd;
  let position = listedTo;
  let match = nextMatch;
  for (const end = matchesEnd; match < end && positionOf(match) < stop; match += MATCH_BYTES) {
    item = putLiterals(item, position, positionOf(match) - position);
    store<u32>(item, lengthItem(lengthOf(match)));
    store<u32>(item, distanceItem(distanceOf(match)), 4);
    item += 8;
    position = positionOf(match) + lengthOf(match);
  }
  nextMatch = match;
  listedTo = max(position, stop);
  itemsEnd = putLiterals(item, position, listedTo - position);
}

// @inline
function count(counts: usize, item: usize): void {
  const address = counts + load<u16>(item);
  store<u32>(address, load<u32>(address) + 1);
}

export function addCounts(sums: usize, first: usize, second: usize): void {
  for (let at = 0; at < COUNTS_BYTES; at += 16) {
    v128.store(sums + at, i32x4.add(v128.load(first + at), v128.load(second + at)));
  }
}

/** Counts the symbols from the item `first` to the end of the list. */
export function countItems(counts: usize, first: usize): void {
  memory.fill(counts, 0, COUNTS_BYTES);
  memory.fill(ODD_COUNTS, 0, COUNTS_BYTES);
  const end = itemsEnd;
  let item = first;
  // With two arrays, a symbol that comes again need not wait for its last count to be stored.
  for (; item + 16 <= end; item += 16) {
    count(counts, item);
    count(ODD_COUNTS, item + 4);
    count(ODD_COUNTS, item + 8);
    count(counts, item + 12);
  }
  for (; item < end; item += 4) count(counts, item);
  addCounts(counts, counts, ODD_COUNTS);
}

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
  let out = cursor >> 3;
  let bits = u64(load<u8>(out, PACKED));
  let held = cursor & 7;
  let item = first;
  // An item has at most 28 bits, so two fit beside the 7 that may be left over.
  for (; item + 4 < end; item += 8) {
    bits |= u64(bitsOf(item)) << held;
    held += widthOf(item);
    bits |= u64(bitsOf(item + 4)) << held;
    held += widthOf(item + 4);
    store<u64>(out, bits, PACKED);
    out += held >> 3;
    bits >>= held & 56;
    held &= 7;
  }
  seek((out << 3) + held);
  if (item < end) putBits(bitsOf(item), widthOf(item));
}

export function writeEndOfBlock(): void {
  putBits(load<u32>(CODES, 4 * END_OF_BLOCK), load<u32>(WIDTHS, 4 * END_OF_BLOCK));
}
