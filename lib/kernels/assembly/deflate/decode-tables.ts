// Tables that the next bits of the input index. An entry is one word:
//
//   bits 0 to 5    the bits to consume: the code and its extra bits
//   bits 8 to 11   the bits of the code alone
//   bits 16 to 30  the literal, the least length or distance, or where a second table starts
//
// The remaining bits are flags. A code that is longer than the index leads to a second table, which the
// rest of its bits index.
import { reversedCode } from '../huffman/canonical';
import { MAX_CODE_BITS } from '../huffman/code-lengths';
import {
  ALL_SLOTS,
  BAD_DISTANCE_CODE,
  BAD_LITERAL_CODE,
  DISTANCE_SLOTS,
  DISTANCE_SYMBOLS,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  GOES_ON,
  HEADER_SYMBOLS,
  LITERAL_SLOTS,
  LITERAL_SYMBOLS,
  lengthExtraBits,
  MAX_HEADER_CODE_BITS,
  runExtraBits,
  shortestDistance,
  shortestLength,
} from './alphabet';

export const IS_LITERAL: u32 = 1 << 31;
export const IS_LINK: u32 = 1 << 15;
export const IS_END: u32 = 1 << 14;
export const IS_INVALID: u32 = 1 << 13;

export const LITERAL_INDEX_BITS: i32 = 11;
export const DISTANCE_INDEX_BITS: i32 = 9;
/** A complete code has at least two symbols in each second table. */
export const LITERAL_TABLE: usize = memory.data(
  (4 << LITERAL_INDEX_BITS) + ((2 * LITERAL_SLOTS) << (MAX_CODE_BITS - LITERAL_INDEX_BITS)),
  64,
);
export const DISTANCE_TABLE: usize = memory.data(
  (4 << DISTANCE_INDEX_BITS) + ((2 * DISTANCE_SLOTS) << (MAX_CODE_BITS - DISTANCE_INDEX_BITS)),
  64,
);
export const HEADER_TABLE: usize = memory.data(4 << MAX_HEADER_CODE_BITS, 64);

/** Each symbol's entry, but for its code's length: the two codes' symbols, and then the header's. */
const MEANINGS: usize = memory.data(4 * (ALL_SLOTS + HEADER_SYMBOLS), 16);
for (let slot = 0; slot < ALL_SLOTS + HEADER_SYMBOLS; slot++) store<u32>(slot << 2, meaningOf(slot), MEANINGS);

/** For each code length, a count of its symbols and then the list of their entries. */
const LIST_BYTES: i32 = 4 * (1 + LITERAL_SLOTS);
const LISTS: usize = memory.data((MAX_CODE_BITS + 1) * LIST_BYTES, 16);
/** The code lengths that the two tables were built from. */
const TABLES_LENGTHS: usize = memory.data(ALL_SLOTS, 16);

function meaningOf(slot: i32): u32 {
  if (slot < END_OF_BLOCK) return IS_LITERAL | (slot << 16);
  if (slot < FIRST_LENGTH_SYMBOL) return IS_END;
  if (slot < LITERAL_SYMBOLS) return (shortestLength(slot) << 16) | lengthExtraBits(slot);
  if (slot >= ALL_SLOTS) return ((slot - ALL_SLOTS) << 16) | runExtraBits(slot - ALL_SLOTS);
  const symbol = slot - LITERAL_SLOTS;
  return u32(symbol) < u32(DISTANCE_SYMBOLS)
    ? (shortestDistance(symbol) << 16) | distanceExtraBits(symbol)
    : IS_INVALID;
}

// @inline
export function entryAt(table: usize, indexBits: i32, bits: u64): u32 {
  return load<u32>(table + ((u32(bits) & ((1 << indexBits) - 1)) << 2));
}

// @inline
export function followLink(table: usize, indexBits: i32, link: u32, bits: u64): u32 {
  return load<u32>(table + (((link >> 16) + ((u32(bits) & ((1 << MAX_CODE_BITS) - 1)) >> indexBits)) << 2));
}

/** The extra bits that follow an entry's code. Shifts use only the low bits of their count. */
// @inline
export function extraOf(entry: u32, bits: u64): u32 {
  return (u32(bits) & ~(u32.MAX_VALUE << entry)) >> (entry >> 8);
}

