// The circuit's own tokens: 0 and a byte, or 1, a cell's index and a length.
import { fieldOf, loadBits, peekBits } from '../bit-reader';
import { finishBits, putBits, startBits } from '../bit-writer';
import { copyMatch } from '../copy';
import { distanceOf, lengthOf, MATCH_BYTES, MATCHES, matchesEnd, parsedEnd, positionOf } from '../lz/matches';
import { bitsFor, maxDistance, maxLength, minLength } from '../lz/rules';
import { START, TEXT } from '../memory';
import { stopReading } from '../token-reader';

// @inline
function putLiterals(from: i32, to: i32): void {
  for (let position = from; position < to; position++) putBits(load<u8>(position, TEXT), 9);
}

export function writeLzssTokens(usedBits: i32): i32 {
  const cellBits = bitsFor(maxDistance);
  const lengthBits = bitsFor(maxLength);
  let position = START;
  startBits(usedBits);
  for (let match = MATCHES; match < matchesEnd; match += MATCH_BYTES) {
    putLiterals(position, positionOf(match));
    const flaggedCell = (1 << cellBits) | (maxDistance - distanceOf(match));
    const length = lengthOf(match);
    putBits((flaggedCell << lengthBits) | (length & ((1 << lengthBits) - 1)), 1 + cellBits + lengthBits);
    position = positionOf(match) + length;
  }
  putLiterals(position, parsedEnd);
  return finishBits();
}

/** Decodes whole tokens until it has `wanted` bytes or more. */
export function readLzssTokens(firstBit: i32, packedBytes: i32, wanted: i32): i32 {
  const cellBits = bitsFor(maxDistance);
  const lengthBits = bitsFor(maxLength);
  const matchBits = 1 + cellBits + lengthBits;
  const endBit = packedBytes * 8;
  let bit = firstBit;
  let out = TEXT + START;
  let isBad = false;
  loadBits(packedBytes);
  for (const enough = out + wanted; out < enough; ) {
    const word = peekBits(bit);
    if (i64(word) >= 0) {
      if (bit + 9 > endBit) break;
      store<u8>(out++, fieldOf(word, 1, 8));
      bit += 9;
      continue;
    }
    if (bit + matchBits > endBit) break;
    const length = ((fieldOf(word, 1 + cellBits, lengthBits) - 1) & ((1 << lengthBits) - 1)) + 1;
    isBad = u32(length - minLength) > u32(maxLength - minLength);
    if (isBad) break;
    copyMatch(out, maxDistance - fieldOf(word, 1, cellBits), length);
    out += length;
    bit += matchBits;
  }
  stopReading(bit, isBad);
  return i32(out - TEXT) - START;
}
