// Decodes a payload in flat passes: the columns, the numbers that their symbols stand for, and the copies.
// The lengths are added up before anything is copied, so the last pass need only check distances.
import { copyAhead, copyMatch, copyShortMatch, SHORT_MATCH } from '../copy';
import { copyFarMatch } from '../far';
import { bitsAt, cursor, seek, takeBits, takeNumber, takePadding } from '../huffman/bits-in';
import { distanceSymbol, MIN_LENGTH, REPEATS } from '../lz-range/alphabet';
import { MAX_SEGMENT } from '../memory';
import {
  COUNT_ORDER,
  COUNT_SYMBOLS,
  DEALT,
  DISTANCE_BASES,
  DISTANCE_BITS,
  DISTANCE_CODE,
  DISTANCE_MASKS,
  FORM_BITS,
  LENGTH_CODE,
  LITERAL_CODE,
  PLAIN_BITS,
  PLAIN_COUNTS,
  PLANES,
  RUN_CODE,
} from './alphabet';
import { readColumn } from './column-reader';
import { DISTANCES, LENGTHS, LITERAL_BYTES, PLANE_BYTES, planeSize, RUNS, SYMBOLS } from './columns';

/** More than any block's counts add up to. */
const TOO_MANY: i32 = 2 * MAX_SEGMENT;

/** Reads a column of runs or lengths with its extra bits. Returns their sum, or TOO_MANY if they are malformed. */
function readCounts(kind: i32, to: usize, matches: i32, endBit: u32): i32 {
  if (!readColumn(kind, SYMBOLS, matches, endBit)) return TOO_MANY;
  v128.store(matches, i8x16.splat(0), SYMBOLS);
  const lastPlain = i8x16.splat(i8(PLAIN_COUNTS - 1));
  let sums = i32x4.splat(0);
  let sum = 0;
  for (let group = 0; group < matches; group += 64) {
    let longOnes: u64 = 0;
    for (let at = group; at < min(group + 64, matches); at += 16) {
      const symbols = v128.load(at, SYMBOLS);
      v128.store(to + 2 * at, i16x8.extend_low_i8x16_u(symbols));
      v128.store(to + 2 * at, i16x8.extend_high_i8x16_u(symbols), 16);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(symbols)));
      longOnes |= u64(i8x16.bitmask(i8x16.gt_u(symbols, lastPlain))) << at;
    }
    for (; longOnes !== 0; longOnes &= longOnes - 1) {
      const at = group + i32(ctz(longOnes));
      const symbol = i32(load<u8>(at, SYMBOLS));
      const extraBits = ((symbol - PLAIN_COUNTS) >> 2) + PLAIN_BITS - 2;
      const count = ((4 + (symbol & 3)) << extraBits) + takeBits(extraBits);
      store<u16>(to + 2 * at, count);
      sum += count - symbol;
      if (symbol >= COUNT_SYMBOLS || sum > MAX_SEGMENT) return TOO_MANY;
    }
  }
  sums = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return sum + i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
}

// @inline
function distanceOf(slot: usize, bits: u64): i32 {
  return load<i32>(slot, DISTANCE_BASES) + ((i32(bits) << 2) & load<i32>(slot, DISTANCE_MASKS));
}

/** For a column that repeats only the latest distance. It takes two symbols from each read. */
function expandDistances(matches: i32): void {
  let bit = cursor;
  let latest = 1;
  for (let at = 0; at < matches; at += 2) {
    const bits = bitsAt(bit);
    const first = usize(load<u8>(at, SYMBOLS)) << 2;
    const second = usize(load<u8>(at, SYMBOLS + 1)) << 2;
    const firstBits = load<u32>(first, DISTANCE_BITS);
    latest = select(distanceOf(first, bits), latest, first);
    store<i32>(at << 2, latest, DISTANCES);
    latest = select(distanceOf(second, bits >> firstBits), latest, second);
    store<i32>(at << 2, latest, DISTANCES + 4);
    bit += firstBits + load<u32>(second, DISTANCE_BITS);
  }
  seek(bit);
}

/** For each lane of a vector, the swizzle that moves it to the front. */
const TO_FRONT: usize = memory.data<u8>(
  [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0, 0, 0, 0, 4, 5, 6, 7, 0, 1, 2, 3, 8, 9, 10, 11, 0, 0, 0, 0, 8, 9, 10, 11, 0,
    1, 2, 3, 4, 5, 6, 7, 0, 0, 0, 0, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7, 0, 0, 0, 0,
  ],
  16,
);

/** For any column. A vector holds the three latest distances, and a new one behind them. */
function expandDistancesWithRepeats(matches: i32): void {
  let bit = cursor;
  let latest = i32x4(1, 2, 3, 0);
  for (let at = 0; at < matches; at++) {
    const slot = usize(load<u8>(at, SYMBOLS)) << 2;
    const order = v128.load(min<usize>(slot, 4 * REPEATS) << 2, TO_FRONT);
    latest = i8x16.swizzle(i32x4.replace_lane(latest, 3, distanceOf(slot, bitsAt(bit))), order);
    v128.store32_lane(at << 2, latest, 0, DISTANCES);
    bit += load<u32>(slot, DISTANCE_BITS);
  }
  seek(bit);
}

