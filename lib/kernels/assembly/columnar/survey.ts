// Divides a block into stretches of one shape: some syntax of text, records of some size, or none.
//
// A sample from each cell of the block is given a shape. Short gaps between cells of one shape are closed, since
// a log has its stack traces and a recording its silences. Where the shape does change, as in a tar file, the
// place is found by halving. A wrong shape costs only time, as the host keeps a split segment only if it is smaller.
import { sumOfLanes } from '../sum-of-lanes';
import { BLANK, jointMask, leaveQuotes, maskBetween, maskOf, NEWLINE, QUOTE, quotedMask } from './cutters';
import { COLUMNAR_BLOCK, itemOf, setItem, ZERO } from './format';

/** A shape's lowest byte. Above it stand a record's size, or a delimiter and a quote. */
const SHAPELESS: i32 = 0;
const RECORDS: i32 = 1;
export const DELIMITED: i32 = 2;
export const JOINED_ROWS: i32 = 3;
export const JSON_TEXT: i32 = 4;
export const JSON_LINES: i32 = 5;
export const WORDS: i32 = 6;
const MARKUP: i32 = 7;

const SAMPLE_BYTES: i32 = 2048;

/** How many of the sample's bytes lie in this range. */
function countBetween(sample: usize, least: i32, greatest: i32): i32 {
  let count = 0;
  for (let at = sample; at < sample + SAMPLE_BYTES; at += 64) count += i32(popcnt(maskBetween(at, least, greatest)));
  return count;
}

/** How often one byte follows the other. */
function countPairs(sample: usize, first: i32, second: i32): i32 {
  let count = 0;
  for (let at = sample; at < sample + SAMPLE_BYTES; at += 64)
    count += i32(popcnt(maskOf(at, first) & maskOf(at + 1, second)));
  return count;
}

/** Long rows need a longer look. */
const ROWS_BYTES: i32 = 16384;
const JUDGED_ROWS: i32 = 16;

/** The delimiters in a row, in 16ths, if most rows have as many as one of the two before. Otherwise 0. */
function steadyDelimiters(sample: usize, end: usize, delimiter: i32, quote: i32, hasJoints: bool): i32 {
  let rows = 0;
  let steadyRows = 0;
  let steadyTotal = 0;
  let count = 0;
  let lastCounts = 0;
  leaveQuotes();
  for (let at = sample; at < min(sample + ROWS_BYTES, end - 64) && rows < JUDGED_ROWS; at += 64) {
    let rowEnds = maskOf(at, NEWLINE) | (hasJoints ? jointMask(at) : 0);
    let delimiters = maskOf(at, delimiter) & ~quotedMask(at, quote, rowEnds);
    for (; rowEnds !== 0; rowEnds &= rowEnds - 1, rows++) {
      const before = (rowEnds & -rowEnds) - 1;
      count += i32(popcnt(delimiters & before));
      delimiters &= ~before;
      if (count > 0 && (count === (lastCounts & 0xffff) || count === lastCounts >>> 16)) {
        steadyRows++;
        steadyTotal += count;
      }
      lastCounts = (lastCounts << 16) | count;
      count = 0;
    }
    count += i32(popcnt(delimiters));
  }
  // Rows of many fields may be ragged, but a few equal counts of one or two are chance.
  const isSteady =
    steadyRows >= 2 && (4 * steadyRows >= 3 * (rows - 2) || (3 * steadyRows >= rows && steadyTotal >= 6 * steadyRows));
  return isSteady ? (16 * steadyTotal) / (rows - 2) : 0;
}

const COMMA: i32 = 0x2c;
const APOSTROPHE: i32 = 0x27;
const DELIMITERS: usize = memory.data<u8>([0x09, 0x3b, 0x7c, 0x2c], 4);

/** The delimiters in a row of the shape that `delimitedShape` gave last, in 16ths. */
let rowDelimiters: i32 = 0;

function delimitedShape(sample: usize, end: usize, hasJoints: bool): i32 {
  let shape = SHAPELESS;
  let best = 0;
  const apostrophes = countPairs(sample, APOSTROPHE, COMMA) + countPairs(sample, APOSTROPHE, 0x29);
  const quote = apostrophes > countBetween(sample, QUOTE, QUOTE) ? APOSTROPHE : QUOTE;
  for (let each = 0; each < 4; each++) {
    const delimiter = i32(load<u8>(each, DELIMITERS));
    if (countBetween(sample, delimiter, delimiter) < 4) continue;
    const delimiters = steadyDelimiters(sample, end, delimiter, quote, hasJoints);
    // Beside another delimiter, commas may be decimal points.
    const score = delimiter === COMMA ? delimiters : 3 * delimiters;
    if (score <= best) continue;
    best = score;
    rowDelimiters = delimiters;
    shape = (hasJoints ? JOINED_ROWS : DELIMITED) | (delimiter << 8) | (quote << 16);
  }
  return shape;
}

/** How many lines have a digit near their start, as a log's do. */
function countStampedLines(sample: usize): i32 {
  let count = 0;
  for (let at = sample; at < sample + SAMPLE_BYTES; at += 64) {
    for (let ends = maskOf(at, NEWLINE); ends !== 0; ends &= ends - 1) {
      count += i32(maskBetween(at + usize(ctz(ends)), ZERO, ZERO + 9) << 16 !== 0);
    }
  }
  return count;
}

