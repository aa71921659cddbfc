// The parse for text of long matches, such as logs and JSON. Indexing every position of such text takes longer than
// all else, so this parse goes through it in order, and enters only the literals and the ends of each match. It makes
// up for what that misses by growing each match backwards, and by trying its distance again after a changed field.
//
// What it enters depends on its own choices, so that table lasts for one block. Each block starts from a copy of the
// history's table, which has every 8th position before it. That follows from the text alone, so the bytes do not
// depend on whether the table was kept or had to be rebuilt.
import { FAR_UNITS } from '../far';
import { wordAt } from '../lz/compare';
import { addMatch, differences, grownStart } from '../lz/long-matches';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { reserve } from '../memory';

const HASH_BITS: i32 = 14;
const TABLE_BYTES: i32 = 4 << HASH_BITS;
const TABLE: usize = memory.data(TABLE_BYTES, 64);
const STRIDE: i32 = 8;
/** The table has forgotten nearly all that lies further back. */
const MAX_REACH: i32 = 1 << 18;
/** The shift leaves a gram of five bytes. */
const FACTOR: u64 = ((u64(0xcf1bbcdc) << 32) | 0xb7a56463) << 24;
/** Without a bound, a match that keeps growing would be compared again and again. */
const MAX_GROWTH: i32 = 1024;
/** A match goes on at the same distance if eight bytes agree again within so many. */
const MOST_CHANGED_BYTES: i32 = 4;

let historyTables: usize = 0;
/** For each unit, the first position that its history's table has, and the first that it lacks, or 0. */
const SPANS: usize = memory.data(8 * FAR_UNITS, 8);

export function reserveSparseIndex(units: i32): void {
  historyTables = reserve(units * TABLE_BYTES);
}

export function restartSparseIndex(unit: i32): void {
  store<u64>(unit << 3, 0, SPANS);
}

/**
 * Returns the distance to the position that it replaces, or a huge number if that had another gram. As in
 * latest-index.ts, an entry is a stamp below eight more bits of the hash, and `origin` is the stamp of position 0.
 */
// @inline
function enter(table: usize, position: i32, origin: i32): u32 {
  const hash = wordAt(position) * FACTOR;
  const head = table + (usize(hash >> (64 - HASH_BITS)) << 2);
  const entry = (i32(hash >> 40) << 24) + position + origin;
  const before = load<i32>(head);
  store<i32>(head, entry);
  return entry - before;
}

/** Returns the origin of its stamps. */
function openTable(unit: i32, start: i32, lowest: i32): i32 {
  const table = historyTables + unit * TABLE_BYTES;
  let at = load<i32>(unit << 3, SPANS + 4);
  if (at < lowest || load<i32>(unit << 3, SPANS) > lowest || (start - at) % STRIDE !== 0) {
    memory.fill(table, 0, TABLE_BYTES);
    store<i32>(unit << 3, lowest, SPANS);
    at = lowest + ((start - lowest) % STRIDE);
  }
  // An empty entry is then out of reach.
  const origin = MAX_REACH + 1 - load<i32>(unit << 3, SPANS);
  for (; at < start; at += STRIDE) enter(table, at, origin);
  store<i32>(unit << 3, start, SPANS + 4);
  memory.copy(TABLE, table, TABLE_BYTES);
  return origin;
}

/** Steps of 64 bytes leave fewer loop ends to mispredict. */
// @inline
function endOfMatch(from: i32, distance: i32, end: i32): i32 {
  let stop = from;
  let step: i32;
  do {
    const low = u32(differences(stop - distance, stop));
    step = i32(ctz(u64(low) | (u64(differences(stop + 32 - distance, stop + 32)) << 32)));
    stop += step;
  } while (step === 64 && stop < end);
  return min(stop, end);
}

/** How many bytes from `position` on come before eight that agree. */
// @inline
function gapAt(position: i32, distance: i32): i32 {
  const ones = ~differences(position - distance, position);
  const twos = ones & (ones >>> 1);
  const fours = twos & (twos >>> 2);
  return ctz(fours & (fours >>> 4));
}

export function parseSparsely(unit: i32, start: i32): void {
  const first = textStart;
  const end = textEnd;
  const reach = min(maxDistance, MAX_REACH);
  const origin = openTable(unit, start, max(first, start - reach));
  let match = MATCHES;
  let covered = start;
  for (let position = start; position < end - 8; ) {
    const distance = i32(enter(TABLE, position, origin));
    if (u32(distance) > u32(reach)) {
      position += 1 + ((position - covered) >> 5);
      continue;
    }
    const differing = differences(position - distance, position);
    if ((differing & 15) !== 0) {
      position++;
      continue;
    }
    covered = differing === 0 ? endOfMatch(position + 32, distance, end) : min(position + ctz(differing), end);
    const earliest = max(max(first + distance, start), position - MAX_GROWTH);
    match = addMatch(match, grownStart(position, distance, earliest), covered, distance);
    enter(TABLE, position + 1, origin);
    while (covered < end - 32) {
      const from = covered + gapAt(covered, distance);
      if (from > covered + MOST_CHANGED_BYTES) break;
      enter(TABLE, covered, origin);
      covered = endOfMatch(from, distance, end);
      putMatch(match, from, covered - from, distance);
      match += MATCH_BYTES;
    }
    enter(TABLE, covered - 2, origin);
    enter(TABLE, covered - 1, origin);
    position = covered;
  }
  closeParse(match, end);
}
