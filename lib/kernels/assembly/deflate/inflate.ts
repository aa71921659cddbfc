// Decodes the blocks of RFC 1951, as far as the input or the room for output goes. It stops only between tokens and
// headers, so all that a stream must keep for the next call is its window, its unread bytes and INFLATE_STATE.
import { PACKED } from '../memory';
import { report } from '../tokens/status';
import { ALL_SLOTS, DYNAMIC_BLOCK, FIXED_BLOCK, putFixedLengths, STORED_BLOCK } from './alphabet';
import { buildTables } from './decode-tables';
import { readCodeLengths } from './header-reader';
import {
  BAD_BLOCK_TYPE,
  BAD_CODE_LENGTHS,
  BAD_STORED_LENGTH,
  bitsRead,
  GOES_ON,
  HAS_ENDED,
  inputBits,
  NEEDS_INPUT,
  OUTPUT_IS_FULL,
  openInput,
  seek,
  takeBits,
  unlessStarved,
} from './input';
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

function readStoredLength(): i32 {
  seek((bitsRead + 7) & ~7);
  const length = takeBits(16);
  store<i32>(STORED_BYTES_LEFT, length);
  return (length ^ takeBits(16)) === 0xffff ? GOES_ON : BAD_STORED_LENGTH;
}

function readCodes(type: i32): i32 {
  if (type === FIXED_BLOCK) putFixedLengths(CODE_LENGTHS);
  else if (type !== DYNAMIC_BLOCK) return BAD_BLOCK_TYPE;
  else if (!readCodeLengths(CODE_LENGTHS)) return BAD_CODE_LENGTHS;
  return buildTables(CODE_LENGTHS) ? GOES_ON : BAD_CODE_LENGTHS;
}

function readBlockHeader(): i32 {
  if (load<i32>(IS_LAST_BLOCK)) return HAS_ENDED;
  const start = bitsRead;
  const isLast = takeBits(1);
  const type = takeBits(2);
  const outcome = unlessStarved(type === STORED_BLOCK ? readStoredLength() : readCodes(type));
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
  const arrived = (inputBits - bitsRead) >> 3;
  const count = max(min(min(left, arrived), i32(OUTPUT_LIMIT - written)), 0);
  memory.copy(written, PACKED + (bitsRead >> 3), count);
  setWritten(written + count);
  seek(bitsRead + (count << 3));
  store<i32>(STORED_BYTES_LEFT, left - count);
  return count === left ? GOES_ON : count === arrived ? NEEDS_INPUT : OUTPUT_IS_FULL;
}

/**
 * Decodes PACKED from its bit `firstBit` on, and returns how many bytes it put in INFLATED. Reports the byte and the
 * bit at which it stopped, and why. After a fault, that is where the faulty header or token starts.
 */
export function inflate(packedBytes: i32, firstBit: i32, windowBytes: i32, isNewStream: bool): i32 {
  if (isNewStream) {
    store<i32>(PHASE, BETWEEN_BLOCKS);
    store<i32>(IS_LAST_BLOCK, 0);
  }
  openInput(packedBytes);
  seek(firstBit);
  setWritten(INFLATED);
  if (load<i32>(PHASE) === IN_TOKENS) buildTables(CODE_LENGTHS);
  let outcome = GOES_ON;
  while (outcome === GOES_ON) {
    const phase = load<i32>(PHASE);
    if (phase === BETWEEN_BLOCKS) {
      outcome = readBlockHeader();
    } else {
      outcome = phase === IN_TOKENS ? readTokens(INFLATED - windowBytes) : copyStoredBytes();
      if (outcome === GOES_ON) store<i32>(PHASE, BETWEEN_BLOCKS);
    }
  }
  report(bitsRead >> 3, bitsRead & 7, outcome);
  return i32(written - INFLATED);
}
