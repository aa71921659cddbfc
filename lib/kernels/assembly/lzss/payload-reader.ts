// Decodes a block's payload (docs/format.md) from PACKED to START.
//
// A short literal run and a short match are copied blindly. Bounds are checked on every longer copy
// and once a word of flags, which moves each cursor by less than the room that its buffer has spare.
import { copyAhead, copyMatch, copyShortMatch, SHORT_MATCH } from '../copy';
import { bitsFor, maxDistance, maxLength, minLength } from '../lz/rules';
import { PACKED, START, TEXT } from '../memory';
import { readVarint, varint } from '../varint';
import { extendedField } from './pointer';

const SHORT_RUN: i32 = 16;

// @inline
function read(
  packedBytes: i32,
  plainBytes: i32,
  distanceBits: i32,
  extended: i32,
  shortest: i32,
  shortMatch: i32,
): bool {
  const distanceMask = (1 << distanceBits) - 1;
  const outEnd = TEXT + START + plainBytes;
  let out = TEXT + START;
  let flagsAt = readVarint(PACKED);
  const flagsEnd = flagsAt + varint;
  let bytes = flagsEnd;
  let pointers = PACKED + packedBytes;
  /** The first token not yet decoded, counted from the start of the current word. */
  let token = 0;

  for (; flagsAt < flagsEnd; flagsAt += 8, token -= 64) {
    if (bytes > pointers || out > outEnd) return false;
    let flags = load<u64>(flagsAt) & (u64(-1) >> (max(8 - i32(flagsEnd - flagsAt), 0) << 3));
    for (; flags !== 0; flags &= flags - 1) {
      const flag = i32(ctz(flags));
      const literals = flag - token;
      token = flag + 1;
      v128.store(out, v128.load(bytes));
      if (literals > SHORT_RUN) {
        if (literals > min(i32(pointers - bytes), i32(outEnd - out))) return false;
        copyAhead(out, bytes, literals);
      }
      out += literals;
      bytes += literals;

      pointers -= 2;
      const pointer = i32(load<u16>(pointers));
      const distance = (pointer & distanceMask) + 1;
      const field = pointer >> distanceBits;
      const isExtended = i32(field === extended);
      const extension = i32(load<u8>(bytes)) & -isExtended;
      bytes += isExtended;
      let length = shortest + field + extension;
      if (length <= min(distance, shortMatch)) {
        copyShortMatch(out, distance);
      } else {
        if (extension === 255) {
          length += load<u16>(bytes);
          bytes += 2;
        }
        if (length > min(maxLength, i32(outEnd - out))) return false;
        copyMatch(out, distance, length);
      }
      out += length;
    }
  }

  const literals = i32(pointers - bytes);
  if (literals < 0 || literals !== i32(outEnd - out)) return false;
  memory.copy(out, bytes, literals);
  return true;
}

function readUsual(packedBytes: i32, plainBytes: i32): bool {
  return read(packedBytes, plainBytes, 13, 7, 3, SHORT_MATCH);
}

/** Returns whether the payload holds exactly `plainBytes` bytes. */
export function readLzssPayload(packedBytes: i32, plainBytes: i32): bool {
  // With the usual sizes as constants, the loop fits the processor's registers.
  if (maxDistance === 8192 && minLength === 3 && maxLength >= SHORT_MATCH) return readUsual(packedBytes, plainBytes);
  return read(packedBytes, plainBytes, bitsFor(maxDistance), extendedField(), minLength, min(SHORT_MATCH, maxLength));
}
