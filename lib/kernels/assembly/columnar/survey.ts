// Divides a block into stretches of one shape: some syntax of text, records of some size, or none.
//
// A sample from each cell of the block is given a shape. Short gaps between cells of one shape are closed, since
// a log has its stack traces and a recording its silences. Where the shape does change, as in a tar file, the
// place is found by halving. A wrong shape costs only time, as the host keeps a split segment only if it is smaller.
import { sumOfLanes } from '../sum-of-lanes';
import { COLUMNAR_BLOCK, COLUMNAR_BODY, itemOf, OF_BYTES, OF_FIRST_BYTES, OF_SECOND_BYTES, setItem } from './format';
import { maskOf, pickAlternate } from './measures';
import { isProse, isText, RECORDS, SAMPLE_BYTES, SHAPELESS, SPELLING_SHIFT, textShape } from './syntax';

export const MAX_STRIDE: i32 = 256;
const PROBES: i32 = 8;
/** Two bytes count as at most this unlike. */
const FAR_APART: i8 = 31;

// @inline
function unlikenessAt(at: usize, lag: i32, limit: v128): v128 {
  return i8x16.min_u(i8x16.abs(i8x16.sub(v128.load(at), v128.load(at + lag))), limit);
}

/** How unlike bytes are to those `lag` on, in several runs of 64 that are `gap` apart. */
function unlikeness(first: usize, gap: i32, probes: i32, lag: i32): i32 {
  const limit = i8x16.splat(FAR_APART);
  let sums = i16x8.splat(0);
  for (let at = first, end = first + probes * gap; at < end; at += gap) {
    const low = i8x16.add(unlikenessAt(at, lag, limit), unlikenessAt(at + 16, lag, limit));
    const high = i8x16.add(unlikenessAt(at + 32, lag, limit), unlikenessAt(at + 48, lag, limit));
    sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(i8x16.add(low, high)));
  }
  return sumOfLanes(i32x4.extadd_pairwise_i16x8_u(sums));
}

/** Random bytes come to 27.2 each. */
const NEARLY_RANDOM: i32 = 26 * 64 * PROBES;

/** A lag that was picked from a short sample is judged on this many other runs, so that luck does not count. */
const JUDGING_PROBES: i32 = 24;

// @inline
function judged(start: usize, bytes: i32, lag: i32): i32 {
  return unlikeness(start + 64, (bytes - 2 * MAX_STRIDE - 192) / JUDGING_PROBES, JUDGING_PROBES, lag);
}

/** The unlikeness at lags that are no multiples of a likely size. */
function background(start: usize, bytes: i32): i32 {
  return (judged(start, bytes, 263) + judged(start, bytes, 349) + judged(start, bytes, 431)) / 3;
}

/** Bytes are often like their neighbours, so a size of 1 must stand out more. */
// @inline
function standsOut(stride: i32, own: i32, others: i32): bool {
  return (stride === 1 ? 3 : 12) * (others - own) > others;
}

/** Records make one lag stand out from the others. The size `expected` is kept if it does about as well as the best. */
function recordShape(start: usize, bytes: i32, expected: i32): i32 {
  const gap = (bytes - MAX_STRIDE - 64) / PROBES;
  let best = 1;
  for (let lag = 1, least = i32.MAX_VALUE; lag <= MAX_STRIDE; lag++) {
    const own = unlikeness(start, gap, PROBES, lag);
    if (own < least) {
      least = own;
      best = lag;
    }
    if (lag === 8 && least > NEARLY_RANDOM) return SHAPELESS;
  }
  const others = background(start, bytes);
  const least = judged(start, bytes, best);
  // A long size that is a multiple of a fair one is more likely the row of a grid.
  const goodEnough = least + (others - least) / (best > 128 ? 2 : 4);
  if (expected !== 0 && judged(start, bytes, expected) <= least + (3 * (others - least)) / 8)
    return RECORDS | (expected << 8);
  let stride = 1;
  while (stride < best && (best % stride !== 0 || judged(start, bytes, stride) > goodEnough)) stride++;
  return standsOut(stride, judged(start, bytes, stride), others) ? RECORDS | (stride << 8) : SHAPELESS;
}

const LEAST_ROW: i32 = 16;
const MOST_ROW: i32 = 4096;

