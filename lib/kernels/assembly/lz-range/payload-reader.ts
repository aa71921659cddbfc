// Decodes a block's payload (docs/format.md) from PACKED: first its columns, then its matches, then its bytes.
import { copyAhead, copyMatch, copyShortMatch, SHORT_MATCH } from '../copy';
import { copyFarMatch } from '../far';
import { PACKED } from '../memory';
import { decodeSymbols, finishDecoding, startDecoding } from '../range/decoder';
import { readVarint, varint } from '../varint';
import { MIN_LENGTH } from './alphabet';
import {
  COLUMN_COUNT,
  column,
  columnEnd,
  DISTANCES,
  FLAGS,
  LENGTHS,
  LITERALS,
  setSize,
  sizeFlags,
  sizeOf,
  symbolCount,
} from './columns';
import { listMatches, MATCH_DISTANCES, MATCH_LENGTHS, MATCH_TOKENS } from './match-list';

/** The next of the dealt literals, at even offsets and at odd ones. */
const CURSORS: usize = memory.data(8, 4);

let extraBits: usize = 0;
let extraBytes: i32 = 0;

function readColumns(packedBytes: i32, plainBytes: i32, lanes: i32): bool {
  let at = PACKED;
  for (let index = FLAGS + 1; index < COLUMN_COUNT - 1; index++) {
    at = readVarint(at);
    setSize(index, varint);
  }
  extraBits = readVarint(at);
  extraBytes = varint;
  setSize(DISTANCES + 1, sizeOf(LENGTHS) - sizeOf(DISTANCES));
  sizeFlags();
  const digitBytes = packedBytes - i32(extraBits - PACKED) - extraBytes;
  const leastBytes = sizeOf(LITERALS) + sizeOf(LITERALS + 1) + MIN_LENGTH * sizeOf(LENGTHS);
  if (digitBytes < 0 || sizeOf(DISTANCES + 1) < 0 || leastBytes > plainBytes || leastBytes === 0) return false;

  startDecoding(lanes, symbolCount(), extraBits + extraBytes, digitBytes);
  for (let index = 0; index < COLUMN_COUNT; index++) {
    if (!decodeSymbols(index, column(index), sizeOf(index))) return false;
  }
  return finishDecoding();
}

// @inline
function nextLiterals(parity: i32, count: i32): usize {
  const cursor = load<usize>(parity << 2, CURSORS);
  store<usize>(parity << 2, cursor + count, CURSORS);
  return cursor;
}

// @inline
function dealLiterals(start: usize, out: usize, literals: i32): void {
  const parity = i32(out - start) & 1;
  let first = nextLiterals(parity, (literals + 1) >> 1);
  let second = nextLiterals(1 - parity, literals >> 1);
  for (let done = 0; done < literals; done += 16, first += 8, second += 8) {
    const a = v128.load(first);
    const b = v128.load(second);
    v128.store(out + done, i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
  }
}

/** Copies the literals and the matches. No cursor can move further than the output does, so all stay in their buffers. */
function copyTokens(start: usize, end: usize, oldest: usize, areDealt: bool): bool {
  let out = start;
  let literalsAt = column(LITERALS);
  for (let match = 0, last = sizeOf(LENGTHS) << 2; match < last; match += 4) {
    const literals = load<i32>(match, MATCH_TOKENS) - load<i32>(match, MATCH_TOKENS - 4) - 1;
    const length = load<i32>(match, MATCH_LENGTHS);
    const distance = load<i32>(match, MATCH_DISTANCES);
    if (literals + length > i32(end - out)) return false;
    if (areDealt) dealLiterals(start, out, literals);
    else copyAhead(out, literalsAt, literals);
    literalsAt += literals;
    out += literals;
    if (distance > i32(out - oldest)) {
      if (!copyFarMatch(out, distance, length, oldest)) return false;
    } else if (length <= min(distance, SHORT_MATCH)) copyShortMatch(out, distance);
    else copyMatch(out, distance, length);
    out += length;
  }
  const literals = i32(end - out);
  if (!areDealt) {
    memory.copy(out, literalsAt, literals);
    return literalsAt + literals === columnEnd(LITERALS);
  }
  dealLiterals(start, out, literals);
  return nextLiterals(0, 0) === columnEnd(LITERALS) && nextLiterals(1, 0) === columnEnd(LITERALS + 1);
}

/** Returns whether the payload holds exactly `plainBytes` bytes. They go to `start`, and history is resident from `oldest` on. */
export function readLzRangePayload(packedBytes: i32, plainBytes: i32, lanes: i32, start: usize, oldest: usize): bool {
  if (!readColumns(packedBytes, plainBytes, lanes) || !listMatches(extraBits, extraBytes)) return false;
  store<usize>(CURSORS, column(LITERALS));
  store<usize>(CURSORS, column(LITERALS + 1), 4);
  return copyTokens(start, start + plainBytes, oldest, sizeOf(LITERALS + 1) > 0);
}
