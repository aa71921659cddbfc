// Writes a parse as a payload (docs/format.md).

import { cursor, putBits, putNumber, putPadding, seek } from '../huffman/bits-out';
import { maxDistance, textEnd } from '../lz/rules';
import { distanceSymbol } from '../lz-range/alphabet';
import { PACKED } from '../memory';
import {
  COUNT_ORDER,
  COUNT_SYMBOLS,
  countExtraBits,
  DEALT,
  DISTANCE_BITS,
  DISTANCE_CODE,
  DISTANCE_MASKS,
  FORM_BITS,
  LENGTH_CODE,
  LITERAL_CODE,
  PLANES,
  RUN_CODE,
} from './alphabet';
import { writeColumn } from './column-writer';
import { DISTANCES, LENGTHS, LITERAL_BYTES, PLANE_BYTES, planeSize, RUNS, SYMBOLS } from './columns';
import { trimMatches } from './revisions';
import { prefersLiterals, SURE_LENGTH, wantsPlanes } from './survey';
import {
  LONG_COUNTS,
  literalCount,
  markOlderRepeats,
  matchCount,
  splitParse,
  symbolizeCounts,
  symbolizeDistances,
} from './symbols';

/** A block from this size on is written for quick decoding, and a shorter one for every bit. */
const LONG_BLOCK: i32 = 8192;

function writeCounts(kind: i32, counts: usize, isLongBlock: bool): void {
  const longEnd = symbolizeCounts(counts);
  writeColumn(kind, SYMBOLS, matchCount, COUNT_SYMBOLS, isLongBlock);
  for (let at = LONG_COUNTS; at < longEnd; at += 2) {
    const count = i32(load<u16>(at));
    const extraBits = countExtraBits(count);
    putBits(count & ((1 << extraBits) - 1), extraBits);
  }
}

// @inline
function extraOf(at: i32, slot: usize): u64 {
  return u32((load<i32>(at << 2, DISTANCES) - 1) & load<i32>(slot, DISTANCE_MASKS));
}

function writeDistanceBits(): void {
  let out = cursor >> 3;
  let count = cursor & 7;
  let pending = u64(load<u8>(out, PACKED));
  // Symbol 0 has no extra bits, so it makes up the last pair.
  store<u8>(matchCount, 0, SYMBOLS);
  for (let at = 0, matches = matchCount; at < matches; at += 2) {
    const first = usize(load<u8>(at, SYMBOLS)) << 2;
    const second = usize(load<u8>(at, SYMBOLS + 1)) << 2;
    const firstBits = load<u32>(first, DISTANCE_BITS);
    pending |= ((extraOf(at, first) | (extraOf(at + 1, second) << firstBits)) >> 2) << count;
    count += firstBits + load<u32>(second, DISTANCE_BITS);
    store<u64>(out, pending, PACKED);
    out += count >> 3;
    pending >>= count & 56;
    count &= 7;
  }
  seek((out << 3) + count);
}

function writePlanes(isLongBlock: bool): void {
  putBits(DEALT, FORM_BITS);
  for (let at = 0; at < planeSize(literalCount, 0); at += 4) {
    const bytes = v128.load(at << 2, LITERAL_BYTES);
    const dealt = i8x16.shuffle(bytes, bytes, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
    v128.store32_lane(at, dealt, 0, SYMBOLS);
    v128.store32_lane(at, dealt, 1, SYMBOLS + PLANE_BYTES);
    v128.store32_lane(at, dealt, 2, SYMBOLS + 2 * PLANE_BYTES);
    v128.store32_lane(at, dealt, 3, SYMBOLS + 3 * PLANE_BYTES);
  }
  for (let plane = 0; plane < PLANES; plane++) {
    writeColumn(LITERAL_CODE, SYMBOLS + plane * PLANE_BYTES, planeSize(literalCount, plane), 256, isLongBlock);
  }
}

function writeColumns(isLongBlock: bool, hasPlanes: bool, hasOlderRepeats: bool): i32 {
  seek(0);
  putNumber(matchCount, COUNT_ORDER);
  writeCounts(LENGTH_CODE, LENGTHS, isLongBlock);
  writeCounts(RUN_CODE, RUNS, isLongBlock);
  symbolizeDistances();
  if (hasOlderRepeats) markOlderRepeats();
  // The three symbols after the reach's own may stand for distances below it.
  writeColumn(DISTANCE_CODE, SYMBOLS, matchCount, distanceSymbol(maxDistance) + 4, isLongBlock);
  writeDistanceBits();
  if (hasPlanes) writePlanes(isLongBlock);
  else writeColumn(LITERAL_CODE, LITERAL_BYTES, literalCount, 256, isLongBlock);
  putPadding();
  return cursor >> 3;
}

/** Writes the parse that begins at position `start` into PACKED, and returns the payload's size. */
export function writeLzHuffmanPayload(start: i32, usesOlderRepeats: bool): i32 {
  const isLongBlock = textEnd - start >= LONG_BLOCK;
  if (prefersLiterals(start)) trimMatches(SURE_LENGTH, 1);
  splitParse(start);
  const hasPlanes = wantsPlanes(start);
  if (hasPlanes) {
    // With lengths that are multiples of four, a literal's plane follows from its offset in the block.
    trimMatches(2 * PLANES, PLANES);
    splitParse(start);
  }
  return writeColumns(isLongBlock, hasPlanes, usesOlderRepeats || !isLongBlock);
}