/** The width of the image whose pixels the records may be, or 0. */
export function findImageRow(first: usize, records: i32, stride: i32): i32 {
  const most = min(MOST_ROW, records / 8);
  if (stride > 8 || most < 2 * LEAST_ROW) return 0;
  const span = (records - most - 4) * stride - 64;
  let best = 0;
  for (let row = LEAST_ROW, least = i32.MAX_VALUE; row <= most; row++) {
    const score = unlikeness(first + span / 12, span / 6, 6, row * stride);
    if (score >= least) continue;
    least = score;
    best = row;
  }
  // A short look finds the neighbourhood, and a longer one the row.
  for (let row = best - 3, last = best + 3, least = i32.MAX_VALUE; row <= last; row++) {
    const score = unlikeness(first, span / 64, 64, row * stride);
    if (score >= least) continue;
    least = score;
    best = row;
  }
  return best;
}

/** `neighbour` is the shape that the cell may continue. */
function shapeOfCell(start: usize, bytes: i32, end: usize, neighbour: i32): i32 {
  const sample = start + ((bytes - SAMPLE_BYTES) >> 1);
  if (isText(sample)) {
    const shape = textShape(sample, end);
    // An image in middle tones may pass for text, but not for words.
    if (shape !== SHAPELESS || isProse(sample)) return shape;
  }
  return recordShape(start, bytes, (neighbour & 0xff) === RECORDS ? neighbour >> 8 : 0);
}

const CELL_BYTES: i32 = 32768;
const LEAST_CELLS: i32 = 4;
const MAX_CELLS: i32 = 32;
const SHAPES: usize = memory.data(4 * (MAX_CELLS + 1), 4);
/** So many cells may be unlike those on both sides, and still go with them. */
const MOST_STRAYS: i32 = 3;

/** For each stretch, its end and its shape. */
export const COLUMNAR_STRETCHES: usize = memory.data(8 * MAX_CELLS, 4);

// @inline
function isKin(shape: i32, other: i32): bool {
  return other === SHAPELESS || ((shape & 0xff) === RECORDS) === ((other & 0xff) === RECORDS);
}

/** Gives all cells the commonest shape if most have it and the others might. Otherwise closes short gaps. */
function smoothShapes(cells: i32): void {
  for (let first = 0; first < cells; first++) {
    const shape = itemOf<i32>(SHAPES, first);
    if (shape === SHAPELESS) continue;
    let last = first;
    let members = 1;
    for (let cell = first + 1; cell < cells && cell - last <= MOST_STRAYS + 1; cell++) {
      if (!isKin(shape, itemOf<i32>(SHAPES, cell))) break;
      if (itemOf<i32>(SHAPES, cell) !== shape) continue;
      last = cell;
      members++;
    }
    if (2 * members <= last - first + 1) continue;
    // An end of the block counts as one more member.
    if (members >= 3 && first === 1 && isKin(shape, itemOf<i32>(SHAPES, 0))) first = 0;
    if (members >= 3 && last === cells - 2 && isKin(shape, itemOf<i32>(SHAPES, last + 1))) last++;
    for (let cell = first; cell <= last; cell++) setItem<i32>(SHAPES, cell, shape);
    first = last;
  }
}

function hasShape(sample: usize, end: usize, shape: i32): bool {
  if ((shape & 0xff) !== RECORDS) return isText(sample) && textShape(sample, end) === shape;
  const stride = shape >> 8;
  return !isProse(sample) && standsOut(stride, judged(sample, SAMPLE_BYTES, stride), background(sample, SAMPLE_BYTES));
}

/** Where, between two offsets, one shape gives way to the other. */
function findChange(from: i32, to: i32, before: i32, after: i32, start: usize, end: usize): i32 {
  // Text is the easier to recognise.
  const seeksBefore = (before & 0xff) >= (after & 0xff);
  let low = from;
  let high = to;
  while (high - low > SAMPLE_BYTES / 2) {
    const middle = (low + high) >> 1;
    if (hasShape(start + middle - SAMPLE_BYTES / 2, end, seeksBefore ? before : after) === seeksBefore) low = middle;
    else high = middle;
  }
  return (low + high) >> 1;
}

/** A shorter stretch does not pay for cutting the block. */
const LEAST_STRETCH: i32 = 16384;
/** A program has short tables among its code, which take much time for little gain. */
const LEAST_LONE_STRETCH: i32 = 262144;
const SOLID_STRETCH: i32 = 65536;

// @inline
function lengthOfStretch(stretch: i32): i32 {
  return (
    itemOf<i32>(COLUMNAR_STRETCHES, 2 * stretch) - (stretch > 0 ? itemOf<i32>(COLUMNAR_STRETCHES, 2 * stretch - 2) : 0)
  );
}

