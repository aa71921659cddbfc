// Turns a column's strings into integers, as decimals or as a pattern such as a time's.
//
// A style is learnt from a sample. A string counts as a number only as far as the reader would print it the same
// in that style. Whatever is left becomes the row's template: "1.50" may be the number 1.5 in the template
// "␁0", and "007", "-0" or "n/a" may be a template without a number. So no spelling is ever lost.
import { copyAhead } from '../copy';
import { addText, charge, putNumber } from './body-writer';
import {
  allocate,
  DECIMAL,
  demand,
  heapEnd,
  heapStart,
  itemOf,
  LANE_NUMBERS,
  lengthAt,
  MARKER,
  MAX_DIGITS,
  MAX_PATTERN_BYTES,
  MAX_PATTERN_NUMBERS,
  MAX_PLACES,
  MINUS,
  PATTERN,
  SPAN_BYTES,
  setHeapStart,
  setItem,
  setSpan,
  spanOf,
  startAt,
  ZERO,
} from './format';
import { writePlanned } from './integer-writer';
import { digitsAt, holdsByte, isDigit, sampledIndex } from './measures';

const SAMPLES: i32 = 32;
const DOT: i32 = 0x2e;
const COMMA: i32 = 0x2c;

/** The template of a row that is a number and nothing else. */
const LONE_MARKER: usize = memory.data<u8>([1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], 16);

/** What the last parse found: DECIMAL or PATTERN, the count of numbers, and their templates or 0 if all are lone. */
let kind: i32 = 0;
export let numberCount: i32 = 0;
export let templates: usize = 0;
/** How many rows have more than a number. */
export let oddRows: i32 = 0;

/** Gives a row the template of its string, whose first `parsed` bytes are a number. False if no template can hold it. */
function addTemplate(column: usize, rows: i32, row: i32, parsed: i32): bool {
  if (oddRows++ === 0) {
    templates = allocate(rows * SPAN_BYTES);
    for (let each = 0; each < rows; each++) setItem<u64>(templates, each, spanOf(LONE_MARKER, 1));
  }
  const rest = startAt(column, row) + parsed;
  const restBytes = lengthAt(column, row) - parsed;
  if (parsed === 0) {
    setSpan(templates, row, rest, restBytes);
  } else {
    const start = heapStart;
    demand(start + restBytes + 32 < heapEnd);
    setHeapStart(start + 1 + restBytes);
    store<u8>(start, MARKER);
    copyAhead(start + 1, rest, restBytes);
    setSpan(templates, row, start, 1 + restBytes);
  }
  return !holdsByte(rest, restBytes, MARKER);
}

/** The style of decimals: the digits kept after the point, the fewest printed on each side of it, and the point. */
let scale: i32 = 0;
let leastWhole: i32 = 1;
let leastFraction: i32 = 0;
let point: i32 = DOT;

/** For each count of digits after the point, how many of the sample have it. */
const FRACTIONS: usize = memory.data(4 * MAX_DIGITS, 16);

function digitRun(start: usize, end: usize): i32 {
  let at = start;
  while (at < end && isDigit(load<u8>(at))) at++;
  return i32(at - start);
}

/** False unless most of a sample are decimals. */
function learnDecimals(column: usize, rows: i32): bool {
  const samples = min(rows, SAMPLES);
  let decimals = 0;
  let longestWhole = 0;
  let isPadded = false;
  memory.fill(FRACTIONS, 0, 4 * MAX_DIGITS);
  leastWhole = MAX_DIGITS;
  point = DOT;
  for (let sample = 0; sample < samples && 2 * (sample - decimals) < samples; sample++) {
    const row = sampledIndex(sample, rows / samples);
    const end = startAt(column, row) + lengthAt(column, row);
    const start = startAt(column, row) + usize(load<u8>(startAt(column, row)) === MINUS);
    const whole = digitRun(start, end);
    const next = i32(load<u8>(start + whole));
    const fraction = next === DOT || next === COMMA ? digitRun(start + whole + 1, end) : 0;
    if (whole === 0 || whole > MAX_DIGITS || start + whole + fraction + i32(fraction > 0) !== end) continue;
    decimals++;
    if (fraction > 0) point = next;
    if (whole > 1 && load<u8>(start) === ZERO) isPadded = true;
    leastWhole = min(leastWhole, whole);
    longestWhole = max(longestWhole, whole);
    const slot = min(fraction, MAX_DIGITS - 1);
    setItem<i32>(FRACTIONS, slot, itemOf<i32>(FRACTIONS, slot) + 1);
  }
  if (2 * decimals <= samples) return false;
  if (!isPadded) leastWhole = 1;
  // One more digit costs every row over three bits. A row that has more than the scale pays about twelve for its template.
  scale = leastFraction = 0;
  while (itemOf<i32>(FRACTIONS, leastFraction) === 0) leastFraction++;
  for (let tried = 0, longer = decimals, leastCost = i32.MAX_VALUE; tried < MAX_DIGITS - longestWhole; tried++) {
    longer -= itemOf<i32>(FRACTIONS, tried);
    const cost = tried * (decimals - longer) + 12 * longer;
    if (cost <= leastCost) {
      leastCost = cost;
      scale = tried;
    }
    if (longer === 0) break;
  }
  leastFraction = min(leastFraction, scale);
  return true;
}

