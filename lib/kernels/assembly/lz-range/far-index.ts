// Where each gram of a long window occurred last. Rebuilding that for every block would take longer
// than coding it, so an index lasts for as long as its stream stays in the arena. Every position is
// entered in order, so what a search finds within its reach does not depend on when the index began.
import { FAR_HISTORY_BYTES, FAR_UNIT_BYTES, FAR_UNITS } from '../far';
import { hashGrams } from '../lz/gram-hash';
import { textEnd, textStart } from '../lz/rules';
import { MAX_SEGMENT, reserve, SLACK, TEXT } from '../memory';

const LONG_GRAM: i32 = 6;
const MIN_LONG_BITS: i32 = 17;
const SHORT_BITS: i32 = 15;
/** A short gram that lies further back than this saves nothing, so a new index need not enter it. */
const SHORT_REACH: i32 = 1 << 18;

// A head holds a stamp: a position plus the index's epoch. A new index starts above all earlier stamps,
// which spares clearing its heads. A window has a long head for every two bytes, which its units have room for.
const LONG_HEADS_BYTES: i32 = FAR_HISTORY_BYTES;
const SHORT_HEADS_BYTES: i32 = 4 << SHORT_BITS;
const MAX_STAMP: i32 = 1 << 30;

let unitCount: i32 = 0;
/** The position of the first unit's text. */
let origin: i32 = 0;
let longHeads: usize = 0;
let shortHeads: usize = 0;
/** Where the link of position 0 would be. */
let longLinks: usize = 0;
/** Short grams are probed once, so only the newest block needs their links. */
const QUAD_LINKS: usize = memory.data(4 * (MAX_SEGMENT + SLACK), 64);
const TRIPLE_LINKS: usize = memory.data(4 * (MAX_SEGMENT + SLACK), 64);

/** For each unit, where its index ends, which is 0 before it begins, and its epoch. */
const ENDS: usize = memory.data(4 * FAR_UNITS, 4);
const EPOCHS: usize = memory.data(4 * FAR_UNITS, 4);

/** Above every stamp so far, and above the 0 of a head that was never used. */
let nextStamp: i32 = 1;
/** Positions from here on have not been entered: their long gram is not all there. */
export let indexedEnd: i32 = 0;
/** The position of the first short link. */
let shortFrom: i32 = 0;

export function reserveFarIndex(units: i32, text: usize): void {
  unitCount = units;
  origin = i32(text - TEXT);
  longHeads = reserve(units * LONG_HEADS_BYTES);
  shortHeads = reserve(units * 2 * SHORT_HEADS_BYTES);
  longLinks = reserve(units * 4 * FAR_UNIT_BYTES) - (origin << 2);
}

export function restartFarIndex(unit: i32): void {
  store<i32>(unit << 2, 0, ENDS);
}

/** Follows a text that has moved down by `bytes`. */
export function moveFarIndex(unit: i32, bytes: i32): void {
  const first = origin + unit * FAR_UNIT_BYTES;
  const end = load<i32>(unit << 2, ENDS) - bytes;
  store<i32>(unit << 2, select(end, 0, end > first), ENDS);
  store<i32>(unit << 2, load<i32>(unit << 2, EPOCHS) + bytes, EPOCHS);
  const shift = i32x4.splat(bytes);
  for (let position = first, slot = longLinks + (first << 2); position < end; position += 4, slot += 16) {
    v128.store(slot, i32x4.sub(v128.load(slot + (bytes << 2)), shift));
  }
}

function forgetAllIndexes(): void {
  memory.fill(longHeads, 0, unitCount * LONG_HEADS_BYTES);
  memory.fill(shortHeads, 0, unitCount * 2 * SHORT_HEADS_BYTES);
  memory.fill(ENDS, 0, 4 * FAR_UNITS);
  nextStamp = 1;
}

function link(links: usize, heads: usize, gramBytes: i32, hashBits: i32, from: i32, to: i32, epoch: i32): void {
  hashGrams(links, gramBytes, hashBits, from, to);
  for (let position = from, slot = links + (from << 2); position < to; position++, slot += 4) {
    const head = heads + load<usize>(slot);
    store<i32>(slot, load<i32>(head) - epoch);
    store<i32>(head, position + epoch);
  }
}

/** Enters the text that the stream at `unit` has added. Its last block can then be searched. */
export function extendFarIndex(unit: i32, windowBits: i32, withTriples: bool): void {
  if (nextStamp > MAX_STAMP) forgetAllIndexes();
  if (load<i32>(unit << 2, ENDS) === 0) {
    store<i32>(unit << 2, textStart, ENDS);
    store<i32>(unit << 2, nextStamp - textStart, EPOCHS);
  }
  const epoch = load<i32>(unit << 2, EPOCHS);
  const longBits = max(windowBits - 1, MIN_LONG_BITS);
  const quadHeads = shortHeads + unit * 2 * SHORT_HEADS_BYTES;
  const last = textEnd - LONG_GRAM + 1;
  let from = load<i32>(unit << 2, ENDS);
  while (from < last) {
    const to = last - ((last - from - 1) / (MAX_SEGMENT + 16)) * (MAX_SEGMENT + 16);
    link(longLinks, longHeads + unit * LONG_HEADS_BYTES, LONG_GRAM, longBits, from, to, epoch);
    if (to > textEnd - MAX_SEGMENT - SHORT_REACH) {
      link(QUAD_LINKS - (from << 2), quadHeads, 4, SHORT_BITS, from, to, epoch);
      if (withTriples) link(TRIPLE_LINKS - (from << 2), quadHeads + SHORT_HEADS_BYTES, 3, SHORT_BITS, from, to, epoch);
    }
    shortFrom = from;
    from = to;
  }
  indexedEnd = from;
  store<i32>(unit << 2, from, ENDS);
  nextStamp = max(nextStamp, from + epoch);
}

// @inline
export function earlierLong(position: i32): i32 {
  return load<i32>(longLinks + (position << 2));
}

// @inline
function earlierShort(links: usize, position: i32): i32 {
  const earlier = load<i32>(links + ((position - shortFrom) << 2));
  return select(earlier, 0, earlier >= position - SHORT_REACH);
}

// @inline
export function earlierQuad(position: i32): i32 {
  return earlierShort(QUAD_LINKS, position);
}

// @inline
export function earlierTriple(position: i32): i32 {
  return earlierShort(TRIPLE_LINKS, position);
}
