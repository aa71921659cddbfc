// Turns a parse into columns, and those into a block's payload (docs/format.md).
import { copyAhead } from '../copy';
import { distanceOf, lengthOf, MATCH_BYTES, MATCHES, matchesEnd, parsedEnd, positionOf } from '../lz/matches';
import { MAX_SEGMENT, PACKED, TEXT } from '../memory';
import { encodeSymbols, finishEncoding, startEncoding } from '../range/encoder';
import { writeVarint } from '../varint';
import { distanceExtraBits, distanceSymbol, lengthExtraBits, lengthSymbol, MIN_LENGTH } from './alphabet';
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

const EXTRA_BITS: usize = memory.data(2 * MAX_SEGMENT, 64);
let extraBytes: i32 = 0;

// @inline
function append(index: i32, symbol: i32): void {
  store<u8>(column(index) + sizeOf(index), symbol);
  setSize(index, sizeOf(index) + 1);
}

// @inline
function putLiterals(start: i32, from: i32, to: i32, dealsLiterals: bool): void {
  if (dealsLiterals) {
    for (let at = from; at < to; at++) append(LITERALS + ((at - start) & 1), load<u8>(at, TEXT));
  } else {
    copyAhead(column(LITERALS) + sizeOf(LITERALS), TEXT + from, to - from);
    setSize(LITERALS, sizeOf(LITERALS) + to - from);
  }
}

/** The parse begins at position `start`. */
export function fillColumns(start: i32, dealsLiterals: bool): void {
  for (let index = 0; index < COLUMN_COUNT; index++) setSize(index, 0);
  memory.fill(column(FLAGS), 0, ((parsedEnd - start) >> 3) + 1);
  let at = start;
  let token = 0;
  let latest = 1;
  let second = 2;
  let third = 3;
  let out = EXTRA_BITS;
  let pending: u64 = 0;
  let pendingBits = 0;
  for (let match = MATCHES; match < matchesEnd; match += MATCH_BYTES, token++) {
    const length = lengthOf(match);
    const distance = distanceOf(match);
    putLiterals(start, at, positionOf(match), dealsLiterals);
    token += positionOf(match) - at;
    at = positionOf(match) + length;
    store<u8>(column(FLAGS) + (token >> 3), i32(load<u8>(column(FLAGS) + (token >> 3))) | (1 << (token & 7)));

    const fresh = distanceSymbol(distance);
    const symbol = select(0, select(1, select(2, fresh, distance === third), distance === second), distance === latest);
    third = select(second, third, symbol >= 2);
    second = select(latest, second, symbol >= 1);
    latest = distance;
    append(LENGTHS, lengthSymbol(length));
    append(DISTANCES + i32(length >= LONG_MATCH), symbol);

    const lengthBits = lengthExtraBits(length);
    const distanceBits = select(distanceExtraBits(distance), 0, symbol === fresh);
    const lengthRest = (length - MIN_LENGTH) & ((1 << lengthBits) - 1);
    const distanceRest = ((distance - 1) >> 2) & ((1 << distanceBits) - 1);
    pending |= u64((distanceRest << lengthBits) | lengthRest) << pendingBits;
    pendingBits += lengthBits + distanceBits;
    store<u64>(out, pending);
    out += pendingBits >> 3;
    pending >>= pendingBits & ~7;
    pendingBits &= 7;
  }
  putLiterals(start, at, parsedEnd, dealsLiterals);
  sizeFlags();
  extraBytes = i32(out - EXTRA_BITS) + i32(pendingBits > 0);
}

/** Codes the columns with the models in place, and returns the payload's size. */
export function writeLzRangePayload(lanes: i32): i32 {
  let out = PACKED;
  for (let index = FLAGS + 1; index < COLUMN_COUNT - 1; index++) out = writeVarint(out, sizeOf(index));
  out = writeVarint(out, extraBytes);
  memory.copy(out, EXTRA_BITS, extraBytes);
  startEncoding(lanes, symbolCount());
  for (let index = 0; index < COLUMN_COUNT; index++) encodeSymbols(index, column(index), sizeOf(index));
  return i32(finishEncoding(out + extraBytes) - PACKED);
}