/** The weights of the digits in a pair, the pairs in a four, and the fours in an eight. */
const WEIGHTS: usize = memory.data<u32>([0x0a010a01, 0x00010064, 0x00012710], 4);

// @inline
function numberOf(digits: v128): u64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load32_splat(WEIGHTS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load32_splat(WEIGHTS + 4));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load32_splat(WEIGHTS + 8));
  return u64(i32x4.extract_lane(eights, 0)) * 100000000 + u64(i32x4.extract_lane(eights, 1));
}

/** For each count of whole digits and of digits after the point, the swizzle that lines them up at the scale. */
const ALIGNMENTS: usize = memory.data(16 * (MAX_DIGITS + 1) * MAX_DIGITS, 16);

function layAlignments(): void {
  const lanes = v128.load(LANE_NUMBERS);
  for (let whole = 0; whole <= MAX_DIGITS - scale; whole++) {
    const places = i8x16.add(lanes, i8x16.splat(i8(whole + scale - MAX_DIGITS)));
    const pastPoint = i8x16.sub(places, i8x16.ge_s(places, i8x16.splat(i8(whole))));
    for (let fraction = 0; fraction <= scale; fraction++) {
      const isAbsent = i8x16.ge_s(places, i8x16.splat(i8(whole + fraction)));
      v128.store((whole * MAX_DIGITS + fraction) << 4, v128.or(pastPoint, isAbsent), ALIGNMENTS);
    }
  }
}

/** Parses from `firstRow` on, and stops at a row that is not a lone number. A call in this loop would slow it. */
function parseLoneDecimals(column: usize, rows: i32, firstRow: i32, numbers: usize): i32 {
  const zeros = i8x16.splat(i8(ZERO));
  const nines = i8x16.splat(9);
  const wholeDigits = MAX_DIGITS - scale;
  let out = numbers + 8 * numberCount;
  let row = firstRow;
  for (; row < rows; row++, out += 8) {
    const sign = i32(load<u8>(startAt(column, row)) === MINUS);
    const start = startAt(column, row) + sign;
    const length = lengthAt(column, row) - sign;
    const bytes = i8x16.sub(v128.load(start), zeros);
    const others = ~i8x16.bitmask(i8x16.eq(i8x16.min_u(bytes, nines), bytes)) | (-1 << min(length, 16));
    const whole = ctz(others);
    const fraction = min(ctz(others >> (whole + 1)), scale) & -i32(i32(load<u8>(start + whole)) === point);
    const digits = i8x16.swizzle(bytes, v128.load((whole * MAX_DIGITS + fraction) << 4, ALIGNMENTS));
    const nonZeros = i8x16.bitmask(i8x16.gt_s(digits, i8x16.splat(0)));
    const value = numberOf(digits);
    store<u64>(out, select(-value, value, sign));

    // This is what the reader would print.
    const printedWhole = max(wholeDigits - ctz(nonZeros), leastWhole);
    const printedFraction = max(32 - clz(nonZeros) - wholeDigits, leastFraction);
    const printed = whole + printedFraction + i32(printedFraction > 0);
    const differs = (printedWhole ^ whole) | i32(printedFraction > fraction) | (sign & i32(nonZeros === 0));
    if ((differs | (printed ^ length)) !== 0) {
      parsedBytes = differs === 0 && length > 0 ? sign + printed : 0;
      break;
    }
  }
  numberCount += row - firstRow + i32(row < rows && parsedBytes > 0);
  return row;
}

