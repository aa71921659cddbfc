// Writes binary records or samples of one size as lists of integers. No header or type is parsed. The fields are
// found from the data: every offset is priced as the start of each kind of field, by how much that field would
// change from one record to the next, and the cheapest way to cover a record wins.
import { addText, closeBody, fold, openBody, putNumber, sampledIndex } from './body-writer';
import {
  allocate,
  allocateLasting,
  COLUMNAR_BLOCK,
  heapStart,
  INTEGER_FIELD,
  itemOf,
  QUOTIENT_FIELD,
  remember,
  setHeapStart,
  setItem,
} from './format';
import { planIntegers, writeIntegers, writePlanned } from './integer-writer';
import { findImageRow, MAX_STRIDE } from './survey';

/** A choice is a field's width, and above that these flags and its divisor's number. */
const WIDTH_MASK: i32 = 15;
const BIG_ENDIAN: i32 = 16;
const DIVISOR_SHIFT: i32 = 5;
const MAX_WIDTH: i32 = 8;

/** Floats often hold decimals, or samples that were scaled from integers. Number 0 stands for no divisor. */
const DIVISORS: usize = memory.data<f64>([0, 1, 10, 100, 255, 1e3, 1e4, 32768, 1e5, 1e6, 1e7, 1e8], 8);
const DIVISOR_COUNT: i32 = 12;

/** For each offset in a record and each width: the cheapest choice, and its price in 16ths of a bit. */
const CHOICES: usize = memory.data(4 * MAX_STRIDE * (MAX_WIDTH + 1), 16);
const PRICES: usize = memory.data(4 * MAX_STRIDE * (MAX_WIDTH + 1), 16);
const NEVER: i32 = 1 << 20;
/** Between equal prices, fewer fields win. */
const FIELD_PRICE: i32 = 3;

let stride: i32 = 0;
let samples: i32 = 0;
let sampleStep: i32 = 0;

// @inline
function sampleAt(sample: i32, offset: i32): usize {
  return COLUMNAR_BLOCK + (1 + sampledIndex(sample, sampleStep)) * stride + offset;
}

/** The field at `at`, with its sign extended. */
// @inline
function fieldAt(at: usize, width: i32, isBigEndian: bool): i64 {
  const spare = 64 - 8 * width;
  return (isBigEndian ? bswap<i64>(load<i64>(at)) : load<i64>(at) << spare) >> spare;
}

// @inline
function bitsOfChange(change: i64): i32 {
  return select(65 - i32(clz(fold(change))), 0, change !== 0);
}

function offer(offset: i32, choice: i32, bits: i32): void {
  const slot = offset * (MAX_WIDTH + 1) + (choice & WIDTH_MASK);
  const price = (16 * bits) / samples + FIELD_PRICE;
  if (price >= itemOf<i32>(PRICES, slot)) return;
  setItem<i32>(PRICES, slot, price);
  setItem<i32>(CHOICES, slot, choice);
}

function offerInteger(offset: i32, width: i32, isBigEndian: bool): void {
  const spare = 64 - 8 * width;
  let bits = 0;
  for (let sample = 0; sample < samples; sample++) {
    const at = sampleAt(sample, offset);
    bits += bitsOfChange(
      ((fieldAt(at, width, isBigEndian) - fieldAt(at - stride, width, isBigEndian)) << spare) >> spare,
    );
  }
  offer(offset, width | (isBigEndian ? BIG_ENDIAN : 0), bits);
}

/** The whole number that is nearest to a float times the divisor. It is 0 where that is too great to be telling. */
// @inline
function numeratorOf(bits: i64, width: i32, divisor: f64): i64 {
  const product = nearest((width === 4 ? f64(reinterpret<f32>(i32(bits))) : reinterpret<f64>(bits)) * divisor);
  return abs(product) < (width === 4 ? 2e6 : 1e14) ? i64(product) : 0;
}

/** How far a float's bits are from those of its quotient. */
// @inline
function correctionOf(bits: i64, numerator: i64, width: i32, divisor: f64): i64 {
  const quotient = f64(numerator) / divisor;
  return bits - (width === 4 ? i64(reinterpret<i32>(f32(quotient))) : reinterpret<i64>(quotient));
}

/** Whether seven in eight of the sample are quotients, give or take their last bit, and not all are 0. */
function fitsDivisor(offset: i32, width: i32, isBigEndian: bool, divisor: f64): bool {
  let fitting = 0;
  for (let sample = 0, misfits = 0; sample < samples; sample++) {
    const bits = fieldAt(sampleAt(sample, offset), width, isBigEndian);
    const numerator = numeratorOf(bits, width, divisor);
    const correction = correctionOf(bits, numerator, width, divisor);
    if (u64(correction + 1) <= 2 && (numerator !== 0 || bits === 0)) fitting += i32(numerator !== 0);
    else if (++misfits > 1 + (sample >> 4)) return false;
  }
  return 8 * fitting > samples;
}

function offerQuotient(offset: i32, width: i32, isBigEndian: bool): void {
  let number = 1;
  while (number < DIVISOR_COUNT && !fitsDivisor(offset, width, isBigEndian, itemOf<f64>(DIVISORS, number))) number++;
  if (number === DIVISOR_COUNT) return;
  const divisor = itemOf<f64>(DIVISORS, number);
  let bits = 0;
  for (let sample = 0; sample < samples; sample++) {
    const field = fieldAt(sampleAt(sample, offset), width, isBigEndian);
    const before = fieldAt(sampleAt(sample, offset) - stride, width, isBigEndian);
    const numerator = numeratorOf(field, width, divisor);
    bits += bitsOfChange(numerator - numeratorOf(before, width, divisor));
    bits += bitsOfChange(correctionOf(field, numerator, width, divisor));
  }
  offer(offset, width | (isBigEndian ? BIG_ENDIAN : 0) | (number << DIVISOR_SHIFT), bits);
}

