// Picks the kind of a column, and writes it. In order of preference, a column is a constant, numbers or a dictionary
// (whichever a sample says is shorter), templates with the numbers cut out of them, or plain text.
// Entries, templates and parts are columns too, so a dictionary of addresses may end as four lists of integers.
import { copyAhead } from '../copy';
import { addText, charge, putNumber } from './body-writer';
import { findEntries, planCodes, writeCodes } from './dictionary-writer';
import {
  allocate,
  allocateLasting,
  CONSTANT,
  COUNTED,
  heapEnd,
  heapStart,
  itemOf,
  lengthAt,
  MARKER,
  MAX_DIGITS,
  MAX_PARTS,
  MINUS,
  remember,
  SPAN_BYTES,
  setHeapEnd,
  setHeapStart,
  setItem,
  setSpan,
  startAt,
  TEMPLATE,
  TERMINATED,
} from './format';
import { planIntegers, writeIntegers } from './integer-writer';
import { agreeingBytes, digitsAt, holdsByte, isDigit, sampledIndex } from './measures';
import { numberCount, oddRows, parseDecimals, parsePatterned, templates, writeNumerals } from './numerals';

/** What a column may become besides text. Each nested column loses one of these, which bounds the depth. */
export const MAY_REPEAT: i32 = 1;
const MAY_BE_NUMBERS: i32 = 2;
const MAY_HOLD_NUMBERS: i32 = 4;
export const ANY_KIND: i32 = 7;

/** Fewer rows than this cannot pay for a plan. */
const LEAST_ROWS: i32 = 8;

export function isConstant(column: usize, rows: i32): bool {
  const first = startAt(column, 0);
  const length = lengthAt(column, 0);
  for (let row = 1; row < rows; row++) {
    if (lengthAt(column, row) !== length || agreeingBytes(first, startAt(column, row), length) < length) return false;
  }
  return true;
}

function writeConstant(column: usize, rows: i32): void {
  charge(rows * SPAN_BYTES);
  putNumber(CONSTANT);
  putNumber(lengthAt(column, 0));
  memory.copy(addText(lengthAt(column, 0)), startAt(column, 0), lengthAt(column, 0));
}

function totalLength(column: usize, rows: i32): i32 {
  let bytes = 0;
  for (let row = 0; row < rows; row++) bytes += lengthAt(column, row);
  return bytes;
}

/** Strings end in a zero, which a match can run across. They are counted if they hold one, or all have one length. */
function writeText(column: usize, rows: i32): void {
  const bytes = totalLength(column, rows);
  let isCounted = rows >= LEAST_ROWS && bytes === rows * lengthAt(column, 0);
  for (let row = 0; row < rows && !isCounted; row++)
    isCounted = holdsByte(startAt(column, row), lengthAt(column, row), 0);
  charge(rows * SPAN_BYTES);
  putNumber(isCounted ? COUNTED : TERMINATED);
  if (isCounted) {
    const lengths = allocate(4 * rows);
    for (let row = 0; row < rows; row++) setItem<i32>(lengths, row, lengthAt(column, row));
    writeIntegers<u32>(lengths, rows);
  }
  for (let row = 0, out = addText(isCounted ? bytes : bytes + rows); row < rows; row++) {
    copyAhead(out, startAt(column, row), lengthAt(column, row));
    out += lengthAt(column, row);
    store<u8>(out, 0);
    out += usize(!isCounted);
  }
}

/** Writes a dictionary unless its rows would take `otherBits` each or more, where an entry takes `entryBits`. */
function tryDictionary(column: usize, rows: i32, allowed: i32, otherBits: f32, entryBits: f32): bool {
  const lastingMark = heapEnd;
  const numbers = allocateLasting(4 * rows);
  const entries = allocate(rows * SPAN_BYTES);
  const count = findEntries(column, rows, numbers, entries);
  if (count === 0 || planCodes(numbers, rows, count) + (entryBits * f32(count)) / f32(rows) >= otherBits) {
    setHeapEnd(lastingMark);
    return false;
  }
  writeCodes(numbers, rows, count);
  writeColumn(entries, count, allowed & ~MAY_REPEAT);
  return true;
}

/** Numbers that take fewer bits than this have little to gain from a dictionary. */
const CHEAP_NUMBER_BITS: f32 = 7;
const ODD_ROW_BITS: f32 = 12;

/** If the strings are numbers, writes them as such or as a dictionary. */
function tryNumbers(column: usize, rows: i32, allowed: i32): bool {
  const lastingMark = heapEnd;
  const numbers = allocateLasting(8 * rows);
  if (!parseDecimals(column, rows, numbers) && !parsePatterned(column, rows, numbers)) {
    setHeapEnd(lastingMark);
    return false;
  }
  const count = numberCount;
  const ownTemplates = templates;
  const bits = planIntegers<u64>(numbers, count, 0) + (ODD_ROW_BITS * f32(oddRows)) / f32(rows);
  const mayGain = allowed & MAY_REPEAT && bits > CHEAP_NUMBER_BITS;
  if (mayGain && tryDictionary(column, rows, allowed, bits - 0.5, bits + 2)) return true;
  if (ownTemplates !== 0) {
    charge(rows * SPAN_BYTES);
    charge(8);
    putNumber(TEMPLATE);
    putNumber(1);
    putNumber(count);
  }
  writeNumerals(numbers);
  remember(numbers, count, 8);
  if (ownTemplates !== 0) writeColumn(ownTemplates, rows, MAY_REPEAT);
  return true;
}

const DOT: i32 = 0x2e;
/** A run of digits that is too long for one number gives this many to the next, which are the ones that vary. */
const SPLIT_DIGITS: i32 = 9;

