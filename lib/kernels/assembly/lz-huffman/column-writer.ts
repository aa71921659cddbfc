// Writes one column of symbols in whichever form is shortest.

import { cursor, patchBits, putBits, putNumber, putPadding, seek } from '../huffman/bits-out';
import { assignCodes } from '../huffman/canonical';
import { buildCodeLengths, usedSymbols } from '../huffman/code-lengths';
import { PACKED } from '../memory';
import {
  CODE_BITS,
  DESCRIBED,
  FIRST_LENGTH,
  FIXED,
  FORM_BITS,
  INTERLEAVED,
  LITERAL_CODE,
  RAW,
  STREAMS,
  streamSizeBits,
} from './alphabet';
import { fixedLengths, fixedSymbols } from './fixed-codes';
import { COUNTS, countSymbols, looksRandom } from './histogram';

/** A code of its own never pays for a column shorter than this. */
const MIN_SYMBOLS_TO_DESCRIBE: i32 = 24;
const MIN_SYMBOLS_TO_INTERLEAVE: i32 = 128;
/** More bits than any column takes. */
const NEVER: i32 = 1 << 28;

/** The lengths end in a 0, which stops a scan. */
const CODE_LENGTHS: usize = memory.data(256 + 16, 16);
const CODES: usize = memory.data(2 * 256, 16);
/** For each symbol, a u64 with its code at the top and its length at the bottom. */
const ENTRIES_BYTES: i32 = 8 * 256;
const ENTRIES: usize = memory.data(ENTRIES_BYTES, 64);
const FIXED_ENTRIES: usize = memory.data(4 * ENTRIES_BYTES, 64);

function fillEntries(entries: usize, lengths: usize, alphabet: i32): void {
  assignCodes(lengths, alphabet, CODES);
  for (let symbol = 0; symbol < alphabet; symbol++) {
    const length = u64(load<u8>(lengths + symbol));
    store<u64>(entries + (symbol << 3), (u64(load<u16>(symbol << 1, CODES)) << (64 - length)) | length);
  }
}

// @inline
function entryOf(symbol: u8): u64 {
  return load<u64>(usize(symbol) << 3, ENTRIES);
}

/**
 * Codes enter `pending` at the top. An entry serves as its own shift count, and the lengths that
 * it leaves in the lowest bits are shifted out before they can reach a code.
 */
function writeLongStream(from: usize, end: usize): void {
  let out = cursor >> 3;
  let count = cursor & 7;
  let pending = u64(load<u8>(out, PACKED)) << (64 - count);
  let at = from;
  for (const last = end - 4 * STREAMS; at < last; at += 5 * STREAMS) {
    const a = entryOf(load<u8>(at));
    const b = entryOf(load<u8>(at, STREAMS));
    const c = entryOf(load<u8>(at, 2 * STREAMS));
    const d = entryOf(load<u8>(at, 3 * STREAMS));
    const e = entryOf(load<u8>(at, 4 * STREAMS));
    const bits = u32(a) + u32(b) + u32(c) + u32(d) + u32(e);
    pending = (pending >> bits) | (((((((a >> b) | b) >> c) | c) >> d) | d) >> e) | (e & ~255);
    count += bits;
    store<u64>(out, pending >> u64(-count), PACKED);
    out += count >> 3;
    count &= 7;
  }
  store<u8>(out, pending >> u64(-count), PACKED);
  seek((out << 3) + count);
  writeShortStream(ENTRIES, at, end, STREAMS);
}

function writeShortStream(entries: usize, from: usize, end: usize, stride: i32): void {
  for (let at = from; at < end; ) {
    let pending: u64 = 0;
    let count = 0;
    for (const stop = min(end, at + 5 * stride); at < stop; at += stride) {
      const entry = load<u64>(entries + (usize(load<u8>(at)) << 3));
      pending = (pending >> entry) | entry;
      count += i32(entry);
    }
    putBits(pending >> (64 - count), count);
  }
}