function priceFields(records: i32): void {
  samples = min(records - 3, stride <= 8 ? 256 : 64);
  sampleStep = (records - 3) / samples;
  for (let slot = 0; slot < stride * (MAX_WIDTH + 1); slot++) setItem<i32>(PRICES, slot, NEVER);
  for (let offset = 0; offset < stride; offset++) {
    offerInteger(offset, 1, false);
    for (let width = 2; width <= min(stride, MAX_WIDTH); width += width < 4 ? 1 : 4) {
      for (let order = 0; order < 2; order++) {
        offerInteger(offset, width, order === 1);
        if (width >= 4) offerQuotient(offset, width, order === 1);
      }
    }
  }
}

/** For each count of a record's last bytes: the least price that covers them, and the first field on that way. */
const TOTALS: usize = memory.data(4 * (MAX_STRIDE + 1), 16);
const FIELDS: usize = memory.data(4 * (MAX_STRIDE + 1), 16);

/** Finds the cheapest fields for a record that begins at `phase`, and returns their price. */
function coverRecord(phase: i32): i32 {
  for (let left = 1; left <= stride; left++) {
    const slots = ((phase + stride - left) % stride) * (MAX_WIDTH + 1);
    setItem<i32>(TOTALS, left, i32.MAX_VALUE);
    for (let width = 1; width <= min(left, MAX_WIDTH); width++) {
      const total = itemOf<i32>(PRICES, slots + width) + itemOf<i32>(TOTALS, left - width);
      if (total >= itemOf<i32>(TOTALS, left)) continue;
      setItem<i32>(TOTALS, left, total);
      setItem<i32>(FIELDS, left, itemOf<i32>(CHOICES, slots + width));
    }
  }
  return itemOf<i32>(TOTALS, stride);
}

/** A block may begin anywhere in a record, but some field begins within its first eight bytes. Returns where. */
function chooseFields(): i32 {
  let bestPhase = 0;
  for (let phase = 0, least = i32.MAX_VALUE; phase < min(stride, MAX_WIDTH); phase++) {
    const price = coverRecord(phase);
    if (price < least) {
      least = price;
      bestPhase = phase;
    }
  }
  coverRecord(bestPhase);
  return bestPhase;
}

function gatherField<T>(list: usize, first: usize, records: i32, width: i32, isBigEndian: bool): void {
  const step = stride;
  const end = list + records * sizeof<T>();
  if (width < sizeof<T>() || isBigEndian) {
    for (let out = list, at = first; out < end; out += sizeof<T>(), at += step)
      store<T>(out, <T>fieldAt(at, width, isBigEndian));
  } else if (step === width) {
    memory.copy(list, first, end - list);
  } else {
    for (let out = list, at = first; out < end; out += sizeof<T>(), at += step) store<T>(out, load<T>(at));
  }
}

/** Returns the bits that the field should take in each record. */
function writeField<T>(first: usize, records: i32, choice: i32, imageRow: i32): f32 {
  const width = choice & WIDTH_MASK;
  const divisor = itemOf<f64>(DIVISORS, choice >> DIVISOR_SHIFT);
  const list = allocateLasting(records * sizeof<T>());
  gatherField<T>(list, first, records, width, (choice & BIG_ENDIAN) !== 0);
  putNumber(divisor === 0 ? INTEGER_FIELD : QUOTIENT_FIELD);
  putNumber(width);
  putNumber(u64((choice & BIG_ENDIAN) !== 0));

  const mark = heapStart;
  const corrections = allocate(records * sizeof<T>());
  if (sizeof<T>() >= 4 && divisor !== 0) {
    putNumber(u64(divisor));
    for (let index = 0; index < records; index++) {
      const bits = fieldAt(list + index * sizeof<T>(), sizeof<T>(), false);
      const numerator = numeratorOf(bits, sizeof<T>(), divisor);
      setItem<T>(list, index, <T>numerator);
      setItem<T>(corrections, index, <T>correctionOf(bits, numerator, sizeof<T>(), divisor));
    }
  }
  const bits = planIntegers<T>(list, records, imageRow);
  writePlanned<T>(list, records);
  if (divisor !== 0) writeIntegers<T>(corrections, records);
  remember(list, records, sizeof<T>());
  setHeapStart(mark);
  return bits;
}

/** Writes the body of the block's first `plainBytes`, as records of that size. Returns about what it will be coded in. */
export function writeRecords(plainBytes: i32, recordBytes: i32): i32 {
  openBody(plainBytes);
  stride = recordBytes;
  priceFields(plainBytes / stride);
  const headBytes = chooseFields();
  const records = (plainBytes - headBytes) / stride;
  const tailBytes = (plainBytes - headBytes) % stride;
  const first = COLUMNAR_BLOCK + headBytes;
  const imageRow = findImageRow(first, records, stride);
  putNumber(stride);
  putNumber(headBytes);
  memory.copy(addText(headBytes), COLUMNAR_BLOCK, headBytes);
  memory.copy(addText(tailBytes), first + records * stride, tailBytes);
  let bits: f32 = 0;
  for (let left = stride; left > 0; ) {
    const choice = itemOf<i32>(FIELDS, left);
    const width = choice & WIDTH_MASK;
    const at = first + stride - left;
    if (width === 1) bits += writeField<u8>(at, records, choice, imageRow);
    else if (width === 2) bits += writeField<u16>(at, records, choice, imageRow);
    else if (width <= 4) bits += writeField<u32>(at, records, choice, imageRow);
    else bits += writeField<u64>(at, records, choice, imageRow);
    left -= width;
  }
  closeBody();
  return i32((bits * f32(records)) / 8);
}