/** How much of the row that stopped the parse is a number. */
let parsedBytes: i32 = 0;

/** Parses the column into `numbers`. False unless more than half its rows hold decimals. */
export function parseDecimals(column: usize, rows: i32, numbers: usize): bool {
  if (!learnDecimals(column, rows)) return false;
  kind = DECIMAL;
  templates = numberCount = oddRows = 0;
  layAlignments();
  for (let row = parseLoneDecimals(column, rows, 0, numbers); row < rows; ) {
    if (!addTemplate(column, rows, row, parsedBytes)) return false;
    row = parseLoneDecimals(column, rows, row + 1, numbers);
  }
  return 2 * numberCount > rows;
}

/** The pattern is a row's string. Its runs of digits are cut into places of one or two, which are listed by worth. */
let pattern: usize = 0;
let patternBytes: i32 = 0;
let patternDigits: i32 = 0;
let placeCount: i32 = 0;
/** For each place: the offsets of its tens and its units, its least value, and its radix. An absent digit's offset is ABSENT. */
const TENS: usize = memory.data(MAX_PLACES, 16);
const UNITS: usize = memory.data(MAX_PLACES, 16);
const LEASTS: usize = memory.data(MAX_PLACES, 16);
const RADICES: usize = memory.data(MAX_PLACES, 16);
const ABSENT: u8 = 0xf0;

// @inline
function fitsPattern(start: usize, length: i32): bool {
  const low = i8x16.bitmask(i8x16.eq(v128.load(start), v128.load(pattern)));
  const high = i8x16.bitmask(i8x16.eq(v128.load(start, 16), v128.load(pattern, 16)));
  const digits = digitsAt(start) | (digitsAt(start + 16) << 16);
  return length === patternBytes && ctz(~(low | (high << 16) | (digits & patternDigits))) >= length;
}

function swapPlaces(a: i32, b: i32): void {
  for (let list = TENS; list !== 0; list = list === TENS ? UNITS : 0) {
    const offset = load<u8>(list + a);
    store<u8>(list + a, load<u8>(list + b));
    store<u8>(list + b, offset);
  }
}

/** How often the first place changes from one row to the next, less how often the second does. */
function excessChanges(column: usize, rows: i32): i32 {
  let excess = 0;
  for (let row = 1; row < rows; row++) {
    const start = startAt(column, row);
    const before = startAt(column, row - 1);
    if (lengthAt(column, row) !== patternBytes || lengthAt(column, row - 1) !== patternBytes) continue;
    excess += i32(load<u16>(start) !== load<u16>(before)) - i32(load<u16>(start, 3) !== load<u16>(before, 3));
  }
  return excess;
}

/** False unless nearly all of a sample have digits in the same places, and the same bytes between them. */
function learnPattern(column: usize, rows: i32): bool {
  pattern = startAt(column, rows >> 1);
  patternBytes = lengthAt(column, rows >> 1);
  if (patternBytes < 3 || patternBytes > MAX_PATTERN_BYTES) return false;
  patternDigits = (digitsAt(pattern) | (digitsAt(pattern + 16) << 16)) & (-1 >>> (32 - patternBytes));
  const samples = min(rows, SAMPLES);
  for (let sample = 0, misfits = 0; sample < samples; sample++) {
    const row = sampledIndex(sample, rows / samples);
    if (!fitsPattern(startAt(column, row), lengthAt(column, row)) && 8 * ++misfits > samples) return false;
  }
  memory.fill(TENS, ABSENT, MAX_PLACES);
  memory.fill(UNITS, ABSENT, MAX_PLACES);
  placeCount = 0;
  for (let left = patternDigits; left !== 0; placeCount++) {
    if (placeCount === MAX_PLACES) return false;
    const first = ctz(left);
    const isPair = (ctz(~(left >>> first)) & 1) === 0;
    if (isPair) store<u8>(placeCount, first, TENS);
    store<u8>(placeCount, first + i32(isPair), UNITS);
    left &= ~((isPair ? 3 : 1) << first);
  }
  // A date such as 31/12/1999 has its year last, and its day before or after its month.
  if ((patternDigits & 0x7ff) === 0b01111011011) {
    if (excessChanges(column, rows) > 0) swapPlaces(0, 1);
    swapPlaces(0, 2);
    swapPlaces(1, 3);
  }
  return placeCount > 0;
}

