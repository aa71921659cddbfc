// Reads wide symbols: it spells them out, or searches rows of them.
//
// The host has flattened all stages into one table, at the address `table`. That begins with a span for each value:
// the count of its bytes, and above that their offset from `table`. So a symbol is one look-up and one 16-byte copy.
//
// A search cannot predict which rows match, and a wrong guess costs more than a comparison. So it first sifts the rows
// without branches: each is written to a list, which grows only if the row may match.
import { MAX_SEGMENT, PACKED } from '../memory';
import { SYMBOLS } from './table';
import { WIDE_SYMBOLS } from './wide';

const SPAN_BITS: u32 = 9;
/** A search's rows have their packed symbols at PACKED, and the low 16 bits of their first symbols' numbers here. */
const STARTS: usize = WIDE_SYMBOLS;
/** The rows that it finds, in 16 bits each. */
export const FOUND_ROWS: usize = WIDE_SYMBOLS + MAX_SEGMENT;

// @inline
function symbolAt(bit: u32, symbolBits: u32): u32 {
  const at = bit >> 3;
  const bytes =
    (u32(load<u8>(at, PACKED)) << 24) | (u32(load<u8>(at, PACKED + 1)) << 16) | (u32(load<u8>(at, PACKED + 2)) << 8);
  return (bytes << (bit & 7)) >> (32 - symbolBits);
}

// @inline
function lengthOf(span: u32): u32 {
  return span & ((1 << SPAN_BITS) - 1);
}

// @inline
function spell(table: usize, count: u32, firstBit: u32, symbolBits: u32, isPacked: bool): i32 {
  let out = SYMBOLS;
  for (let at: u32 = 0, bit = firstBit; at < count; at++, bit += symbolBits) {
    const symbol = isPacked ? symbolAt(bit, symbolBits) : u32(load<u16>(at << 1, WIDE_SYMBOLS));
    const span = load<u32>(table + (symbol << 2));
    const length = lengthOf(span);
    if (!isPacked && out + length > SYMBOLS + MAX_SEGMENT) return -1;
    const from = table + (span >> SPAN_BITS);
    v128.store(out, v128.load(from));
    // Both cases are rare, so they share one test.
    if (length - 1 >= 16) {
      if (length === 0) return -1;
      for (let done: u32 = 16; done < length; done += 16) v128.store(out + done, v128.load(from + done));
    }
    out += length;
  }
  return i32(out - SYMBOLS);
}

/** Spells WIDE_SYMBOLS at START. Returns the count of bytes, or -1 for an unknown code or more than a block of them. */
export function spellWideSymbols(table: usize, count: u32): i32 {
  return spell(table, count, 0, 0, false);
}

/** The same for the packed symbols from a bit of PACKED on. Up to 256 of them always fit. */
export function spellPackedSymbols(table: usize, count: u32, firstBit: u32, symbolBits: u32): i32 {
  return spell(table, count, firstBit, symbolBits, true);
}

/** The count of symbols from the start of one row to that of another. */
// @inline
function symbolsBetween(from: u32, to: u32): u32 {
  return (u32(load<u16>(to << 1, STARTS)) - u32(load<u16>(from << 1, STARTS))) & 0xffff;
}

/** Lists the rows that are the `count` symbols at START, and returns how many. */
export function findEqualRows(rows: u32, firstBit: u32, symbolBits: u32, count: u32): u32 {
  let kept: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    store<u16>(kept << 1, row, FOUND_ROWS);
    kept += u32(symbolsBetween(row, row + 1) === count);
  }
  // Strings are often alike at their start, so the end is compared first.
  for (let place = i32(count) - 1; place >= 0 && kept > 0; place--) {
    const wanted = u32(load<u16>(place << 1, SYMBOLS));
    const candidates = kept;
    kept = 0;
    for (let at: u32 = 0; at < candidates; at++) {
      const row = u32(load<u16>(at << 1, FOUND_ROWS));
      store<u16>(kept << 1, row, FOUND_ROWS);
      kept += u32(symbolAt(firstBit + (symbolsBetween(0, row) + place) * symbolBits, symbolBits) === wanted);
    }
  }
  return kept;
}

/** How many of 16 bytes are the same before the first difference. If all are, it is more than any code's length. */
// @inline
function sameBytes(a: usize, b: usize): u32 {
  const differing = i8x16.bitmask(i8x16.ne(v128.load(a), v128.load(b)));
  return ctz(differing) + (u32(differing === 0) << SPAN_BITS);
}

/** A prefix may end inside a code, and what follows it can change its own codes. So the codes' bytes are compared. */
// @inline
function startsWith(table: usize, firstBit: u32, symbolBits: u32, count: u32, size: u32): bool {
  let done: u32 = 0;
  for (let at: u32 = 0; at < count && done < size; at++) {
    const span = load<u32>(table + (symbolAt(firstBit + at * symbolBits, symbolBits) << 2));
    const length = min(lengthOf(span), size - done);
    for (let place: u32 = 0; place < length; place += 16)
      if (sameBytes(table + (span >> SPAN_BITS) + place, SYMBOLS + done + place) < length - place) return false;
    done += length;
  }
  return done === size;
}

/** Lists the rows that start with the `size` bytes at START, and returns how many. */
export function findPrefixRows(rows: u32, firstBit: u32, symbolBits: u32, table: usize, size: u32): u32 {
  let candidates: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const span = load<u32>(table + (symbolAt(firstBit + symbolsBetween(0, row) * symbolBits, symbolBits) << 2));
    store<u16>(candidates << 1, row, FOUND_ROWS);
    candidates += u32(sameBytes(table + (span >> SPAN_BITS), SYMBOLS) >= min(lengthOf(span), size));
  }
  let kept: u32 = 0;
  for (let at: u32 = 0; at < candidates; at++) {
    const row = u32(load<u16>(at << 1, FOUND_ROWS));
    store<u16>(kept << 1, row, FOUND_ROWS);
    const bit = firstBit + symbolsBetween(0, row) * symbolBits;
    kept += u32(startsWith(table, bit, symbolBits, symbolsBetween(row, row + 1), size));
  }
  return kept;
}
