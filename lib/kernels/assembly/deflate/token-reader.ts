// Decodes the tokens of a fixed or dynamic block, in two loops. The quick one runs while whole tokens are sure to
// have arrived, and keeps its bits in a register. The careful one checks each token against the input's end, and
// alone deals with the end of the block and with faults.
import { copyMatch } from '../copy';
import { bitsAt, cursor, seek } from '../huffman/bits-in';
import { PACKED, SLACK } from '../memory';
import {
  BAD_DISTANCE,
  BAD_DISTANCE_SYMBOL,
  BAD_LITERAL_SYMBOL,
  GOES_ON,
  MAX_LENGTH,
  NEEDS_INPUT,
  OUTPUT_IS_FULL,
  WINDOW_BYTES,
} from './alphabet';
import {
  DISTANCE_INDEX_BITS,
  DISTANCE_TABLE,
  entryAt,
  extraOf,
  followLink,
  IS_END,
  IS_INVALID,
  IS_LINK,
  LITERAL_INDEX_BITS,
  LITERAL_TABLE,
} from './decode-tables';

const OUTPUT_BYTES: i32 = 1 << 17;
/** A call's output starts here, with the window right before it. */
export const INFLATED: usize = memory.data(WINDOW_BYTES + OUTPUT_BYTES + MAX_LENGTH + SLACK, 64) + WINDOW_BYTES;
/** No token starts at or after this address. */
export const OUTPUT_LIMIT: usize = INFLATED + OUTPUT_BYTES;

/** The address of the next byte of output. */
export let written: usize = 0;

// @inline
export function setWritten(address: usize): void {
  written = address;
}

// @inline
function literalEntry(bits: u64): u32 {
  return entryAt(LITERAL_TABLE, LITERAL_INDEX_BITS, bits);
}

// @inline
function isLiteral(entry: u32): bool {
  return i32(entry) < 0;
}

// @inline
function copyThreeVectors(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
}

/** Stops before the end of the block. At a fault it keeps nothing, so that the careful loop finds the place. */
function readQuickly(oldest: usize, inputBits: i32): void {
  // A refill loads 8 bytes, and the token that follows it lies within the bytes that have been loaded.
  const lastRefill = (inputBits >> 3) - 8;
  let next = i32(cursor >> 3);
  if (next > lastRefill) return;
  let out = written;
  let bits = bitsAt(cursor);
  // Only the low 6 bits of this count are right, as whole entries are subtracted from it.
  let held = u32(56 - (cursor & 7));
  next += 7;
  let entry = literalEntry(bits);
  while (next <= lastRefill && out < OUTPUT_LIMIT) {
    bits |= load<u64>(next, PACKED) << held;
    next += (~held >> 3) & 7;
    held |= 56;
    if (isLiteral(entry)) {
      // One refill has bits for three literals and for the look-up after them.
      store<u8>(out++, entry >> 16);
      bits >>= entry;
      held -= entry;
      entry = literalEntry(bits);
      if (!isLiteral(entry)) continue;
      store<u8>(out++, entry >> 16);
      bits >>= entry;
      held -= entry;
      entry = literalEntry(bits);
      if (!isLiteral(entry)) continue;
      store<u8>(out++, entry >> 16);
      bits >>= entry;
      held -= entry;
      entry = literalEntry(bits);
      continue;
    }
    if (entry & (IS_LINK | IS_END | IS_INVALID)) {
      if (!(entry & IS_LINK)) break;
      entry = followLink(LITERAL_TABLE, LITERAL_INDEX_BITS, entry, bits);
      continue;
    }
    const length = (entry >> 16) + extraOf(entry, bits);
    bits >>= entry;
    held -= entry;
    entry = entryAt(DISTANCE_TABLE, DISTANCE_INDEX_BITS, bits);
    if (entry & (IS_LINK | IS_INVALID)) {
      if (entry & IS_LINK) entry = followLink(DISTANCE_TABLE, DISTANCE_INDEX_BITS, entry, bits);
      if (entry & IS_INVALID) return;
    }
    const distance = (entry >> 16) + extraOf(entry, bits);
    bits >>= entry;
    held -= entry;
    entry = literalEntry(bits);
    const from = out - distance;
    if (from < oldest) return;
    if (distance < 16) {
      copyMatch(out, distance, length);
    } else {
      // Copying 48 bytes blindly spares most matches a mispredicted branch, even those of logs and JSON.
      copyThreeVectors(out, from);
      for (let done: u32 = 48; done < length; done += 64) {
        copyThreeVectors(out + done, from + done);
        v128.store(out + done, v128.load(from + done, 48), 48);
      }
    }
    out += length;
  }
  written = out;
  seek((next << 3) - (held & 63));
}

// @inline
function wholeEntry(table: usize, indexBits: i32, bits: u64): u32 {
  const entry = entryAt(table, indexBits, bits);
  return entry & IS_LINK ? followLink(table, indexBits, entry, bits) : entry;
}

/** `oldest` is the address of the window's first byte. Gives GOES_ON at the end of the block. */
export function readTokens(oldest: usize, inputBits: i32): i32 {
  readQuickly(oldest, inputBits);
  while (written < OUTPUT_LIMIT) {
    const bits = bitsAt(cursor);
    const first = wholeEntry(LITERAL_TABLE, LITERAL_INDEX_BITS, bits);
    const isMatch = !isLiteral(first) && !(first & (IS_END | IS_INVALID));
    const second = isMatch ? wholeEntry(DISTANCE_TABLE, DISTANCE_INDEX_BITS, bits >> first) : 0;
    const end = i32(cursor + ((first + second) & 63));
    if (end > inputBits) return NEEDS_INPUT;
    if ((first | second) & IS_INVALID) return isMatch ? BAD_DISTANCE_SYMBOL : BAD_LITERAL_SYMBOL;
    if (isMatch) {
      const length = (first >> 16) + extraOf(first, bits);
      const distance = (second >> 16) + extraOf(second, bits >> first);
      if (written - distance < oldest) return BAD_DISTANCE;
      copyMatch(written, distance, length);
      written += length;
    }
    seek(end);
    if (first & IS_END) return GOES_ON;
    if (isLiteral(first)) store<u8>(written++, first >> 16);
  }
  return OUTPUT_IS_FULL;
}
