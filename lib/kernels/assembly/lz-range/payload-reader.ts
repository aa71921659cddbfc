// Decodes a block's payload (docs/format.md) from PACKED: first all its columns, then their tokens.
import { copyAhead, copyMatch } from '../copy';
import { copyFarMatch } from '../far/history';
import { maxDistance, maxLength } from '../lz/rules';
import { PACKED } from '../memory';
import { decodeSymbols, finishDecoding, startDecoding } from '../range/decoder';
import { readVarint, varint } from '../varint';
import { DISTANCE_TABLE, LENGTH_TABLE, MIN_LENGTH, REPEATS } from './alphabet';
import {
  COLUMN_COUNT,
  column,
  DISTANCES,
  FLAGS,
  LENGTHS,
  LITERALS,
  LONG_MATCH,
  setSize,
  sizeFlags,
  sizeOf,
  symbolCount,
} from './columns';

/** The next symbol of each column that is read out of step with the tokens. */
const CURSORS: usize = memory.data(4 * COLUMN_COUNT, 4);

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
    store<usize>(index << 2, column(index), CURSORS);
  }
  store<u64>(column(FLAGS) + sizeOf(FLAGS), 0);
  return finishDecoding();
}

// @inline
function next(index: i32, symbols: i32): usize {
  const cursor = load<usize>(index << 2, CURSORS);
  store<usize>(index << 2, cursor + symbols, CURSORS);
  return cursor;
}

// @inline
function copyLiterals(start: usize, out: usize, literals: i32, areDealt: bool): void {
  if (!areDealt) {
    copyAhead(out, next(LITERALS, literals), literals);
    return;
  }
  const parity = i32(out - start) & 1;
  let first = next(LITERALS + parity, (literals + 1) >> 1);
  let second = next(LITERALS + 1 - parity, literals >> 1);
  for (let done = 0; done < literals; done += 16, first += 8, second += 8) {
    const a = v128.load(first);
    const b = v128.load(second);
    v128.store(out + done, i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
  }
}

/**
 * Returns whether the payload holds exactly `plainBytes` bytes. No cursor can move further than the
 * output does, so all stay in their buffers, and whether each ended in its place is asked at the end.
 */
export function readLzRangePayload(packedBytes: i32, plainBytes: i32, lanes: i32, start: usize, oldest: usize): bool {
  if (!readColumns(packedBytes, plainBytes, lanes)) return false;
  const areDealt = sizeOf(LITERALS + 1) > 0;
  const end = start + plainBytes;
  let out = start;
  let lengths = column(LENGTHS);
  let bit = i32(extraBits) << 3;
  let latest = 1;
  let second = 2;
  let third = 3;
  let token = 0;
  for (let word = column(FLAGS), last = word + sizeOf(FLAGS); word < last; word += 8, token -= 64) {
    for (let flags = load<u64>(word); flags !== 0; flags &= flags - 1) {
      const literals = i32(ctz(flags)) - token;
      token += literals + 1;
      let extra = load<u64>(bit >> 3) >> (bit & 7);
      const lengthCode = load<i32>(i32(load<u8>(lengths++)) << 2, LENGTH_TABLE);
      const length = (lengthCode >> 5) + (i32(extra) & ((1 << lengthCode) - 1));
      extra >>= lengthCode & 31;

      const symbol = i32(load<u8>(next(DISTANCES + i32(length >= LONG_MATCH), 1)));
      const distanceCode = load<i32>(symbol << 2, DISTANCE_TABLE);
      const fresh = (distanceCode >> 5) + ((i32(extra) & ((1 << distanceCode) - 1)) << 2);
      const distance = select(
        fresh,
        select(third, select(second, latest, symbol === 1), symbol === 2),
        symbol >= REPEATS,
      );
      bit += (lengthCode & 31) + (distanceCode & 31);
      third = select(second, third, symbol >= 2);
      second = select(latest, second, symbol >= 1);
      latest = distance;

      if (literals + length > i32(end - out) || length > maxLength || distance > maxDistance) return false;
      copyLiterals(start, out, literals, areDealt);
      out += literals;
      if (distance <= i32(out - oldest)) copyMatch(out, distance, length);
      else if (!copyFarMatch(out, distance, length, oldest)) return false;
      out += length;
    }
  }
  copyLiterals(start, out, i32(end - out), areDealt);
  store<usize>(LENGTHS << 2, lengths, CURSORS);
  for (let index = FLAGS + 1; index < COLUMN_COUNT; index++) {
    if (next(index, 0) !== column(index) + sizeOf(index)) return false;
  }
  return usize((bit + 7) >> 3) === extraBits + extraBytes;
}
