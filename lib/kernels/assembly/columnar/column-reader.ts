// Reads a column: a list of strings. A string is not copied where it can be pointed to, in the body's text or
// in another column. Only numbers and filled templates are built, at the start of the free heap.
import { copyAhead } from '../copy';
import {
  allocate,
  CONSTANT,
  COUNTED,
  contextMask,
  DECIMAL,
  DICTIONARY,
  demand,
  FIRST_OLD,
  GUESSED,
  GUESSES,
  heapEnd,
  heapStart,
  itemOf,
  LANE_NUMBERS,
  lengthAt,
  MARKER,
  MAX_AGE,
  MAX_BODY,
  MAX_DEPTH,
  MAX_DIGITS,
  MAX_PARTS,
  MAX_PATTERN_BYTES,
  MAX_PATTERN_NUMBERS,
  MAX_PLACES,
  MINUS,
  NEW_ENTRY,
  PATTERN,
  positionsOf,
  recall,
  remember,
  SPAN_BYTES,
  setHeapStart,
  setItem,
  setSpan,
  spanOf,
  startAt,
  TEMPLATE,
  TERMINATED,
  ZERO,
} from './format';
import { readIntegers, takeNumber, takeText, text, textEnd } from './integer-reader';

function readConstant(column: usize, rows: i32): void {
  const length = takeNumber(0, MAX_BODY);
  const spans = i64x2.splat(spanOf(takeText(length), length));
  for (let row = 0; row < rows; row += 2) v128.store(column + row * SPAN_BYTES, spans);
}

function readTerminated(column: usize, rows: i32): void {
  let start = text;
  for (let at = text, row = 0; row < rows; at += 32) {
    demand(at < textEnd);
    for (let ends = positionsOf(at, 0) | (positionsOf(at + 16, 0) << 16); ends !== 0 && row < rows; ends &= ends - 1) {
      const end = at + ctz(ends);
      setSpan(column, row++, start, i32(end - start));
      start = end + 1;
    }
  }
  takeText(start - text);
}

function readCounted(column: usize, rows: i32): void {
  const lengths = readIntegers<u32>(rows);
  for (let row = 0; row < rows; row++) {
    const length = itemOf<u32>(lengths, row);
    setSpan(column, row, takeText(length), length);
  }
}

/** Turns the codes into the entries' numbers, in place. A missing context is one whose mask is 0. */
// @inline
function resolveCodes(codes: usize, rows: i32, countsBack: bool, context: usize, mask: i32): u32 {
  let entries: u32 = 0;
  for (let row = 0; row < rows; row++) {
    const code = itemOf<u32>(codes, row);
    const guess = GUESSES + ((itemOf<i32>(context, row) & mask) << 2);
    demand(code < u32(FIRST_OLD) + (countsBack ? u32(row) : entries));
    const old = countsBack ? itemOf<u32>(codes, row + FIRST_OLD - 1 - code) : code - FIRST_OLD;
    const entry = select(entries, select(load<u32>(guess), old, code === GUESSED), code === NEW_ENTRY);
    entries += u32(code === NEW_ENTRY);
    store<u32>(guess, entry);
    setItem<u32>(codes, row, entry);
  }
  return entries;
}

function readDictionary(column: usize, rows: i32, depth: i32): void {
  const countsBack = takeNumber(0, 1) === 1;
  const age = takeNumber(0, MAX_AGE);
  const context = recall(age, rows, 4);
  demand(age === 0 || context !== 0);
  const codes = readIntegers<u32>(rows);
  demand(itemOf<u32>(codes, 0) === NEW_ENTRY);
  const mask = context === 0 ? 0 : contextMask(rows);
  memory.fill(GUESSES, 0, 4 * (mask + 1));
  const contexts = context === 0 ? codes : context;
  const count = countsBack
    ? resolveCodes(codes, rows, true, contexts, mask)
    : resolveCodes(codes, rows, false, contexts, mask);
  remember(codes, rows, 4);
  const entries = readColumn(count, depth);
  for (let row = 0; row < rows; row++) setItem<u64>(column, row, itemOf<u64>(entries, itemOf<i32>(codes, row)));
}

