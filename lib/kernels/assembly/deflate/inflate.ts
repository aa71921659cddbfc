// Decodes the blocks of RFC 1951, as far as the input or the room for output goes. It stops only between tokens and
// headers, so all that a stream must keep for the next call is its window, its unread bytes and INFLATE_STATE.
// What lies past the input's end may be looked at, but a reader that has consumed any of it gives up, and starts the
// same header or token again when more has come.
import { crc32 } from '../checksums';
import { bitsAt, cursor, seek, takeBits } from '../huffman/bits-in';
import { PACKED, SLACK } from '../memory';
import { report } from '../tokens/status';
import {
  ALL_SLOTS,
  BAD_BLOCK_TYPE,
  BAD_HEADER_CODE,
  BAD_REPEAT,
  BAD_STORED_LENGTH,
  DISTANCE_SYMBOLS,
  DYNAMIC_BLOCK,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_BLOCK,
  GOES_ON,
  HAS_ENDED,
  HEADER_ORDER,
  HEADER_SYMBOLS,
  LITERAL_SLOTS,
  LITERAL_SYMBOLS,
  MAX_HEADER_CODE_BITS,
  NEEDS_INPUT,
  NO_END_OF_BLOCK,
  OUTPUT_IS_FULL,
  putFixedLengths,
  REPEAT_LAST,
  STORED_BLOCK,
  shortestRun,
  TOO_MANY_SYMBOLS,
} from './alphabet';
import { buildHeaderTable, buildTables, entryAt, extraOf, HEADER_TABLE } from './decode-tables';
import { INFLATED, OUTPUT_LIMIT, readTokens, setWritten, written } from './token-reader';

export { INFLATED };

export const INFLATE_STATE_BYTES: i32 = 16 + ALL_SLOTS;
export const INFLATE_STATE: usize = memory.data(INFLATE_STATE_BYTES, 16);
const PHASE: usize = INFLATE_STATE;
const IS_LAST_BLOCK: usize = INFLATE_STATE + 4;
const STORED_BYTES_LEFT: usize = INFLATE_STATE + 8;
const CODE_LENGTHS: usize = INFLATE_STATE + 16;

const BETWEEN_BLOCKS: i32 = 0;
const IN_STORED_BYTES: i32 = 1;
const IN_TOKENS: i32 = 2;

let inputBits: i32 = 0;

/** The lengths as the header lists them, where a run may pass from one code into the other. */
const LISTED: usize = memory.data(ALL_SLOTS + SLACK, 16);

function readList(count: i32): bool {
  let bit = i32(cursor);
  let listed = 0;
  while (listed < count && bit <= inputBits) {
    const bits = bitsAt(bit);
    const entry = entryAt(HEADER_TABLE, MAX_HEADER_CODE_BITS, bits);
    const symbol = i32(entry >> 16);
    bit += entry & 63;
    if (symbol < REPEAT_LAST) {
      store<u8>(listed++, symbol, LISTED);
      continue;
    }
    if (symbol === REPEAT_LAST && listed === 0) break;
    const run = shortestRun(symbol) + i32(extraOf(entry, bits));
    const repeated = i8x16.splat(symbol === REPEAT_LAST ? load<i8>(listed, LISTED - 1) : 0);
    for (let done = 0; done < run; done += 16) v128.store(listed + done, repeated, LISTED);
    listed += run;
  }
  seek(bit);
  return listed === count;
}

/** The header of a dynamic block (RFC 1951, 3.2.7). It writes a length for each of ALL_SLOTS. */
function readCodeLengths(lengths: usize): i32 {
  const literals = FIRST_LENGTH_SYMBOL + takeBits(5);
  const distances = 1 + takeBits(5);
  const headerSymbols = 4 + takeBits(4);
  if (literals > LITERAL_SYMBOLS || distances > DISTANCE_SYMBOLS) return TOO_MANY_SYMBOLS;
  let anyLength = 0;
  for (let rank = 0; rank < HEADER_SYMBOLS; rank++) {
    const length = rank < headerSymbols ? takeBits(3) : 0;
    store<u8>(load<u8>(rank, HEADER_ORDER), length, LISTED);
    anyLength |= length;
  }
  if (anyLength === 0) {
    // zlib reads a code with no symbols as if each bit stood for the length 0.
    seek(cursor + literals + distances);
    return NO_END_OF_BLOCK;
  }
  if (!buildHeaderTable(LISTED)) return BAD_HEADER_CODE;
  if (!readList(literals + distances)) return BAD_REPEAT;
  memory.fill(lengths, 0, ALL_SLOTS);
  memory.copy(lengths, LISTED, literals);
  memory.copy(lengths + LITERAL_SLOTS, LISTED + literals, distances);
  return load<u8>(lengths + END_OF_BLOCK) === 0 ? NO_END_OF_BLOCK : GOES_ON;
}

function readStoredLength(): i32 {
  seek((cursor + 7) & ~7);
  const length = takeBits(16);
  store<i32>(STORED_BYTES_LEFT, length);
  return (length ^ takeBits(16)) === 0xffff ? GOES_ON : BAD_STORED_LENGTH;
}