// @inline
function digitRun(at: usize, end: usize): i32 {
  return min(ctz(~(digitsAt(at) | (digitsAt(at + 16) << 16))), i32(end - at));
}

/** The end of the number whose digits begin at `at`. A dot joins two runs unless there are more, as in an address. */
// @inline
function numberEnd(at: usize, start: usize, end: usize): usize {
  const whole = digitRun(at, end);
  if (whole > MAX_DIGITS) return at + min(whole - SPLIT_DIGITS, MAX_DIGITS);
  const dot = at + whole;
  if (dot + 1 >= end || load<u8>(dot) !== DOT || (at > start && load<u8>(at - 1) === DOT)) return dot;
  const after = dot + 1 + digitRun(dot + 1, end);
  return after === dot + 1 || (after < end && load<u8>(after) === DOT) ? dot : after;
}

/** For each part, its count of rows. */
const PART_ROWS: usize = memory.data(4 * MAX_PARTS, 16);
const CUT_PARTS: i32 = 12;

/** Cuts the numbers out of each string, into columns of `rows` spans each. False if a string holds a marker. */
function cutNumbers(column: usize, rows: i32, cutTemplates: usize, parts: usize, mostParts: i32): bool {
  memory.fill(PART_ROWS, 0, 4 * MAX_PARTS);
  let out = allocate(totalLength(column, rows));
  for (let row = 0; row < rows; row++) {
    const start = startAt(column, row);
    const end = start + lengthAt(column, row);
    const template = out;
    if (holdsByte(start, i32(end - start), MARKER)) return false;
    for (let at = start, part = 0, cutEnd = start; at < end; ) {
      const skipped = min(part < mostParts ? ctz(digitsAt(at) | 0x10000) : 16, i32(end - at));
      v128.store(out, v128.load(at));
      out += skipped;
      at += skipped;
      if (skipped === 16 || at === end) continue;
      // A dash that follows a word or a number is a hyphen.
      const isSigned = at > cutEnd && load<u8>(at - 1) === MINUS && (at === start + 1 || !endsWord(load<u8>(at - 2)));
      const count = itemOf<i32>(PART_ROWS, part);
      cutEnd = numberEnd(at, start, end);
      setSpan(parts, part * rows + count, at - usize(isSigned), i32(cutEnd - at) + i32(isSigned));
      setItem<i32>(PART_ROWS, part++, count + 1);
      out -= usize(isSigned);
      store<u8>(out++, MARKER);
      at = cutEnd;
    }
    setSpan(cutTemplates, row, template, i32(out - template));
  }
  return true;
}

// @inline
function endsWord(byte: i32): bool {
  return isDigit(byte) || u32((byte | 0x20) - 0x61) < 26;
}

function countParts(): i32 {
  let parts = 0;
  while (itemOf<i32>(PART_ROWS, parts) > 0) parts++;
  return parts;
}

const TEMPLATE_SAMPLES: i32 = 32;

/** Whether most of a sample hold numbers, and few different templates are left without them. */
function sharesTemplates(column: usize, rows: i32): bool {
  const samples = min(rows, TEMPLATE_SAMPLES);
  const sample = allocate(samples * SPAN_BYTES);
  const parts = allocate(CUT_PARTS * samples * SPAN_BYTES);
  for (let each = 0; each < samples; each++) {
    setItem<u64>(sample, each, itemOf<u64>(column, sampledIndex(each, rows / samples)));
  }
  if (!cutNumbers(sample, samples, sample, parts, CUT_PARTS) || 2 * itemOf<i32>(PART_ROWS, 0) <= samples) return false;
  const count = findEntries(sample, samples, allocate(4 * samples), parts);
  return count > 0 && 3 * count <= samples;
}

function tryTemplates(column: usize, rows: i32): bool {
  if (!sharesTemplates(column, rows)) return false;
  const cutTemplates = allocate(rows * SPAN_BYTES);
  const mostParts = min(countParts() + 1, CUT_PARTS);
  const parts = allocate(mostParts * rows * SPAN_BYTES);
  if (!cutNumbers(column, rows, cutTemplates, parts, mostParts)) return false;
  const counts = allocate(4 * MAX_PARTS);
  memory.copy(counts, PART_ROWS, 4 * MAX_PARTS);
  const partCount = countParts();
  charge(rows * SPAN_BYTES);
  charge(8 * partCount);
  putNumber(TEMPLATE);
  putNumber(partCount);
  for (let part = 0; part < partCount; part++) {
    putNumber(itemOf<i32>(counts, part));
    writeColumn(parts + part * rows * SPAN_BYTES, itemOf<i32>(counts, part), MAY_REPEAT | MAY_BE_NUMBERS);
  }
  writeColumn(cutTemplates, rows, MAY_REPEAT);
  return true;
}

/** `allowed` says which kinds are worth trying. */
export function writeColumn(column: usize, rows: i32, allowed: i32): void {
  const mark = heapStart;
  const tried = rows < LEAST_ROWS ? 0 : allowed;
  if (isConstant(column, rows)) {
    writeConstant(column, rows);
  } else {
    const isWritten =
      ((tried & MAY_BE_NUMBERS) !== 0 && tryNumbers(column, rows, allowed)) ||
      ((tried & MAY_REPEAT) !== 0 && tryDictionary(column, rows, allowed, 100, 0)) ||
      ((tried & MAY_HOLD_NUMBERS) !== 0 && tryTemplates(column, rows));
    if (!isWritten) writeText(column, rows);
  }
  setHeapStart(mark);
}