/** False if the column is malformed, or has a distance beyond the window. */
function readDistances(matches: i32, windowSize: i32, endBit: u32): bool {
  if (!readColumn(DISTANCE_CODE, SYMBOLS, matches, endBit)) return false;
  v128.store(matches, i8x16.splat(0), SYMBOLS);
  const one = i8x16.splat(1);
  let greatest = i8x16.splat(0);
  // Symbol 0 wraps around, so this is the least of the others, less 1.
  let least = i8x16.splat(-1);
  for (let at = 0; at < matches; at += 16) {
    greatest = i8x16.max_u(greatest, v128.load(at, SYMBOLS));
    least = i8x16.min_u(least, i8x16.sub(v128.load(at, SYMBOLS), one));
  }
  // The window is a power of two, so its size is the greatest distance of its symbol.
  if (v128.any_true(i8x16.gt_u(greatest, i8x16.splat(i8(distanceSymbol(windowSize)))))) return false;
  if (v128.any_true(i8x16.lt_u(least, i8x16.splat(i8(REPEATS - 1))))) expandDistancesWithRepeats(matches);
  else expandDistances(matches);
  return cursor <= endBit;
}

// @inline
function zipLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function readLiterals(literals: i32, endBit: u32): bool {
  const isDealt = literals > 0 && (i32(bitsAt(cursor)) & ((1 << FORM_BITS) - 1)) === DEALT;
  if (!isDealt) return readColumn(LITERAL_CODE, LITERAL_BYTES, literals, endBit);
  seek(cursor + FORM_BITS);
  for (let plane = 0; plane < PLANES; plane++) {
    if (!readColumn(LITERAL_CODE, SYMBOLS + plane * PLANE_BYTES, planeSize(literals, plane), endBit)) return false;
  }
  for (let at = 0; at < planeSize(literals, 0); at += 4) {
    const evens = zipLow(v128.load(at, SYMBOLS), v128.load(at, SYMBOLS + 2 * PLANE_BYTES));
    const odds = zipLow(v128.load(at, SYMBOLS + PLANE_BYTES), v128.load(at, SYMBOLS + 3 * PLANE_BYTES));
    v128.store(at << 2, zipLow(evens, odds), LITERAL_BYTES);
  }
  return true;
}

/** Completes a match that is long or overlaps its output. Steps of 64 bytes leave fewer loop ends to mispredict. */
// @inline
function finishMatch(out: usize, distance: i32, length: i32): void {
  if (distance < SHORT_MATCH) {
    copyMatch(out, distance, length);
    return;
  }
  let to = out + SHORT_MATCH;
  do {
    copyShortMatch(to, distance);
    copyShortMatch(to + SHORT_MATCH, distance);
    to += 2 * SHORT_MATCH;
  } while (to < out + length);
}

/** Where the copying stands. A call in its loop would keep these in memory throughout, so the loop stops for one instead. */
let nextOut: usize = 0;
let nextLiteral: usize = 0;
let nextEntry: i32 = 0;

/**
 * Goes on until the entry `end`, or until after the run of a match that starts before `oldest`. Most runs fit in
 * one vector and most matches in two, so that much is copied before looking.
 */
// @inline
function copyNearTokens(end: i32, oldest: usize): void {
  let out = nextOut;
  let literal = nextLiteral;
  let at = nextEntry;
  for (; at < end; at += 2) {
    const run = i32(load<u16>(at, RUNS));
    v128.store(out, v128.load(literal));
    if (run > 16) copyAhead(out, literal, run);
    out += run;
    literal += run;
    const length = i32(load<u16>(at, LENGTHS)) + MIN_LENGTH;
    const distance = load<i32>(at << 1, DISTANCES);
    if (isize(out - distance) < isize(oldest)) break;
    copyShortMatch(out, distance);
    if (((SHORT_MATCH - length) | (distance - length)) < 0) finishMatch(out, distance, length);
    out += length;
  }
  nextOut = out;
  nextLiteral = literal;
  nextEntry = at;
}

function copyTokens(start: usize, end: usize, oldest: usize, matches: i32): bool {
  nextOut = start;
  nextLiteral = LITERAL_BYTES;
  for (nextEntry = 0; ; nextEntry += 2) {
    copyNearTokens(2 * matches, oldest);
    if (nextEntry === 2 * matches) break;
    const length = i32(load<u16>(nextEntry, LENGTHS)) + MIN_LENGTH;
    if (!copyFarMatch(nextOut, load<i32>(nextEntry << 1, DISTANCES), length, oldest)) return false;
    nextOut += length;
  }
  memory.copy(nextOut, nextLiteral, end - nextOut);
  return true;
}

/** Decodes PACKED to the address `start`, after history that reaches back to `oldest`. False if it is not valid. */
export function readLzHuffmanPayload(
  packedBytes: i32,
  plainBytes: i32,
  windowSize: i32,
  start: usize,
  oldest: usize,
): bool {
  const endBit = 8 * packedBytes;
  seek(0);
  const matches = takeNumber(COUNT_ORDER);
  if (matches * MIN_LENGTH > plainBytes) return false;
  const literals = plainBytes - matches * MIN_LENGTH - readCounts(LENGTH_CODE, LENGTHS, matches, endBit);
  return (
    literals >= 0 &&
    readCounts(RUN_CODE, RUNS, matches, endBit) <= literals &&
    readDistances(matches, windowSize, endBit) &&
    readLiterals(literals, endBit) &&
    takePadding() &&
    cursor === endBit &&
    copyTokens(start, start + plainBytes, oldest, matches)
  );
}
