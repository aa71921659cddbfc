// Turns a block's columns into a list of its matches. Several short loops without branches keep their
// values in registers, which one loop that also copies cannot.
import { maxDistance, maxLength } from '../lz/rules';
import { MAX_SEGMENT, SLACK } from '../memory';
import { distanceExtraBits, distanceSymbol, lengthExtraBits, lengthSymbol, MIN_LENGTH, REPEATS } from './alphabet';
import { column, columnEnd, DISTANCES, FLAGS, LENGTHS, LONG_MATCH, sizeOf } from './columns';

/** For each symbol, its least value above 5 bits for its count of extra bits. An unused one is too large. */
const LENGTH_TABLE: usize = memory.data(4 * 256, 64);
const DISTANCE_TABLE: usize = memory.data(4 * 256, 64);

memory.fill(LENGTH_TABLE, 0x40, 4 * 256);
memory.fill(DISTANCE_TABLE + 4 * REPEATS, 0x40, 4 * (256 - REPEATS));
for (let length = MIN_LENGTH; length <= 65536; length += 1 << lengthExtraBits(length)) {
  store<i32>(lengthSymbol(length) << 2, (length << 5) | lengthExtraBits(length), LENGTH_TABLE);
}
for (let base = 1; base <= 4 << 20; base += 4 << distanceExtraBits(base)) {
  for (let distance = base; distance < base + 4; distance++) {
    store<i32>(distanceSymbol(distance) << 2, (distance << 5) | distanceExtraBits(distance), DISTANCE_TABLE);
  }
}

const MAX_MATCHES: i32 = MAX_SEGMENT / MIN_LENGTH;
/** For each match, its number among the tokens, with -1 before the first. Damaged flags may make every token a match. */
export const MATCH_TOKENS: usize = memory.data(4 * MAX_SEGMENT + 2 * SLACK, 64) + SLACK;
export const MATCH_LENGTHS: usize = memory.data(4 * MAX_MATCHES, 64);
export const MATCH_DISTANCES: usize = memory.data(4 * MAX_MATCHES, 64);
/** The two columns of distance symbols, merged. */
const SYMBOLS: usize = memory.data(MAX_MATCHES, 64);

/** For each four flags, the places of those that are set. */
const PLACES: usize = memory.data(16 * 16, 64);
for (let flags = 0; flags < 16; flags++) {
  for (let rest = flags, at = flags << 4; rest !== 0; rest &= rest - 1, at += 4) store<i32>(at, ctz(rest), PLACES);
}

/** Returns the count of matches. */
function numberTokens(): i32 {
  const four = i32x4.splat(4);
  let tokens = i32x4.splat(0);
  let out = 0;
  store<i32>(MATCH_TOKENS - 4, -1);
  for (let at = column(FLAGS), end = columnEnd(FLAGS); at < end; at++) {
    const low = i32(load<u8>(at)) & 15;
    const high = i32(load<u8>(at)) >> 4;
    v128.store(out, i32x4.add(tokens, v128.load(low << 4, PLACES)), MATCH_TOKENS);
    out += popcnt(low) << 2;
    tokens = i32x4.add(tokens, four);
    v128.store(out, i32x4.add(tokens, v128.load(high << 4, PLACES)), MATCH_TOKENS);
    out += popcnt(high) << 2;
    tokens = i32x4.add(tokens, four);
  }
  return out >> 2;
}

/** False if the lengths do not ask for as many symbols as each column has. */
function mergeSymbols(matches: i32): bool {
  let short = column(DISTANCES);
  let long = column(DISTANCES + 1);
  for (let match = 0; match < matches; match++) {
    const isLong = usize(i32(load<u8>(column(LENGTHS) + match)) >= LONG_MATCH - MIN_LENGTH);
    store<u8>(match, load<u8>(select(long, short, isLong)), SYMBOLS);
    long += isLong;
    short += isLong ^ 1;
  }
  return short === columnEnd(DISTANCES);
}

/** Returns the address after the extra bits that it read. */
function addExtraBits(matches: i32, extraBits: usize): usize {
  let bit = 0;
  for (let match = 0; match < matches; match++) {
    const extra = load<u64>(extraBits + (bit >> 3)) >> (bit & 7);
    const lengthCode = load<i32>(i32(load<u8>(column(LENGTHS) + match)) << 2, LENGTH_TABLE);
    const distanceCode = load<i32>(i32(load<u8>(match, SYMBOLS)) << 2, DISTANCE_TABLE);
    const distanceRest = i32(extra >> (lengthCode & 31)) & ((1 << distanceCode) - 1);
    store<i32>(match << 2, (lengthCode >> 5) + (i32(extra) & ((1 << lengthCode) - 1)), MATCH_LENGTHS);
    store<i32>(match << 2, (distanceCode >> 5) + (distanceRest << 2), MATCH_DISTANCES);
    bit += (lengthCode & 31) + (distanceCode & 31);
  }
  return extraBits + ((bit + 7) >> 3);
}

/** Puts in the distances that repeat. False if a match is too long or too far. */
function resolveRepeats(matches: i32): bool {
  let latest = 1;
  let second = 2;
  let third = 3;
  let farthest = 0;
  let longest = 0;
  for (let match = 0; match < matches; match++) {
    const symbol = i32(load<u8>(match, SYMBOLS));
    const repeated = select(third, select(second, latest, symbol === 1), symbol === 2);
    const distance = select(load<i32>(match << 2, MATCH_DISTANCES), repeated, symbol >= REPEATS);
    third = select(second, third, symbol >= 2);
    second = select(latest, second, symbol >= 1);
    latest = distance;
    store<i32>(match << 2, distance, MATCH_DISTANCES);
    farthest = max(farthest, distance);
    longest = max(longest, load<i32>(match << 2, MATCH_LENGTHS));
  }
  return farthest <= maxDistance && longest <= maxLength;
}

/** False if the columns and the extra bits do not agree, or a match breaks the rules. */
export function listMatches(extraBits: usize, extraBytes: i32): bool {
  const matches = sizeOf(LENGTHS);
  if (numberTokens() !== matches || !mergeSymbols(matches)) return false;
  return addExtraBits(matches, extraBits) === extraBits + extraBytes && resolveRepeats(matches);
}
