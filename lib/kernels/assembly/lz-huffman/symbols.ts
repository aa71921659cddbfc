// Sorts a parse into the columns, and turns their numbers into symbols.
import { copyAhead } from '../copy';
import { distanceOf, lengthOf, MATCH_BYTES, MATCHES, matchesEnd, positionOf } from '../lz/matches';
import { textEnd } from '../lz/rules';
import { MIN_LENGTH, REPEATS } from '../lz-range/alphabet';
import { TEXT } from '../memory';
import { countSymbol, PLAIN_COUNTS } from './alphabet';
import { DISTANCES, LENGTHS, LITERAL_BYTES, MAX_MATCHES, RUNS, SYMBOLS } from './columns';

export let matchCount: i32 = 0;
export let literalCount: i32 = 0;

/** The counts that have extra bits, in order, as u16. */
export const LONG_COUNTS: usize = memory.data(2 * MAX_MATCHES, 64);

export function splitParse(start: i32): void {
  let literal = LITERAL_BYTES;
  let from = start;
  let at = 0;
  for (let match = MATCHES, end = matchesEnd; match < end; match += MATCH_BYTES, at += 2) {
    const run = positionOf(match) - from;
    const length = lengthOf(match);
    v128.store(literal, v128.load(from, TEXT));
    if (run > 16) copyAhead(literal + 16, TEXT + from + 16, run - 16);
    store<u16>(at, run, RUNS);
    store<u16>(at, length - MIN_LENGTH, LENGTHS);
    store<i32>(at << 1, distanceOf(match), DISTANCES);
    literal += run;
    from = positionOf(match) + length;
  }
  memory.copy(literal, TEXT + from, textEnd - from);
  matchCount = at >> 1;
  literalCount = i32(literal - LITERAL_BYTES) + textEnd - from;
}

/** Fills SYMBOLS from RUNS or LENGTHS. Returns the address after the last of LONG_COUNTS. */
export function symbolizeCounts(counts: usize): usize {
  const matches = matchCount;
  const firstLong = i16x8.splat(i16(PLAIN_COUNTS));
  let next = LONG_COUNTS;
  memory.fill(counts + 2 * matches, 0, 32);
  for (let group = 0; group < matches; group += 64) {
    let longOnes: u64 = 0;
    for (let at = group; at < min(group + 64, matches); at += 16) {
      const low = i16x8.min_u(v128.load(counts + 2 * at), firstLong);
      const high = i16x8.min_u(v128.load(counts + 2 * at, 16), firstLong);
      const symbols = i8x16.narrow_i16x8_u(low, high);
      v128.store(at, symbols, SYMBOLS);
      longOnes |= u64(i8x16.bitmask(i8x16.eq(symbols, i8x16.narrow_i16x8_u(firstLong, firstLong)))) << at;
    }
    for (; longOnes !== 0; longOnes &= longOnes - 1, next += 2) {
      const at = group + i32(ctz(longOnes));
      const count = load<u16>(counts + 2 * at);
      store<u8>(at, countSymbol(count), SYMBOLS);
      store<u16>(next, count);
    }
  }
  return next;
}

/** `distanceSymbol` for four at once, or 0 for a repeat. A float's exponent and first bit are the symbol's top part. */
// @inline
function fourSymbols(at: i32, one: v128, three: v128, eight: v128, bias: v128): v128 {
  const distances = v128.load(at << 2, DISTANCES);
  const values = i32x4.sub(distances, one);
  const top = i32x4.sub(i32x4.shr_u(f32x4.convert_i32x4_s(i32x4.max_s(values, eight)), 22), bias);
  const symbols = i32x4.min_s(i32x4.add(i32x4.shl(top, 2), v128.and(values, three)), values);
  return v128.andnot(i32x4.add(symbols, three), i32x4.eq(distances, v128.load(at << 2, DISTANCES - 4)));
}

const SPLATS: usize = memory.data<i32>([1, REPEATS, 8, 2 * (127 + 2)], 16);

/** Fills SYMBOLS from DISTANCES, with no repeats but those of the latest distance. */
export function symbolizeDistances(): void {
  const one = v128.load32_splat(SPLATS);
  const three = v128.load32_splat(SPLATS + 4);
  const eight = v128.load32_splat(SPLATS + 8);
  const bias = v128.load32_splat(SPLATS + 12);
  store<i32>(DISTANCES - 4, 1);
  for (let at = 0, matches = matchCount; at < matches; at += 8) {
    const low = fourSymbols(at, one, three, eight, bias);
    const symbols = i16x8.narrow_i32x4_u(low, fourSymbols(at + 4, one, three, eight, bias));
    v128.store(at, i8x16.narrow_i16x8_u(symbols, symbols), SYMBOLS);
  }
}

/** Gives the second and third latest distances their symbols too. */
export function markOlderRepeats(): void {
  for (let at = 0, latest = 1, second = 2, third = 3; at < matchCount; at++) {
    const distance = load<i32>(at << 2, DISTANCES);
    if (distance === latest) continue;
    if (distance === second || distance === third) store<u8>(at, distance === second ? 1 : 2, SYMBOLS);
    third = select(third, second, distance === second);
    second = latest;
    latest = distance;
  }
}
