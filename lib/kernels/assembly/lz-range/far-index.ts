// Where each gram of the long window occurred last. Rebuilding that for every block would take longer
// than coding it, so this index lasts for as long as one stream keeps the buffer. Every position is
// entered in order, so what a search finds within its reach does not depend on when the index began.

import { FAR_ENCODER_TEXT } from '../far/encoder-text';
import { FAR_BYTES } from '../far/size';
import { hashGrams } from '../lz/gram-hash';
import { MAX_SEGMENT, SLACK, TEXT } from '../memory';

const LONG_GRAM: i32 = 6;
const MIN_LONG_BITS: i32 = 17;
const MAX_LONG_BITS: i32 = 21;
const SHORT_BITS: i32 = 15;
/** Heads hold a position plus `epoch`, which moves past them all at a restart, instead of clearing them. */
const LONG_HEADS: usize = memory.data((4 << MAX_LONG_BITS) + (8 << SHORT_BITS), 64);
const QUAD_HEADS: usize = LONG_HEADS + (4 << MAX_LONG_BITS);
const TRIPLE_HEADS: usize = QUAD_HEADS + (4 << SHORT_BITS);
/** Short grams are probed once, so only the newest block needs their links. */
const QUAD_LINKS: usize = memory.data(4 * (MAX_SEGMENT + SLACK), 64);
const TRIPLE_LINKS: usize = memory.data(4 * (MAX_SEGMENT + SLACK), 64);

/** The position of the buffer's first byte. */
const ORIGIN: i32 = i32(FAR_ENCODER_TEXT - TEXT);
const LONG_LINKS: usize = memory.data(4 * FAR_BYTES, 64) - (ORIGIN << 2);

let epoch: i32 = 0;
/** Positions from here on have not been entered: their long gram is not all there. */
export let indexedEnd: i32 = ORIGIN;
/** The position of the first short link. */
let shortFrom: i32 = ORIGIN;

export function restartFarIndex(): void {
  epoch += indexedEnd - ORIGIN + 1;
  indexedEnd = ORIGIN;
  if (epoch < (1 << 30) - FAR_BYTES) return;
  epoch = 0;
  memory.fill(LONG_HEADS, 0, (4 << MAX_LONG_BITS) + (8 << SHORT_BITS));
}

function link(links: usize, heads: usize, gramBytes: i32, hashBits: i32, from: i32, to: i32): void {
  const shift = epoch;
  hashGrams(links, gramBytes, hashBits, from, to);
  for (let position = from, slot = links + (from << 2); position < to; position++, slot += 4) {
    const head = heads + load<usize>(slot);
    store<i32>(slot, load<i32>(head) - shift);
    store<i32>(head, position + shift);
  }
}

/** Enters the text up to position `end`. Its last block can then be searched. */
export function extendFarIndex(end: i32, windowBits: i32, withTriples: bool): void {
  const longBits = max(windowBits - 1, MIN_LONG_BITS);
  const last = end - LONG_GRAM + 1;
  while (indexedEnd < last) {
    const to = last - ((last - indexedEnd - 1) / (MAX_SEGMENT + 16)) * (MAX_SEGMENT + 16);
    shortFrom = indexedEnd;
    link(LONG_LINKS, LONG_HEADS, LONG_GRAM, longBits, indexedEnd, to);
    link(QUAD_LINKS - (shortFrom << 2), QUAD_HEADS, 4, SHORT_BITS, indexedEnd, to);
    if (withTriples) link(TRIPLE_LINKS - (shortFrom << 2), TRIPLE_HEADS, 3, SHORT_BITS, indexedEnd, to);
    indexedEnd = to;
  }
}

// @inline
export function earlierLong(position: i32): i32 {
  return load<i32>(LONG_LINKS + (position << 2));
}

// @inline
export function earlierQuad(position: i32): i32 {
  return load<i32>((position - shortFrom) << 2, QUAD_LINKS);
}

// @inline
export function earlierTriple(position: i32): i32 {
  return load<i32>((position - shortFrom) << 2, TRIPLE_LINKS);
}