// @inline
function pickDigits(start: usize, offsets: v128): v128 {
  const zeros = i8x16.splat(i8(ZERO));
  const low = i8x16.swizzle(i8x16.sub(v128.load(start), zeros), offsets);
  return v128.or(low, i8x16.swizzle(i8x16.sub(v128.load(start, 16), zeros), i8x16.sub(offsets, i8x16.splat(16))));
}

/** Gives a place the range that it has on a clock or a calendar, so that differences count through its carries. */
function setRange(place: i32, least: i32, greatest: i32): void {
  const isCalendar = least >= 1 && (greatest <= 12 || (greatest >= 24 && greatest <= 31));
  let radix = greatest < 24 ? 24 : greatest < 60 ? 60 : 100;
  if (isCalendar) radix = greatest <= 12 ? 12 : 31;
  const isPair = load<u8>(place, TENS) !== ABSENT;
  store<u8>(place, least === greatest ? least : i32(isPair && isCalendar), LEASTS);
  store<u8>(place, least === greatest ? 1 : isPair ? radix : 10, RADICES);
}

/** Parses the column into `numbers`. False if it has no pattern. */
export function parsePatterned(column: usize, rows: i32, numbers: usize): bool {
  if (!learnPattern(column, rows)) return false;
  kind = PATTERN;
  templates = numberCount = oddRows = 0;
  const places = allocate(16 * rows);
  let leasts = i8x16.splat(-1);
  let greatests = i8x16.splat(0);
  for (let row = 0; row < rows; row++) {
    const start = startAt(column, row);
    if (!fitsPattern(start, lengthAt(column, row))) {
      if (addTemplate(column, rows, row, 0)) continue;
      return false;
    }
    const tens = i16x8.mul(pickDigits(start, v128.load(TENS)), i16x8.splat(10));
    const values = i8x16.add(tens, pickDigits(start, v128.load(UNITS)));
    v128.store(places + 16 * numberCount++, values);
    leasts = i8x16.min_u(leasts, values);
    greatests = i8x16.max_u(greatests, values);
  }
  v128.store(LEASTS, leasts);
  v128.store(RADICES, greatests);
  memory.fill(numbers, 0, 8 * numberCount);
  for (let place = 0, product: u64 = 1; place < placeCount; place++) {
    setRange(place, load<u8>(place, LEASTS), load<u8>(place, RADICES));
    const least = u64(load<u8>(place, LEASTS));
    const radix = u64(load<u8>(place, RADICES));
    product *= radix;
    if (product > MAX_PATTERN_NUMBERS) return false;
    for (
      let at = numbers, from = places + place, end = at + 8 * numberCount;
      radix > 1 && at < end;
      at += 8, from += 16
    ) {
      store<u64>(at, load<u64>(at) * radix + u64(load<u8>(from)) - least);
    }
  }
  return true;
}

/** Writes the column of the numbers that were parsed and planned last. */
export function writeNumerals(numbers: usize): void {
  charge(numberCount * SPAN_BYTES);
  putNumber(kind);
  if (kind === DECIMAL) {
    putNumber(scale);
    putNumber(leastWhole);
    putNumber(leastFraction);
    putNumber(point);
    writePlanned<u64>(numbers, numberCount);
    return;
  }
  charge(0);
  putNumber(patternBytes);
  memory.copy(addText(patternBytes), pattern, patternBytes);
  writePlanned<u64>(numbers, numberCount);
  putNumber(popcnt(i8x16.bitmask(i8x16.gt_u(v128.load(RADICES), i8x16.splat(1)))));
  for (let place = placeCount - 1; place >= 0; place--) {
    if (load<u8>(place, RADICES) === 1) continue;
    const isPair = load<u8>(place, TENS) !== ABSENT;
    putNumber(isPair ? 2 : 1);
    putNumber(load<u8>(isPair ? TENS + place : UNITS + place));
    putNumber(load<u8>(place, LEASTS));
    putNumber(load<u8>(place, RADICES));
  }
}