function writeInterleaved(from: usize, symbols: i32): void {
  const sizeBits = streamSizeBits(symbols);
  const sizes = cursor;
  for (let stream = 0; stream < STREAMS - 1; stream++) putBits(0, sizeBits);
  for (let stream = 0; stream < STREAMS; stream++) {
    const first = cursor;
    writeLongStream(from + stream, from + symbols);
    if (stream < STREAMS - 1) patchBits(sizes + stream * sizeBits, cursor - first);
  }
}

/** A lone symbol is described with the length 0, and then takes no bits. */
function describeCode(): void {
  let before = FIRST_LENGTH;
  for (let symbol = 0, gapFrom = 0, left = usedSymbols; left > 0; gapFrom = symbol + 1) {
    while (load<u8>(symbol, CODE_LENGTHS) === 0) symbol++;
    let end = symbol + 1;
    while (load<u8>(end, CODE_LENGTHS) !== 0) end++;
    putNumber(symbol - gapFrom, 0);
    putNumber(end - symbol - 1, 0);
    for (left -= end - symbol; symbol < end; symbol++) {
      const length = usedSymbols > 1 ? i32(load<u8>(symbol, CODE_LENGTHS)) : 0;
      const change = length - before;
      putNumber((change << 1) ^ (change >> 31), 0);
      before = length;
    }
  }
}

function bitsInFixedCode(kind: i32, from: usize, symbols: i32): i32 {
  const lengths = fixedLengths(kind);
  let bits = 0;
  for (let at = from; at < from + symbols; at++) bits += load<u8>(lengths + load<u8>(at));
  return bits;
}

/** Writes the column with a code of its own, unless that takes `limit` bits or more. */
function writeDescribed(from: usize, symbols: i32, alphabet: i32, mayInterleave: bool, limit: i32): bool {
  const bound = countSymbols(from, symbols, alphabet);
  const bits = buildCodeLengths(COUNTS, bound, CODE_BITS, CODE_LENGTHS);
  if (usedSymbols > 1 && bits + 2 * usedSymbols >= limit) return false;
  store<u8>(bound, 0, CODE_LENGTHS);
  const interleaves = mayInterleave && usedSymbols > 1 && symbols >= MIN_SYMBOLS_TO_INTERLEAVE;
  const first = cursor;
  putBits(interleaves ? INTERLEAVED : DESCRIBED, FORM_BITS);
  describeCode();
  if (usedSymbols === 1) return true;
  if (i32(cursor - first) + bits >= limit) {
    seek(first);
    return false;
  }
  fillEntries(ENTRIES, CODE_LENGTHS, bound);
  if (interleaves) writeInterleaved(from, symbols);
  else writeShortStream(ENTRIES, from, from + symbols, 1);
  return true;
}

/** All symbols are below `alphabet`. In a long block, quick decoding is worth a few bytes. */
export function writeColumn(kind: i32, from: usize, symbols: i32, alphabet: i32, isLongBlock: bool): void {
  if (symbols === 0) return;
  const favoursSpeed = isLongBlock && symbols >= MIN_SYMBOLS_TO_INTERLEAVE;
  // Copying is so much quicker than decoding that a code must save a part in 64.
  const rawBits = FORM_BITS + i32(-(cursor + FORM_BITS) & 7) + 8 * symbols - (favoursSpeed ? symbols >> 3 : 0);
  const fixedBits = favoursSpeed ? NEVER : 1 + bitsInFixedCode(kind, from, symbols);
  const mayPay = symbols >= MIN_SYMBOLS_TO_DESCRIBE && !(kind === LITERAL_CODE && looksRandom(from, symbols));
  if (mayPay && writeDescribed(from, symbols, alphabet, isLongBlock, min(rawBits, fixedBits))) return;
  if (fixedBits < rawBits) {
    const entries = FIXED_ENTRIES + kind * ENTRIES_BYTES;
    if (load<u64>(entries) === 0) fillEntries(entries, fixedLengths(kind), fixedSymbols(kind));
    putBits(FIXED, 1);
    writeShortStream(entries, from, from + symbols, 1);
  } else {
    putBits(RAW, FORM_BITS);
    putPadding();
    memory.copy(PACKED + (cursor >> 3), from, symbols);
    seek(cursor + 8 * symbols);
  }
}