function textShape(sample: usize, end: usize, lines: i32): i32 {
  const names = countPairs(sample, QUOTE, 0x3a);
  const digits = countBetween(sample, ZERO, ZERO + 9);
  if (names >= 12) return names > 3 * lines && startsLinesWithBraces(sample, end) ? JSON_LINES : JSON_TEXT;
  if (countPairs(sample, 0x3d, QUOTE) + countPairs(sample, 0x3c, 0x2f) >= 24 && countBetween(sample, 0x3c, 0x3c) >= 4)
    return MARKUP;
  const hasJoints = countPairs(sample, 0x29, COMMA) + countPairs(sample, 0x5d, COMMA) > 2 * lines + 4 && lines < 2;
  const delimited = delimitedShape(sample, end, hasJoints);
  const isLog =
    20 * digits > SAMPLE_BYTES && (lines < 2 ? 3 * digits > SAMPLE_BYTES : 4 * countStampedLines(sample) >= 3 * lines);
  if (!isLog || delimited === SHAPELESS) return isLog ? WORDS : delimited;
  // A log may have a comma or two in every line.
  return rowDelimiters <= 2 * 16 + 8 && countBetween(sample, BLANK, BLANK) > 4 * lines ? WORDS : delimited;
}

/** Whether the next line is an object. */
function startsLinesWithBraces(sample: usize, end: usize): bool {
  for (let at = sample; at < min(sample + ROWS_BYTES, end - 64); at += 64) {
    const ends = maskOf(at, NEWLINE);
    if (ends !== 0) return load<u8>(at + usize(ctz(ends)) + 1) === 0x7b;
  }
  return false;
}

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

const UNLIKENESS: usize = memory.data(4 * (MAX_STRIDE + 1), 4);
/** Random bytes come to 27.2 each. */
const NEARLY_RANDOM: i32 = 26 * 64 * PROBES;

/** Records make one lag stand out from the others. The size `expected` is kept if it does about as well as the best. */
function recordShape(start: usize, bytes: i32, expected: i32): i32 {
  const gap = (bytes - MAX_STRIDE - 64) / PROBES;
  let best = 1;
  let total = 0;
  for (let lag = 1; lag <= MAX_STRIDE; lag++) {
    setItem<i32>(UNLIKENESS, lag, unlikeness(start, gap, PROBES, lag));
    total += itemOf<i32>(UNLIKENESS, lag);
    if (itemOf<i32>(UNLIKENESS, lag) < itemOf<i32>(UNLIKENESS, best)) best = lag;
    if (lag === 16 && itemOf<i32>(UNLIKENESS, best) > NEARLY_RANDOM) return SHAPELESS;
  }
  const least = itemOf<i32>(UNLIKENESS, best);
  const lead = total / MAX_STRIDE - least;
  if (expected !== 0 && itemOf<i32>(UNLIKENESS, expected) <= least + lead / 3) return RECORDS | (expected << 8);
  if (16 * lead <= least + lead) return SHAPELESS;
  let stride = 1;
  while (best % stride !== 0 || itemOf<i32>(UNLIKENESS, stride) > least + lead / 6) stride++;
  return RECORDS | (stride << 8);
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

/** The shape of the bytes from `start` on, which are at least a sample's. `neighbour` is the shape that they may continue. */
function shapeOf(start: usize, bytes: i32, end: usize, neighbour: i32): i32 {
  const sample = start + ((bytes - SAMPLE_BYTES) >> 1);
  if (countBetween(sample, 1, 8) + countBetween(sample, 14, 26) <= SAMPLE_BYTES / 128) {
    const lines = countBetween(sample, NEWLINE, NEWLINE);
    const isText = lines + countBetween(sample, BLANK, QUOTE) + countBetween(sample, COMMA, COMMA) >= SAMPLE_BYTES / 64;
    if (isText && countBetween(sample, 0, 0) < SAMPLE_BYTES / 2) return textShape(sample, end, lines);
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

/** Where, between two offsets, one shape gives way to the other. */
function findChange(from: i32, to: i32, before: i32, after: i32, end: usize): i32 {
  let low = from;
  let high = to;
  while (high - low > SAMPLE_BYTES) {
    const middle = (low + high) >> 1;
    const sought = before === SHAPELESS ? after : before;
    const isSought = shapeOf(COLUMNAR_BLOCK + middle - SAMPLE_BYTES / 2, SAMPLE_BYTES, end, sought) === sought;
    if (isSought === (sought === before)) low = middle;
    else high = middle;
  }
  return (low + high) >> 1;
}

/** Lists the stretches of a block of at least two samples, and returns their count. */
export function surveyShapes(plainBytes: i32): i32 {
  const end = COLUMNAR_BLOCK + plainBytes;
  memory.fill(end, 0, 128);
  memory.fill(COLUMNAR_BLOCK - 16, 0, 16);
  const cells = max(plainBytes / CELL_BYTES, min(plainBytes / (4 * SAMPLE_BYTES) + 1, LEAST_CELLS));
  const cellBytes = plainBytes / cells;
  for (let cell = 0, shape = SHAPELESS; cell < cells; cell++) {
    shape = shapeOf(COLUMNAR_BLOCK + cell * cellBytes, cellBytes, end, shape);
    setItem<i32>(SHAPES, cell, shape);
  }
  smoothShapes(cells);
  let stretches = 0;
  for (let cell = 0; cell < cells; cell++) {
    const shape = itemOf<i32>(SHAPES, cell);
    const next = itemOf<i32>(SHAPES, cell + 1);
    if (cell + 1 < cells && next === shape) continue;
    const middle = cell * cellBytes + (cellBytes >> 1);
    const change = cell + 1 < cells ? findChange(middle, middle + cellBytes, shape, next, end) : plainBytes;
    setItem<i32>(COLUMNAR_STRETCHES, 2 * stretches, change);
    setItem<i32>(COLUMNAR_STRETCHES, 2 * stretches++ + 1, shape);
  }
  return stretches;
}