function readCodes(type: i32): i32 {
  if (type > DYNAMIC_BLOCK) return BAD_BLOCK_TYPE;
  if (type === FIXED_BLOCK) putFixedLengths(CODE_LENGTHS);
  const outcome = type === FIXED_BLOCK ? GOES_ON : readCodeLengths(CODE_LENGTHS);
  return outcome === GOES_ON ? buildTables(CODE_LENGTHS) : outcome;
}

function readBlockHeader(): i32 {
  if (load<i32>(IS_LAST_BLOCK)) return HAS_ENDED;
  const start = cursor;
  const isLast = takeBits(1);
  const type = takeBits(2);
  const verdict = type === STORED_BLOCK ? readStoredLength() : readCodes(type);
  // Bits that have not arrived prove nothing.
  const outcome = i32(cursor) > inputBits ? NEEDS_INPUT : verdict;
  if (outcome === GOES_ON) {
    store<i32>(IS_LAST_BLOCK, isLast);
    store<i32>(PHASE, type === STORED_BLOCK ? IN_STORED_BYTES : IN_TOKENS);
  } else {
    seek(start);
  }
  return outcome;
}

function copyStoredBytes(): i32 {
  const left = load<i32>(STORED_BYTES_LEFT);
  const arrived = (inputBits - i32(cursor)) >> 3;
  const count = max(min(min(left, arrived), i32(OUTPUT_LIMIT - written)), 0);
  memory.copy(written, PACKED + (cursor >> 3), count);
  setWritten(written + count);
  seek(cursor + (count << 3));
  store<i32>(STORED_BYTES_LEFT, left - count);
  return count === left ? GOES_ON : count === arrived ? NEEDS_INPUT : OUTPUT_IS_FULL;
}

function startStream(): void {
  store<i32>(PHASE, BETWEEN_BLOCKS);
  store<i32>(IS_LAST_BLOCK, 0);
}

/** `oldest` is the address of the window's first byte. */
function readBlocks(oldest: usize): i32 {
  let outcome = GOES_ON;
  while (outcome === GOES_ON) {
    const phase = load<i32>(PHASE);
    if (phase === BETWEEN_BLOCKS) {
      outcome = readBlockHeader();
    } else {
      outcome = phase === IN_TOKENS ? readTokens(oldest, inputBits) : copyStoredBytes();
      if (outcome === GOES_ON) store<i32>(PHASE, BETWEEN_BLOCKS);
    }
  }
  return outcome;
}

/**
 * Decodes PACKED from its bit `firstBit` on, and returns how many bytes it put in INFLATED. Reports the byte and the
 * bit at which it stopped, and why. After a fault, that is where the faulty header or token starts.
 */
export function inflate(packedBytes: i32, firstBit: i32, windowBytes: i32, isNewStream: bool): i32 {
  if (isNewStream) startStream();
  inputBits = packedBytes << 3;
  seek(firstBit);
  setWritten(INFLATED);
  if (load<i32>(PHASE) === IN_TOKENS) buildTables(CODE_LENGTHS);
  const outcome = readBlocks(INFLATED - windowBytes);
  report(cursor >> 3, cursor & 7, outcome);
  return i32(written - INFLATED);
}

/** The first word of a gzip header, without the flags for text, an extra field and a name. */
const USUAL_HEADER: u32 = 0x088b1f;
const HAS_EXTRA_FIELD: u32 = 4 << 24;
const HAS_NAME: u32 = 8 << 24;
const USUAL_FLAGS: u32 = (1 << 24) | HAS_EXTRA_FIELD | HAS_NAME;
const HEADER_BYTES: i32 = 10;
const TRAILER_BYTES: i32 = 8;

/** Decodes the gzip member at the byte `start`, and returns its end. It gives 0 unless the member is whole and sound. */
function readMember(start: i32, packedBytes: i32): i32 {
  const head = load<u32>(start, PACKED);
  if ((head & ~USUAL_FLAGS) !== USUAL_HEADER) return 0;
  let at = start + HEADER_BYTES;
  if (head & HAS_EXTRA_FIELD) at += 2 + load<u16>(at, PACKED);
  if (head & HAS_NAME) while (at < packedBytes && load<u8>(at++, PACKED) !== 0);
  if (at >= packedBytes) return 0;

  const plain = written;
  startStream();
  seek(at << 3);
  if (readBlocks(plain) !== HAS_ENDED) return 0;
  const trailer = i32(cursor + 7) >> 3;
  if (trailer + TRAILER_BYTES > packedBytes) return 0;
  const plainBytes = i32(written - plain);
  const isSound =
    load<u32>(trailer, PACKED) === crc32(plain, plainBytes, 0) && load<i32>(trailer, PACKED + 4) === plainBytes;
  return isSound ? trailer + TRAILER_BYTES : 0;
}

/**
 * Decodes a row of small gzip members, each of which would otherwise cost the host more than its decoding does. It
 * leaves to the host the first one that is unusual, damaged or not all here, or that has no room. Returns how many
 * bytes it put in INFLATED, and reports how many it took.
 */
export function inflateMembers(packedBytes: i32): i32 {
  inputBits = packedBytes << 3;
  setWritten(INFLATED);
  let doneBytes = 0;
  let plainEnd = written;
  for (let end = readMember(0, packedBytes); end > 0; end = readMember(end, packedBytes)) {
    doneBytes = end;
    plainEnd = written;
  }
  report(doneBytes, 0, 0);
  return i32(plainEnd - INFLATED);
}
