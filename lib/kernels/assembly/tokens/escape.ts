// Escape-coded LZ. A literal stands for itself, so runs of them move 16 at a time. `position` is not
// needed, and carries the escape byte instead.
import { copyAhead } from '../copy';
import { commonLength } from '../lz/compare';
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
import { buildOldestIndex, later, oldest } from '../lz/oldest-index';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { LONG_GRAMS } from '../lz/search';
import { PACKED, START, TEXT } from '../memory';
import { BAD_DISTANCE, BAD_LENGTH, OVERRUN, report } from './status';

const MIN_LENGTH: i32 = 4;
const LANE_NUMBERS: usize = memory.data<i32>([0, 1, 2, 3], 16);

/** The longest match that is no longer than its distance, and of those the nearest. */
export function parseEscape(stop: i32): i32 {
  buildOldestIndex(LONG_GRAMS, MIN_LENGTH);
  const laneNumbers = v128.load(LANE_NUMBERS);
  const searchEnd = min(stop, textEnd - MIN_LENGTH + 1);
  let match = MATCHES;
  let position = START;
  while (position < searchEnd) {
    // A gram that is new in its window is its own oldest occurrence.
    const firsts = v128.load(position << 2, LONG_GRAMS);
    const seen = i32x4.bitmask(i32x4.ne(firsts, i32x4.add(i32x4.splat(position), laneNumbers)));
    position = min(position + ctz(seen | 16), searchEnd);
    if (seen === 0 || position === searchEnd) continue;

    const room = textEnd - position;
    let best = MIN_LENGTH;
    let distance = 0;
    // Oldest first, the walk can stop as soon as the distance is too short to hold an equal match.
    for (let at = oldest(LONG_GRAMS, position); position - at >= best; at = later(LONG_GRAMS, at)) {
      const reach = min(room, position - at);
      const length = min(commonLength(at, position, reach), reach);
      distance = select(position - at, distance, length >= best);
      best = max(best, length);
    }
    putMatch(match, position, best, distance);
    match += select(MATCH_BYTES, 0, distance > 0);
    position += select(best, 1, distance > 0);
  }
  return closeParse(match, max(position, stop));
}

/** Copies 16 bytes, and returns how many of them come before an escape. */
// @inline
function copyUpToEscape(to: usize, from: usize, escapes: v128): i32 {
  const bytes = v128.load(from);
  v128.store(to, bytes);
  return ctz(i8x16.bitmask(i8x16.eq(bytes, escapes)) | 0x10000);
}

// @inline
function putLiterals(start: usize, from: i32, to: i32, escapeByte: i32, escapes: v128): usize {
  let out = start;
  let at = from;
  for (;;) {
    const plain = copyUpToEscape(out, TEXT + at, escapes);
    if (plain >= to - at) break;
    const doubled = i32(plain < 16);
    store<u8>(out + plain, escapeByte, 1);
    out += plain + 2 * doubled;
    at += plain + doubled;
  }
  return out + to - at;
}

let currentEscape: i32 = 0;

/** Call before the writer or the reader. */
export function setEscapeByte(byte: i32): void {
  currentEscape = byte;
}

export function writeEscape(_heldBytes: i32, _carry: i32, _position: i32): i32 {
  const escapeByte = currentEscape;
  const escapes = i8x16.splat(i8(escapeByte));
  let out = PACKED;
  let at = START;
  for (let match = MATCHES; match < matchesEnd; match += MATCH_BYTES) {
    out = putLiterals(out, at, positionOf(match), escapeByte, escapes);
    const distance = distanceOf(match);
    store<u32>(out, escapeByte | ((distance + i32(distance >= escapeByte)) << 8) | (lengthOf(match) << 16));
    out += 3;
    at = positionOf(match) + lengthOf(match);
  }
  const bytes = i32(putLiterals(out, at, parsedEnd, escapeByte, escapes) - PACKED);
  report(bytes, 0, 0);
  return bytes;
}

export function readEscape(packedBytes: i32, _carry: i32, _position: i32, wanted: i32, limit: i32): i32 {
  const escapeByte = currentEscape;
  const escapes = i8x16.splat(i8(escapeByte));
  const end = PACKED + packedBytes;
  const enough = TEXT + START + wanted;
  const outLimit = TEXT + START + limit;
  const first = TEXT + textStart;
  const window = maxDistance;
  let at = PACKED;
  let out = TEXT + START;
  let fault = 0;
  for (;;) {
    const plain = copyUpToEscape(out, at, escapes);
    const room = min(i32(end - at), i32(enough - out));
    if (plain >= room) {
      out += max(room, 0);
      at += max(room, 0);
      break;
    }
    out += plain;
    at += plain;
    if (plain === 16) continue;

    const second = i32(load<u8>(at, 1));
    if (second === escapeByte) {
      if (at + 2 > end) break;
      out++;
      at += 2;
      continue;
    }
    if (at + 3 > end) break;
    const distance = second - i32(second > escapeByte);
    const length = i32(load<u8>(at, 2));
    const isTooFar = distance > min(window, i32(out - first));
    if (isTooFar || length < MIN_LENGTH || length > distance || out + length > outLimit) {
      fault = isTooFar ? BAD_DISTANCE : length < MIN_LENGTH || length > distance ? BAD_LENGTH : OVERRUN;
      break;
    }
    copyAhead(out, out - distance, length);
    out += length;
    at += 3;
  }
  report(i32(at - PACKED), 0, fault);
  return i32(out - TEXT) - START;
}