/** Programs have few tables in text, so those are the stronger sign of data. */
const TEXT_WEIGHT: i32 = 5;

/** A block is taken to be data if solid stretches make up most of it. */
function dropShortStretches(stretches: i32, plainBytes: i32): void {
  let dataBytes = 0;
  for (let stretch = 0; stretch < stretches; stretch++) {
    const syntax = itemOf<i32>(COLUMNAR_STRETCHES, 2 * stretch + 1) & 0xff;
    if (syntax === SHAPELESS || lengthOfStretch(stretch) < min(plainBytes >> 2, SOLID_STRETCH)) continue;
    dataBytes += (syntax === RECORDS ? 1 : TEXT_WEIGHT) * lengthOfStretch(stretch);
  }
  const least = 4 * dataBytes < 3 * plainBytes ? LEAST_LONE_STRETCH : min(plainBytes, LEAST_STRETCH);
  for (let stretch = 0; stretch < stretches; stretch++) {
    if (lengthOfStretch(stretch) < least) setItem<i32>(COLUMNAR_STRETCHES, 2 * stretch + 1, SHAPELESS);
  }
}

function listStretches(start: usize, plainBytes: i32): i32 {
  const end = start + plainBytes;
  memory.fill(end, 0, 128);
  memory.fill(start - 16, 0, 16);
  const cells = max(plainBytes / CELL_BYTES, min(plainBytes / (4 * SAMPLE_BYTES) + 1, LEAST_CELLS));
  const cellBytes = plainBytes / cells;
  for (let cell = 0, shape = SHAPELESS; cell < cells; cell++) {
    shape = shapeOfCell(start + cell * cellBytes, cellBytes, end, shape);
    setItem<i32>(SHAPES, cell, shape);
  }
  smoothShapes(cells);
  let stretches = 0;
  for (let cell = 0; cell < cells; cell++) {
    const shape = itemOf<i32>(SHAPES, cell);
    const next = itemOf<i32>(SHAPES, cell + 1);
    if (cell + 1 < cells && next === shape) continue;
    const middle = cell * cellBytes + (cellBytes >> 1);
    const change = cell + 1 < cells ? findChange(middle, middle + cellBytes, shape, next, start, end) : plainBytes;
    setItem<i32>(COLUMNAR_STRETCHES, 2 * stretches, change);
    setItem<i32>(COLUMNAR_STRETCHES, 2 * stretches++ + 1, shape);
  }
  dropShortStretches(stretches, plainBytes);
  return stretches;
}

/** Gives all that is not text no shape, and doubles the offsets. Returns whether any text is left. */
function widenStretches(stretches: i32, spelling: i32): bool {
  let hasText = false;
  for (let at = COLUMNAR_STRETCHES; at < COLUMNAR_STRETCHES + 8 * stretches; at += 8) {
    const isTable = (load<i32>(at, 4) & 0xff) > RECORDS;
    store<i32>(at, 2 * load<i32>(at));
    store<i32>(at, isTable ? load<i32>(at, 4) | (spelling << SPELLING_SHIFT) : SHAPELESS, 4);
    if (isTable) hasText = true;
  }
  return hasText;
}

/** UTF-16 in a Western script has a zero in nearly every second byte. */
function spellingOf(sample: usize): i32 {
  const zeros = maskOf(sample, 0);
  const evenZeros = popcnt(zeros & (u64.MAX_VALUE / 3));
  if (popcnt(zeros) < 20 || (evenZeros !== 0 && evenZeros !== popcnt(zeros))) return OF_BYTES;
  return evenZeros === 0 ? OF_FIRST_BYTES : OF_SECOND_BYTES;
}

/** Lists the stretches of a block of at least two samples, and returns their count. */
export function surveyShapes(plainBytes: i32): i32 {
  const spelling = spellingOf(COLUMNAR_BLOCK + ((plainBytes >> 2) << 1));
  if (spelling !== OF_BYTES) {
    // The body's area is free until a segment is opened.
    const narrow = COLUMNAR_BODY + 64;
    pickAlternate(narrow, COLUMNAR_BLOCK + usize(spelling === OF_SECOND_BYTES), plainBytes >> 1);
    const stretches = listStretches(narrow, plainBytes >> 1);
    if (widenStretches(stretches, spelling)) return stretches;
  }
  return listStretches(COLUMNAR_BLOCK, plainBytes);
}
