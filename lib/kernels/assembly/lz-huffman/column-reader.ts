// Decodes one column of symbols. A symbol's look-up must wait for the one before it, so a long column
// is dealt out to six streams, whose look-ups overlap.
import { PACKED } from '../memory';
import { CODE_BITS, DEALT, FIXED, FORM_BITS, INTERLEAVED, RAW, STREAMS, streamSizeBits } from './alphabet';
import { bitsAt, cursor, seek, takeBits, takePadding } from './bits-in';
import { DESCRIBED_TABLE, fixedTable, readCode, TABLE_SYMBOLS } from './code-reader';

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
      const entry = table + (u32(bits) & CODE_MASK);
      const length = load<u8>(entry);
      store<u8>(out, load<u8>(entry, TABLE_SYMBOLS));
      bits >>= length;
      bit += length;
    }
  }
  return bit;
}

/** A 1 above the stream's bits sinks as they are used, and so counts them for free. */
// @inline
function markedBits(stream: i32): u64 {
  return bitsAt(load<u32>(CURSORS + 4 * stream)) | (u64(1) << 63);
}

// @inline
function advance(stream: i32, bits: u64): void {
  store<u32>(CURSORS + 4 * stream, load<u32>(CURSORS + 4 * stream) + u32(clz(bits)));
}

// @inline
function symbolOf(bits: u64): u8 {
  return load<u8>(u32(bits) & CODE_MASK, DESCRIBED_TABLE + TABLE_SYMBOLS);
}

// @inline
function past(bits: u64): u64 {
  return bits >> load<u8>(u32(bits) & CODE_MASK, DESCRIBED_TABLE);
}

/** Decodes five symbols of each stream in a round, and returns where the whole rounds end. */
function readRounds(from: usize, end: usize): usize {
  let out = from;
  while (out + SYMBOLS_PER_READ * STREAMS <= end) {
    let a = markedBits(0);
    let b = markedBits(1);
    let c = markedBits(2);
    let d = markedBits(3);
    let e = markedBits(4);
    let f = markedBits(5);
    const stop = out + SYMBOLS_PER_READ * STREAMS;
    do {
      store<u8>(out, symbolOf(a), 0);
      a = past(a);
      store<u8>(out, symbolOf(b), 1);
      b = past(b);
      store<u8>(out, symbolOf(c), 2);
      c = past(c);
      store<u8>(out, symbolOf(d), 3);
      d = past(d);
      store<u8>(out, symbolOf(e), 4);
      e = past(e);
      store<u8>(out, symbolOf(f), 5);
      f = past(f);
      out += STREAMS;
    } while (out < stop);
    advance(0, a);
    advance(1, b);
    advance(2, c);
    advance(3, d);
    advance(4, e);
    advance(5, f);
  }
  return out;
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
    memory.fill(to, load<u8>(DESCRIBED_TABLE + TABLE_SYMBOLS), symbols);
  } else {
    seek(readStream(form === FIXED ? fixedTable(kind) : DESCRIBED_TABLE, cursor, to, to + symbols, 1));
  }
  return cursor <= endBit;
}
