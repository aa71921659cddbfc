// Formats that repeat a flag byte and eight tokens of whole bytes. group-codes.ts has their matches.
// Here flags run from bit 0 and a 1 is a match, whatever the format's own order.
import { copyMatch } from '../copy';
import { distanceOf, lengthOf, MATCH_BYTES, MATCHES, matchesEnd, parsedEnd, positionOf } from '../lz/matches';
import { maxLength, textStart } from '../lz/rules';
import { PACKED, START, TEXT } from '../memory';
import { BAD_DISTANCE, BAD_LENGTH, OVERRUN, report } from './status';

/** The carry is the count of tokens in the unfinished group, which is held back because its flags will change. */
export function writeGroups<Code>(heldBytes: i32, carry: i32, position: i32): i32 {
  const code = changetype<Code>(0);
  let group = PACKED;
  let out = PACKED + heldBytes;
  let tokens = carry;
  let flags = code.matchFlags(load<u8>(group)) & ((1 << tokens) - 1);
  let match = MATCHES;
  let matchAt = match < matchesEnd ? positionOf(match) : parsedEnd;
  for (let at = START; at < parsedEnd; ) {
    out += usize(tokens === 0);
    const literals = min(matchAt - at, 8 - tokens);
    store<u64>(out, load<u64>(at, TEXT));
    out += literals;
    at += literals;
    tokens += literals;
    if (tokens < 8 && at < parsedEnd) {
      out += code.write(out, lengthOf(match), distanceOf(match), position + at - START);
      flags |= 1 << tokens++;
      at += lengthOf(match);
      match += MATCH_BYTES;
      matchAt = match < matchesEnd ? positionOf(match) : parsedEnd;
    }
    if (tokens < 8) continue;
    store<u8>(group, code.flagByte(flags, 0xff));
    group = out;
    tokens = flags = 0;
  }
  if (tokens > 0) store<u8>(group, code.flagByte(flags, (1 << tokens) - 1));
  report(i32(group - PACKED), tokens, 0);
  return i32(out - PACKED);
}

/** The carry is the group's unused flags, under a 1 that marks their end. */
export function readGroups<Code>(packedBytes: i32, carry: i32, position: i32, wanted: i32, limit: i32): i32 {
  const code = changetype<Code>(0);
  const end = PACKED + packedBytes;
  const enough = TEXT + START + wanted;
  const outLimit = TEXT + START + limit;
  const oldest = TEXT + textStart;
  const origin = position - i32(TEXT) - START;
  let flags = max(carry, 1);
  let at = PACKED;
  let out = TEXT + START;
  let fault = 0;
  while (at < end && out < enough) {
    if (flags === 1) flags = code.matchFlags(load<u8>(at++)) | 0x100;
    const literals = min(ctz(flags), min(i32(end - at), i32(enough - out)));
    store<u64>(out, load<u64>(at));
    out += literals;
    at += literals;
    flags >>= literals;
    if (flags === 1 || at === end || out === enough) continue;

    const size = code.size(at, end);
    const length = code.length(at, size);
    const distance = code.distance(at, size, origin + i32(out));
    if (at + size > end) break;
    if (length > maxLength || distance > i32(out - oldest) || out + length > outLimit) {
      fault = length > maxLength ? BAD_LENGTH : distance > i32(out - oldest) ? BAD_DISTANCE : OVERRUN;
      break;
    }
    copyMatch(out, distance, length);
    out += length;
    at += size;
    flags >>= 1;
  }
  report(i32(at - PACKED), flags, fault);
  return i32(out - TEXT) - START;
}