/** Sorts the symbols by length. Returns how much of the code space they take, where all of it is 2^15. */
function listEntries(lengths: usize, firstSlot: i32, symbols: i32): i32 {
  for (let length = 0; length <= MAX_CODE_BITS; length++) store<i32>(length * LIST_BYTES, 0, LISTS);
  let space = 0;
  for (let first = 0; first < symbols; first += 16) {
    // A short block leaves most symbols unused, in no order that a branch could predict.
    const isUsed = i8x16.bitmask(i8x16.gt_s(v128.load(lengths + first), i8x16.splat(0)));
    for (let left = isUsed & ((1 << min(symbols - first, 16)) - 1); left !== 0; left &= left - 1) {
      const symbol = first + ctz(left);
      const length = i32(load<u8>(lengths + symbol));
      const list = LISTS + length * LIST_BYTES;
      const count = load<i32>(list) + 1;
      store<i32>(list, count);
      store<u32>(list + (count << 2), load<u32>((firstSlot + symbol) << 2, MEANINGS) + length * 0x101);
      space += (1 << MAX_CODE_BITS) >> length;
    }
  }
  return space;
}

/** It may write up to 8 bytes too many. */
// @inline
function copyBehind(table: usize, bytes: usize): void {
  if (bytes >= 512) memory.copy(table + bytes, table, bytes);
  else for (let at = table; at < table + bytes; at += 16) v128.store(at + bytes, v128.load(at));
}

/**
 * The table starts with two entries and doubles for each code length, so that a short code is written once and
 * then copied in bulk. False for a code that zlib refuses: it must be complete, unless it has at most one
 * symbol, of one bit, and `mayBeLone` is set.
 */
function build(table: usize, indexBits: i32, lengths: usize, firstSlot: i32, symbols: i32, mayBeLone: bool): bool {
  const space = listEntries(lengths, firstSlot, symbols);
  const isLone = space === 0 || (space === 1 << 14 && load<i32>(LISTS + LIST_BYTES) === 1);
  if (space !== 1 << MAX_CODE_BITS && !(mayBeLone && isLone)) return false;

  v128.store(table, i32x4.splat(IS_INVALID | 1));
  const secondBytes = 4 << (MAX_CODE_BITS - indexBits);
  let second = table + (4 << indexBits) - secondBytes;
  // The next code stands at the top of 16 bits.
  let code: u32 = 0;
  for (let length = 1; length <= MAX_CODE_BITS; length++) {
    if (length > 1 && length <= indexBits) copyBehind(table, 2 << length);
    const list = LISTS + length * LIST_BYTES;
    for (let item = list, last = list + (load<i32>(list) << 2); item < last; item += 4, code += 0x10000 >> length) {
      const entry = load<u32>(item, 4);
      const index = reversedCode(code);
      if (length <= indexBits) {
        store<u32>(table + (index << 2), entry);
        continue;
      }
      if (index >> indexBits === 0) {
        second += secondBytes;
        store<u32>(table + (index << 2), IS_LINK | (u32(second - table) << 14));
      }
      const step = 4 << (length - indexBits);
      for (let at = i32(index >> indexBits) << 2; at < secondBytes; at += step) store<u32>(second + at, entry);
    }
  }
  return true;
}

export function buildHeaderTable(lengths: usize): bool {
  return build(HEADER_TABLE, MAX_HEADER_CODE_BITS, lengths, ALL_SLOTS, HEADER_SYMBOLS, false);
}

/** Takes a length for each of ALL_SLOTS, and gives GOES_ON or a fault. A stream that goes on within a block, or with fixed codes, finds them built. */
export function buildTables(lengths: usize): i32 {
  let differences = i32x4.splat(0);
  for (let at = 0; at < ALL_SLOTS; at += 16) {
    const sixteen = v128.load(lengths + at);
    differences = v128.or(differences, v128.xor(sixteen, v128.load(at, TABLES_LENGTHS)));
    v128.store(at, sixteen, TABLES_LENGTHS);
  }
  if (!v128.any_true(differences)) return GOES_ON;
  const hasLiterals = build(LITERAL_TABLE, LITERAL_INDEX_BITS, lengths, 0, LITERAL_SLOTS, true);
  const distances = lengths + LITERAL_SLOTS;
  if (hasLiterals && build(DISTANCE_TABLE, DISTANCE_INDEX_BITS, distances, LITERAL_SLOTS, DISTANCE_SLOTS, true))
    return GOES_ON;
  // Every block has a code for its end, so this matches none.
  store<u8>(TABLES_LENGTHS + END_OF_BLOCK, 0);
  return hasLiterals ? BAD_DISTANCE_CODE : BAD_LITERAL_CODE;
}
