// What the parses with a sparse index share: wide comparisons, growing a match backwards over earlier ones, and the
// test for text that suits them.
import { TEXT } from '../memory';
import { wordAt } from './compare';
import { lengthOf, MATCH_BYTES, MATCHES, positionOf, putMatch } from './matches';
import { textEnd, textStart } from './rules';

export const HASH_FACTOR: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const WIDE_BYTES: i32 = 32;
/** So many literals cost less than the match that they replace. */
const SPARE_BYTES: i32 = 2;

/** A bit for each of WIDE_BYTES, set where the two places differ. */
// @inline
export function differences(source: i32, position: i32): i32 {
  const low = i8x16.bitmask(i8x16.eq(v128.load(source, TEXT), v128.load(position, TEXT)));
  const high = i8x16.bitmask(i8x16.eq(v128.load(source, TEXT + 16), v128.load(position, TEXT + 16)));
  return ~(low | (high << 16));
}

/** How far two places agree, given their first differences. */
// @inline
export function reachFrom(first: i32, source: i32, position: i32, room: i32): i32 {
  let reach = ctz(first);
  for (let next = first; next === 0 && reach < room; reach += ctz(next)) {
    next = differences(source + reach, position + reach);
  }
  return min(reach, room);
}

/** Where a match would start if it were grown backwards, to `lowest` at most. */
// @inline
export function grownStart(position: i32, distance: i32, lowest: i32): i32 {
  let start = position;
  let step: i32;
  do {
    step = clz(differences(start - WIDE_BYTES - distance, start - WIDE_BYTES));
    start -= step;
  } while (step === WIDE_BYTES && start > lowest);
  return max(start, lowest);
}

/** Adds a match that could start as early as `start` to the list that ends at `listEnd`, and returns the new end. */
// @inline
export function addMatch(listEnd: usize, start: i32, stop: i32, distance: i32): usize {
  let match = listEnd;
  while (match > MATCHES && start <= positionOf(match - MATCH_BYTES) + SPARE_BYTES) match -= MATCH_BYTES;
  const from = match > MATCHES ? max(start, positionOf(match - MATCH_BYTES) + lengthOf(match - MATCH_BYTES)) : start;
  putMatch(match, from, stop - from, distance);
  return match + MATCH_BYTES;
}

const SAMPLE_BYTES: i32 = 12;
const SAMPLE_BITS: i32 = 12;
const SAMPLES: usize = memory.data(4 << SAMPLE_BITS, 64);
const LEAST_SAMPLED_BYTES: i32 = 4096;
const MOST_SAMPLED_BYTES: i32 = 32768;
/** Both are prime, so that neither stays in one column of a table. */
const STORING_STEP: i32 = 23;
const SEEKING_STEP: i32 = 11;

// @inline
function fingerprintAt(position: i32): u32 {
  return u32(((wordAt(position) + rotl<u64>(wordAt(position + SAMPLE_BYTES - 8), 29)) * HASH_FACTOR) >> 32);
}

// @inline
function slotOf(fingerprint: u32): usize {
  return SAMPLES + ((fingerprint >> (32 - SAMPLE_BITS)) << 2);
}

/**
 * Whether one in `parts` of the strings in the last quarter of the newest 32 KiB are among a sample of those before. Logs
 * and JSON score a quarter to two thirds, and prose a twentieth. Runs of one byte are quick in any parse, and do not count.
 */
export function isRepetitive(parts: i32): bool {
  const span = min(textEnd - textStart, MOST_SAMPLED_BYTES);
  if (span < LEAST_SAMPLED_BYTES) return false;
  memory.fill(SAMPLES, 0, 4 << SAMPLE_BITS);
  const seam = textEnd - (span >> 2);
  for (let at = textEnd - span; at < seam; at += STORING_STEP) {
    const fingerprint = fingerprintAt(at);
    store<u32>(slotOf(fingerprint), fingerprint);
  }
  let hits = 0;
  for (let at = seam; at <= textEnd - SAMPLE_BYTES; at += SEEKING_STEP) {
    const fingerprint = fingerprintAt(at);
    hits += i32(load<u32>(slotOf(fingerprint)) === fingerprint) & i32(wordAt(at) !== wordAt(at + 1));
  }
  return parts * SEEKING_STEP * hits >= span >> 2;
}
