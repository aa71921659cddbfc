// The classic triples: a cell's index, a length and a byte.
import { fieldOf, loadBits, peekBits } from '../bit-reader';
import { finishBits, putBits, startBits } from '../bit-writer';
import { copyMatch } from '../copy';
import { source } from '../lz/chain-walk';
import {
  closeParse,
  distanceOf,
  lengthOf,
  MATCH_BYTES,
  MATCHES,
  matchesEnd,
  parsedEnd,
  positionOf,
  putMatch,
} from '../lz/matches';
import { beginOrResumeMatches, endOrPauseMatches, mustPause } from '../lz/pause';
import { bitsFor, maxDistance, maxLength, textEnd } from '../lz/rules';
import { longestMatch } from '../lz/search';
import { START, TEXT } from '../memory';
import { BAD_LENGTH, report } from './status';

/** Lists every token as a match, the empty ones too. Each leaves one byte of the text for itself. */
export function parseTriples(stop: i32): i32 {
  beginOrResumeMatches();
  let match = matchesEnd;
  let position = parsedEnd;
  for (; position < stop && !mustPause(); match += MATCH_BYTES) {
    const length = longestMatch(position, min(maxLength, textEnd - position - 1));
    putMatch(match, position, length, select(position - source, maxDistance, length > 0));
    position += length + 1;
  }
  closeParse(match, position);
  return endOrPauseMatches(stop);
}

export function writeLz77(_heldBytes: i32, carry: i32, _position: i32): i32 {
  const cellBits = bitsFor(maxDistance);
  const lengthBits = bitsFor(maxLength + 1);
  startBits(carry);
  for (let match = MATCHES; match < matchesEnd; match += MATCH_BYTES) {
    const length = lengthOf(match);
    putBits(maxDistance - distanceOf(match), cellBits);
    putBits((length << 8) | load<u8>(positionOf(match) + length, TEXT), lengthBits + 8);
  }
  return finishBits();
}

export function readLz77(packedBytes: i32, carry: i32, _position: i32, wanted: i32, _limit: i32): i32 {
  const window = maxDistance;
  const cellBits = bitsFor(window);
  const lengthBits = bitsFor(maxLength + 1);
  const tokenBits = cellBits + lengthBits + 8;
  const lastBit = packedBytes * 8 - tokenBits;
  let bit = carry;
  let out = TEXT + START;
  let fault = 0;
  loadBits(packedBytes);
  for (const enough = out + wanted; out < enough && bit <= lastBit; bit += tokenBits) {
    const word = peekBits(bit);
    const length = fieldOf(word, cellBits, lengthBits);
    if (length > maxLength) {
      fault = BAD_LENGTH;
      break;
    }
    copyMatch(out, window - fieldOf(word, 0, cellBits), length);
    store<u8>(out + length, fieldOf(word, cellBits + lengthBits, 8));
    out += length + 1;
  }
  report(bit >> 3, bit & 7, fault);
  return i32(out - TEXT) - START;
}