/** The digits of a number below 10^8, one in each byte, and the first one lowest. Each step halves all groups. */
// @inline
function eightDigits(number: u64): u64 {
  const highFour = (number * 109951163) >> 40;
  const fours = highFour | ((number - highFour * 10000) << 32);
  const highTwos = ((fours * 10486) >> 20) & 0x7f0000007f;
  const twos = highTwos | ((fours - highTwos * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

// @inline
function sixteenDigits(number: u64): v128 {
  if (number < 100000000) return i64x2(0, eightDigits(number));
  demand(number < 10000000000000000);
  const high = number / 100000000;
  return i64x2(eightDigits(high), eightDigits(number - high * 100000000));
}

/** By its low bits, a number that this column has printed, and its span. Most columns have few different ones. */
const PRINTED_BYTES: i32 = 16 * 1024;
const PRINTED: usize = memory.data(PRINTED_BYTES, 64);

function readDecimals(column: usize, rows: i32): void {
  const scale = takeNumber(0, MAX_DIGITS - 1);
  const wholeDigits = MAX_DIGITS - scale;
  const leastWhole = takeNumber(1, wholeDigits);
  const leastFraction = takeNumber(0, scale);
  const point = takeNumber(0, 255);
  const numbers = readIntegers<u64>(rows);
  remember(numbers, rows, 8);

  const lanes = v128.load(LANE_NUMBERS);
  const fractionLanes = i8x16.add(lanes, i8x16.splat(i8(wholeDigits)));
  const zeros = i8x16.splat(i8(ZERO));
  const limit = heapEnd;
  const firstOut = heapStart;
  const slotMask = min(PRINTED_BYTES, 16 << (31 - clz(rows))) - 16;
  memory.fill(PRINTED, 0, slotMask + 16);
  let out = firstOut;
  for (let row = 0; row < rows; row++) {
    const number = itemOf<i64>(numbers, row);
    const slot = (i32(number) << 4) & slotMask;
    let span = load<u64>(slot, PRINTED + 8);
    if (load<i64>(slot, PRINTED) !== number || span === 0) {
      const start = out;
      const digits = sixteenDigits(abs(number));
      const nonZeros = i8x16.bitmask(i8x16.gt_s(digits, i8x16.splat(0)));
      const first = min(ctz(nonZeros), wholeDigits - leastWhole);
      const characters = i8x16.add(digits, zeros);
      store<u8>(out, MINUS);
      out += usize(number < 0);
      v128.store(out, i8x16.swizzle(characters, i8x16.add(lanes, i8x16.splat(i8(first)))));
      out += wholeDigits - first;
      const fraction = max(32 - clz(nonZeros) - wholeDigits, leastFraction);
      store<u8>(out, point);
      v128.store(out, i8x16.swizzle(characters, fractionLanes), 1);
      out += fraction + i32(fraction > 0);
      demand(out <= limit);
      span = spanOf(start, i32(out - start));
      store<i64>(slot, number, PRINTED);
      store<u64>(slot, span, PRINTED + 8);
    }
    setItem<u64>(column, row, span);
  }
  setHeapStart(out);
}

/** For each number below 100, its two digits. */
const DIGIT_PAIRS: usize = memory.data(2 * 100, 2);
for (let pair = 0; pair < 100; pair++)
  setItem<u16>(DIGIT_PAIRS, pair, u16(pair / 10 + ((pair % 10) << 8) + ZERO * 257));

/** Prints the place of every row that is worth least, and leaves the quotients. They are kept as doubles. */
// @inline
function printPlace(quotients: usize, rows: i32, at: usize, stride: i32, least: i32, radix: i32, isPair: bool): void {
  const radices = f64x2.splat(radix);
  const reciprocals = f64x2.splat(1 / f64(radix));
  const half = f64x2.splat(0.5);
  const pairs = DIGIT_PAIRS + 2 * least;
  for (let row = 0, out = at; row < rows; row += 2, out += 2 * stride) {
    const numbers = v128.load(quotients + 8 * row);
    const next = f64x2.floor(f64x2.mul(f64x2.add(numbers, half), reciprocals));
    v128.store(quotients + 8 * row, next);
    const rests = f64x2.add(f64x2.sub(numbers, f64x2.mul(next, radices)), f64x2.splat(INTEGER_BIAS));
    const first = pairs + 2 * i32x4.extract_lane(rests, 0);
    const second = pairs + 2 * i32x4.extract_lane(rests, 2);
    if (isPair) {
      store<u16>(out, load<u16>(first));
      store<u16>(out + stride, load<u16>(second));
    } else {
      store<u8>(out, load<u8>(first, 1));
      store<u8>(out + stride, load<u8>(second, 1));
    }
  }
}

/** A whole number that is added to this double stands in the sum's low bits. */
const INTEGER_BIAS: f64 = 4503599627370496;

/** The column serves as the list of quotients until all places are printed. */
function readPatterned(column: usize, rows: i32): void {
  const length = takeNumber(1, MAX_PATTERN_BYTES);
  const pattern = takeText(length);
  const numbers = readIntegers<u64>(rows);
  remember(numbers, rows, 8);
  const strings = allocate(rows * length);
  for (let row = 0; row < rows; row++) {
    demand(itemOf<u64>(numbers, row) < MAX_PATTERN_NUMBERS);
    setItem<f64>(column, row, f64(itemOf<i64>(numbers, row)));
    v128.store(strings + row * length, v128.load(pattern));
    v128.store(strings + row * length, v128.load(pattern, 16), 16);
  }
  setItem<f64>(column, rows, 0);
  for (let places = takeNumber(0, MAX_PLACES); places > 0; places--) {
    const digits = takeNumber(1, 2);
    const at = strings + takeNumber(0, length - digits);
    const least = takeNumber(0, 99);
    const radix = takeNumber(1, (digits === 2 ? 100 : 10) - least);
    if (digits === 2) printPlace(column, rows, at, length, least, radix, true);
    else printPlace(column, rows, at, length, least, radix, false);
  }
  for (let row = 0; row < rows; row++) {
    demand(itemOf<f64>(column, row) === 0);
    setSpan(column, row, strings + row * length, length);
  }
}

/** Fills a template from the parts, each of which is the address of its next span and of its end. Returns the end. */
// @inline
function fillTemplate(template: usize, templateEnd: usize, parts: usize, partsEnd: usize, start: usize): usize {
  let out = start;
  for (let at = template, part = parts; at < templateEnd; ) {
    const skipped = min(ctz(positionsOf(at, MARKER) | 0x10000), i32(templateEnd - at));
    v128.store(out, v128.load(at));
    out += skipped;
    at += skipped;
    demand(out <= heapEnd);
    if (skipped === 16 || at === templateEnd) continue;
    demand(part < partsEnd);
    const value = takeFrom(part);
    demand(usize(lengthAt(value, 0)) <= heapEnd - out);
    copyAhead(out, startAt(value, 0), lengthAt(value, 0));
    out += lengthAt(value, 0);
    at++;
    part += 8;
  }
  return out;
}

// @inline
function takeFrom(part: usize): usize {
  const value = load<usize>(part);
  demand(value < load<usize>(part, 4));
  store<usize>(part, value + SPAN_BYTES);
  return value;
}

function readTemplated(column: usize, rows: i32, depth: i32): void {
  const partCount = takeNumber(1, MAX_PARTS);
  const parts = allocate(8 * partCount);
  const partsEnd = parts + 8 * partCount;
  for (let part = parts; part < partsEnd; part += 8) {
    const count = takeNumber(1, rows);
    const values = readColumn(count, depth);
    store<usize>(part, values);
    store<usize>(part, values + count * SPAN_BYTES, 4);
  }
  const templates = readColumn(rows, depth);
  let out = heapStart;
  for (let row = 0; row < rows; row++) {
    const template = startAt(templates, row);
    const length = lengthAt(templates, row);
    if (length === 1 && load<u8>(template) === MARKER) {
      setItem<u64>(column, row, load<u64>(takeFrom(parts)));
    } else {
      const start = out;
      out = fillTemplate(template, template + length, parts, partsEnd, start);
      setSpan(column, row, start, i32(out - start));
    }
  }
  setHeapStart(out);
  for (let part = parts; part < partsEnd; part += 8) demand(load<usize>(part) === load<usize>(part, 4));
}

/** Gives the spans of a column of at least one row, which lies within `depth` others. */
export function readColumn(rows: i32, depth: i32): usize {
  demand(depth < MAX_DEPTH);
  const column = allocate(rows * SPAN_BYTES);
  const kind = takeNumber(CONSTANT, TEMPLATE);
  if (kind === CONSTANT) readConstant(column, rows);
  else if (kind === TERMINATED) readTerminated(column, rows);
  else if (kind === COUNTED) readCounted(column, rows);
  else if (kind === DICTIONARY) readDictionary(column, rows, depth + 1);
  else if (kind === DECIMAL) readDecimals(column, rows);
  else if (kind === PATTERN) readPatterned(column, rows);
  else readTemplated(column, rows, depth + 1);
  return column;
}
