// Lays a parse out as a block's payload (docs/format.md): flags, then bytes, then pointers backwards.
import { copyAhead } from '../copy';
import { distanceOf, lengthOf, MATCH_BYTES, MATCHES, matchesEnd, parsedEnd, positionOf } from '../lz/matches';
import { bitsFor, maxDistance, minLength } from '../lz/rules';
import { MAX_SEGMENT, PACKED, PACKED_BYTES, START, TEXT } from '../memory';
import { writeVarint } from '../varint';
import { extendedField } from './pointer';

// The columns grow apart, in the far end of PACKED, until their sizes are known.
const POINTERS_END: usize = PACKED + PACKED_BYTES;
const BYTES: usize = POINTERS_END - 3 * MAX_SEGMENT;
/** A byte for each token, whose top bit is its flag. All are 0 between calls. */
const MARKS: usize = memory.data(MAX_SEGMENT + 16, 64);

/** Writes the marks as bits, and perhaps one byte more, and clears them. */
function packMarks(out: usize, flagBytes: i32): void {
  const zeros = i8x16.splat(0);
  for (let at = 0; at < flagBytes; at += 2) {
    store<u16>(out + at, i8x16.bitmask(v128.load(at << 3, MARKS)));
    v128.store(at << 3, zeros, MARKS);
  }
}

// @inline
function write(distanceBits: i32, extended: i32, shortest: i32): i32 {
  let bytes = BYTES;
  let pointers = POINTERS_END;
  let position = START;
  let token = -1;

  for (let match = MATCHES, end = matchesEnd; match < end; match += MATCH_BYTES) {
    const literals = positionOf(match) - position;
    const length = lengthOf(match);
    copyAhead(bytes, TEXT + position, literals);
    bytes += literals;
    position += literals + length;

    token += literals + 1;
    store<u8>(token, 0x80, MARKS);

    const surplus = length - shortest;
    pointers -= 2;
    store<u16>(pointers, (min(surplus, extended) << distanceBits) | (distanceOf(match) - 1));
    const extension = surplus - extended;
    store<u8>(bytes, extension);
    if (extension >= 255) {
      store<u32>(bytes, ((extension - 255) << 8) | 255);
      bytes += 2;
    }
    bytes += usize(extension >= 0);
  }
  memory.copy(bytes, TEXT + position, parsedEnd - position);
  bytes += parsedEnd - position;

  const flagBytes = (token + 8) >> 3;
  let out = writeVarint(PACKED, flagBytes);
  packMarks(out, flagBytes);
  out += flagBytes;
  memory.copy(out, BYTES, bytes - BYTES);
  out += bytes - BYTES;
  memory.copy(out, pointers, POINTERS_END - pointers);
  return i32(out + POINTERS_END - pointers - PACKED);
}

/** Returns the payload's size. */
export function writeLzssPayload(): i32 {
  const extended = extendedField();
  return extended === 7 && maxDistance === 8192 && minLength === 3
    ? write(13, 7, 3)
    : write(bitsFor(maxDistance), extended, minLength);
}
