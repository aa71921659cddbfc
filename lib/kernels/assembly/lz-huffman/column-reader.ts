// Decodes one column of symbols. A symbol's look-up must wait for the one before it, so a long column
// is dealt out to six streams, whose look-ups overlap.

import { bitsAt, cursor, seek, takeBits, takePadding } from '../huffman/bits-in';
import { PACKED } from '../memory';
import { CODE_BITS, DEALT, FIXED, FORM_BITS, INTERLEAVED, RAW, STREAMS, streamSizeBits } from './alphabet';
import { DESCRIBED_TABLE, fixedTable, readCode } from './code-reader';

const CODE_MASK: u32 = (1 << CODE_BITS) - 1;
const SYMBOLS_PER_READ: i32 = 5;
/** For each stream, the offset of its next bit, and that of its end. */
const CURSORS: usize = memory.data(4 * STREAMS, 16);
const ENDS: usize = memory.data(4 * STREAMS, 16);

/** Decodes into every `stride`th byte, and returns the offset of the bit after. */
function readStream(table: usize, firstBit: u32, from: usize, end: usize, stride: i32): u32 {
  let bit = firstBit;
  for (let out = from; out < end; ) {
    let bits = bitsAt(bit);
    for (const stop = min(end, out + SYMBOLS_PER_READ * stride); out < stop; out += stride) {
      const entry = table + 2 * (u32(bits) & CODE_MASK);
      const length = load<u8>(entry);
      store<u8>(out, load<u8>(entry, 1));
      bits >>= length;
      bit += length;
    }
  }
  return bit;
}

/** A 1 above a stream's bits sinks as they are used, and so counts them. */
const MARK: u64 = u64(1) << 63;

/** Moves a stream past the bits that it has used. Returns its next ones, doubled to index the table. */
// @inline
function refill(stream: i32, bits: u64): u64 {
  const bit = load<u32>(CURSORS + 4 * stream) + u32(clz(bits));
  store<u32>(CURSORS + 4 * stream, bit);
  return (bitsAt(bit) << 1) | MARK;
}

// @inline
function entryOf(bits: u64): u64 {
  return load<u16>(u32(bits) & (2 * CODE_MASK), DESCRIBED_TABLE);
}

/**
 * Decodes five symbols of each stream in a round, and returns where the whole rounds end. An entry serves
 * as its own shift count, and is stored whole: the stream before then overwrites its length.
 */
function readRounds(from: usize, end: usize): usize {
  let a = MARK;
  let b = MARK;
  let c = MARK;
  let d = MARK;
  let e = MARK;
  let f = MARK;
  let out = from;
  while (true) {
    a = refill(0, a);
    b = refill(1, b);
    c = refill(2, c);
    d = refill(3, d);
    e = refill(4, e);
    f = refill(5, f);
    const stop = out + SYMBOLS_PER_READ * STREAMS;
    if (stop > end) return out;
    do {
      let entry = entryOf(f);
      store<u16>(out, entry, 4);
      f >>= entry;
      entry = entryOf(e);
      store<u16>(out, entry, 3);
      e >>= entry;
      entry = entryOf(d);
      store<u16>(out, entry, 2);
      d >>= entry;
      entry = entryOf(c);
      store<u16>(out, entry, 1);
      c >>= entry;
      entry = entryOf(b);
      store<u16>(out, entry);
      b >>= entry;
      entry = entryOf(a);
      store<u8>(out, entry >> 8);
      a >>= entry;
      out += STREAMS;
    } while (out < stop);
  }
}

/** False if a stream does not end where the next begins. */
function readInterleaved(to: usize, symbols: i32): bool {
  const sizeBits = streamSizeBits(symbols);
  let bit = cursor + (STREAMS - 1) * sizeBits;
  for (let slot = 0; slot < 4 * STREAMS; slot += 4) {
    store<u32>(slot, bit, CURSORS);
    if (slot < 4 * (STREAMS - 1)) bit += takeBits(sizeBits);
    store<u32>(slot, bit, ENDS);
  }
  const rest = readRounds(to, to + symbols);
  for (let stream = 0; stream < STREAMS; stream++) {
    seek(readStream(DESCRIBED_TABLE, load<u32>(stream << 2, CURSORS), rest + stream, to + symbols, STREAMS));
    if (stream < STREAMS - 1 && cursor !== load<u32>(stream << 2, ENDS)) return false;
  }
  return true;
}

/** False if the column is malformed, or passes the bit `endBit`. An empty column takes no bits. */
export function readColumn(kind: i32, to: usize, symbols: i32, endBit: u32): bool {
  if (symbols === 0) return true;
  const form = takeBits(1) === FIXED ? FIXED : takeBits(FORM_BITS - 1) << 1;
  if (form === DEALT) return false;
  if (form === RAW) {
    if (!takePadding()) return false;
    memory.copy(to, PACKED + (cursor >> 3), symbols);
    seek(cursor + 8 * symbols);
  } else if (form !== FIXED && !readCode()) {
    return false;
  } else if (form === INTERLEAVED) {
    if (!readInterleaved(to, symbols)) return false;
  } else if (form !== FIXED && load<u8>(DESCRIBED_TABLE) === 0) {
    memory.fill(to, load<u8>(DESCRIBED_TABLE + 1), symbols);
  } else {
    seek(readStream(form === FIXED ? fixedTable(kind) : DESCRIBED_TABLE, cursor, to, to + symbols, 1));
  }
  return cursor <= endBit;
}
