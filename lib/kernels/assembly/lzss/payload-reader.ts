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
/** A block that shrank little has few matches longer than this, and a second vector for each would cost a tenth. */
const DENSE_MATCH: i32 = 16;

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
    while (flags !== 0) {
      let literals = 0;
      let distance = 0;
      // This is 0 unless the loop below leaves a token half done.
      let length = 0;
      // The usual tokens have a loop without inner loops, which keeps all its values in registers.
      do {
        const flag = i32(ctz(flags));
        literals = flag - token;
        token = flag + 1;
        flags &= flags - 1;
        v128.store(out, v128.load(bytes));
        out += literals;
        bytes += literals;
        pointers -= 2;
        const pointer = i32(load<u16>(pointers));
        const field = pointer >> distanceBits;
        distance = (pointer & distanceMask) + 1;
        length = shortest + field;
        if (literals > SHORT_RUN) break;
        // For a field of three bits, an addition and a shift are quicker than a comparison.
        const isExtended = extended === 7 && distanceBits === 13 ? (field + 1) >> 3 : i32(field === extended);
        const whole = length + (i32(load<u8>(bytes)) & -isExtended);
        if (whole > min(distance, shortMatch)) break;
        bytes += isExtended;
        if (shortMatch <= DENSE_MATCH) v128.store(out, v128.load(out - distance));
        else copyShortMatch(out, distance);
        out += whole;
        length = 0;
      } while (flags !== 0);
      if (length === 0) break;

      if (literals > SHORT_RUN) {
        if (bytes > pointers || out > outEnd) return false;
        copyAhead(out - literals, bytes - literals, literals);
      }
      if (length === shortest + extended) {
        const extension = i32(load<u8>(bytes++));
        length += extension;
        if (extension === 255) {
          length += load<u16>(bytes);
          bytes += 2;
        }
      }
      if (length > min(maxLength, i32(outEnd - out))) return false;
      copyMatch(out, distance, length);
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

function readUsualDense(packedBytes: i32, plainBytes: i32): bool {
  return read(packedBytes, plainBytes, 13, 7, 3, DENSE_MATCH);
}

/** Returns whether the payload holds exactly `plainBytes` bytes. */
export function readLzssPayload(packedBytes: i32, plainBytes: i32): bool {
  // With the usual sizes as constants, the loop fits the processor's registers.
  if (maxDistance === 8192 && minLength === 3 && maxLength >= SHORT_MATCH) {
    return 5 * packedBytes > 2 * plainBytes
      ? readUsualDense(packedBytes, plainBytes)
      : readUsual(packedBytes, plainBytes);
  }
  return read(packedBytes, plainBytes, bitsFor(maxDistance), extendedField(), minLength, min(SHORT_MATCH, maxLength));
}
