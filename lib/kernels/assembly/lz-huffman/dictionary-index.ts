// Lets a short block find matches in all of a long dictionary. The latest index would take long to enter all that for
// each message, and its small table would forget the start. This one has about one position in eight. They are
// chosen by the bytes there, so a string is chosen wherever it stands, and the index follows from the text alone.
import { FAR_UNITS } from '../far';
import { wordAt } from '../lz/compare';
import { differences, grownStart, HASH_FACTOR, reachFrom } from '../lz/long-matches';
import { bitsFor, textEnd, textStart } from '../lz/rules';
import { reserve, TEXT } from '../memory';
import { CANDIDATES, MARKS } from './latest-index';

const GRAM_BYTES: i32 = 8;
/** A unit has a head for every four bytes of its window. A long window takes its neighbours' too. */
const HEADS_BYTES: i32 = 4 << 17;
let allHeads: usize = 0;
/** For each unit, the first position that its index has, and the first that it lacks, which is 0 before it begins. */
const SPANS: usize = memory.data(8 * FAR_UNITS, 8);

let heads: usize = 0;
let hashShift: u64 = 0;
/** 0 while no index is open. */
let reach: i32 = 0;

export function reserveDictionaryIndex(units: i32): void {
  allHeads = reserve(units * HEADS_BYTES);
}

export function restartDictionaryIndex(unit: i32): void {
  store<u64>(unit << 3, 0, SPANS);
}

/** A bit for each chosen one of the 16 positions from `at` on. */
// @inline
function chosenOf(at: i32): i32 {
  const mixed = i8x16.add(
    i8x16.shr_u(v128.load(at, TEXT + 2), 1),
    v128.xor(v128.load(at, TEXT), v128.load(at, TEXT + 1)),
  );
  return i8x16.bitmask(i8x16.eq(i8x16.shl(i8x16.add(mixed, v128.load(at, TEXT + 3)), 5), i8x16.splat(0)));
}

/** The same for 64 positions, of which only those before `end` count. */
// @inline
function chosenFrom(at: i32, end: i32): u64 {
  const low = u32(chosenOf(at) | (chosenOf(at + 16) << 16));
  const chosen = u64(low) | (u64(chosenOf(at + 32) | (chosenOf(at + 48) << 16)) << 32);
  return chosen & (u64.MAX_VALUE >> max(64 - (end - at), 0));
}

// @inline
function headOf(position: i32): usize {
  return heads + (usize((wordAt(position) * u64(HASH_FACTOR)) >> hashShift) << 2);
}

/** Enters what the index of the stream at `unit` lacks of so many bytes before `start`. With 0, it is not used. */
export function openDictionaryIndex(unit: i32, start: i32, bytes: i32): void {
  reach = bytes;
  if (bytes === 0) return;
  const hashBits = bitsFor(bytes) - 2;
  heads = allHeads + unit * HEADS_BYTES;
  hashShift = 64 - hashBits;
  const lowest = max(textStart, start - bytes);
  let from = load<i32>(unit << 3, SPANS + 4);
  if (from < lowest || load<i32>(unit << 3, SPANS) > lowest) {
    memory.fill(heads, 0, 4 << hashBits);
    store<i32>(unit << 3, lowest, SPANS);
    from = lowest;
  }
  const end = max(start - GRAM_BYTES, from);
  for (let at = from; at < end; at += 64) {
    for (let chosen = chosenFrom(at, end); chosen !== 0; chosen &= chosen - 1) {
      const position = at + i32(ctz(chosen));
      store<i32>(headOf(position), position);
    }
  }
  store<i32>(unit << 3, end, SPANS + 4);
}

/** Makes a match the candidate of each position that it covers, unless the one there goes about as far. */
function offer(chunk: i32, count: i32, from: i32, stop: i32, distance: i32): void {
  for (let at = from - chunk; at < min(stop - GRAM_BYTES + 1 - chunk, count); at++) {
    const mark = 1 << (at & 7);
    if (load<u8>(at >> 3, MARKS) & mark) {
      const source = chunk + at - load<i32>(at << 2, CANDIDATES);
      if (ctz(differences(source, chunk + at)) >= min(stop - chunk - at - 1, 32)) continue;
    }
    store<i32>(at << 2, distance, CANDIDATES);
    store<u8>(at >> 3, load<u8>(at >> 3, MARKS) | mark, MARKS);
  }
}

/** Improves the candidates that the latest index has just listed. */
export function offerFarMatches(chunk: i32, count: i32): void {
  if (reach === 0) return;
  const end = min(chunk + count, textEnd - GRAM_BYTES + 1);
  for (let at = chunk, covered = chunk; at < end; at += 64) {
    for (let chosen = chosenFrom(at, end); chosen !== 0; chosen &= chosen - 1) {
      const position = at + i32(ctz(chosen));
      const source = load<i32>(headOf(position));
      if (position + GRAM_BYTES <= covered || source < max(textStart, position - reach)) continue;
      if (wordAt(source) !== wordAt(position)) continue;
      const distance = position - source;
      const from = grownStart(position, distance, max(max(textStart + distance, chunk), covered - 32));
      covered = position + reachFrom(differences(source, position), source, position, textEnd - position);
      offer(chunk, count, min(from, position), covered, distance);
    }
  }
}
