// Writes binary records or samples of one size as lists of integers. No header or type is parsed. The fields are
// found from the data: every offset is priced as the start of each kind of field, by how much that field would
// change from one record to the next, and the cheapest way to cover a record wins.
import { addText, closeBody, fold, openBody, putNumber } from './body-writer';
import { MAY_REPEAT, writeColumn } from './column-writer';
import {
  allocate,
  allocateLasting,
  COLUMNAR_BLOCK,
  demand,
  heapStart,
  INTEGER_FIELD,
  itemOf,
  LANE_NUMBERS,
  QUOTIENT_FIELD,
  remember,
  reverseBytes,
  SPAN_BYTES,
  STRING_FIELD,
  setHeapStart,
  setItem,
  setSpan,
} from './format';
import { planIntegers, writeIntegers, writePlanned } from './integer-writer';
import { log2, MULTIPLIER, sampledIndex } from './measures';
import { findImageRow, MAX_STRIDE } from './survey';

/** A choice is a field's width, and above that these flags and its divisor's number. */
const WIDTH_MASK: i32 = 15;
const BIG_ENDIAN: i32 = 16;
const IS_STRING: i32 = 32;
const DIVISOR_SHIFT: i32 = 6;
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
const MOST_SAMPLES: i32 = 256;
/** For each sample, the eight bytes at the offset that is being priced, and those a record earlier. Then both reversed. */
const WORDS: usize = memory.data(32 * MOST_SAMPLES, 16);

function takeWords(offset: i32, records: i32): void {
  const reversal = v128.xor(v128.load(LANE_NUMBERS), i8x16.splat(7));
  for (let sample = 0, step = (records - 3) / samples; sample < samples; sample++) {
    const before = COLUMNAR_BLOCK + sampledIndex(sample, step) * stride + offset;
    const words = i64x2(load<i64>(before + stride), load<i64>(before));
    v128.store(32 * sample, words, WORDS);
    v128.store(32 * sample, i8x16.swizzle(words, reversal), WORDS + 16);
  }
}

/** A sampled field, or with `back` the one before it, at the top of 64 bits. */
// @inline
function raisedField(sample: i32, width: i32, isBigEndian: bool, back: i32 = 0): i64 {
  const word = load<i64>(32 * sample + 8 * back + (isBigEndian ? 16 : 0), WORDS);
  return (word << (isBigEndian ? 0 : 64 - 8 * width)) & (i64(-1) << (64 - 8 * width));
}

// @inline
function fieldOf(sample: i32, width: i32, isBigEndian: bool, back: i32 = 0): i64 {
  return raisedField(sample, width, isBigEndian, back) >> (64 - 8 * width);
}

// @inline
function bitsOfChange(change: i64): i32 {
  return select(65 - i32(clz(fold(change))), 0, change !== 0);
}

// @inline
function priceOf(offset: i32, width: i32): i32 {
  return itemOf<i32>(PRICES, offset * (MAX_WIDTH + 1) + width);
}

function offer(offset: i32, choice: i32, bits: i32): void {
  const slot = offset * (MAX_WIDTH + 1) + (choice & WIDTH_MASK);
  const price = (16 * bits) / samples + FIELD_PRICE;
  if (price >= itemOf<i32>(PRICES, slot)) return;
  setItem<i32>(PRICES, slot, price);
  setItem<i32>(CHOICES, slot, choice);
}

// @inline
function offerInteger(offset: i32, width: i32, isBigEndian: bool): void {
  let bits = 0;
  for (let sample = 0; sample < samples; sample++) {
    const change = raisedField(sample, width, isBigEndian) - raisedField(sample, width, isBigEndian, 1);
    bits += bitsOfChange(change >> (64 - 8 * width));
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
function fitsDivisor(width: i32, isBigEndian: bool, divisor: f64): bool {
  let fitting = 0;
  for (let sample = 0, misfits = 0; sample < samples; sample++) {
    const bits = fieldOf(sample, width, isBigEndian);
    const numerator = numeratorOf(bits, width, divisor);
    const correction = correctionOf(bits, numerator, width, divisor);
    if (u64(correction + 1) <= 2 && (numerator !== 0 || bits === 0)) fitting += i32(numerator !== 0);
    else if (++misfits > 1 + (sample >> 4)) return false;
  }
  return 8 * fitting > samples;
}

/** Whether a sample is 0, or has an exponent within about 2^±32. */
function isModerate(sample: i32, width: i32, isBigEndian: bool): bool {
  const top = i32(raisedField(sample, width, isBigEndian) >> 56) & 0x7f;
  return top === 0 || abs(top - 0x40) <= (width === 4 ? 16 : 2);
}

function offerQuotient(offset: i32, width: i32, isBigEndian: bool): void {
  // Most fields are no floats of a likely size at all, and the first or the last sample shows that.
  if (!isModerate(0, width, isBigEndian) && !isModerate(samples - 1, width, isBigEndian)) return;
  let number = 1;
  while (number < DIVISOR_COUNT && !fitsDivisor(width, isBigEndian, itemOf<f64>(DIVISORS, number))) number++;
  if (number === DIVISOR_COUNT) return;
  const divisor = itemOf<f64>(DIVISORS, number);
  let bits = 0;
  for (let sample = 0; sample < samples; sample++) {
    const field = fieldOf(sample, width, isBigEndian);
    const before = fieldOf(sample, width, isBigEndian, 1);
    const numerator = numeratorOf(field, width, divisor);
    bits += bitsOfChange(numerator - numeratorOf(before, width, divisor));
    bits += bitsOfChange(correctionOf(field, numerator, width, divisor));
  }
  offer(offset, width | (isBigEndian ? BIG_ENDIAN : 0) | (number << DIVISOR_SHIFT), bits);
}

/** A hash table of sampled fields. Each slot has the number of a sample plus 1. */
const SEEN_BITS: i32 = 10;
const SEEN: usize = memory.data(2 << SEEN_BITS, 16);
/** Fields that change by fewer bits than this gain too little from a dictionary. */
const DEAR_BITS: i32 = 24;

/** Wide numbers may be few, as in a table of prices or of quantised levels. Their repeats in the sample say how few. */
function offerDictionary(offset: i32, width: i32): void {
  if (priceOf(offset, width) < 16 * DEAR_BITS) return;
  memory.fill(SEEN, 0, 2 << SEEN_BITS);
  let repeats = 0;
  let firstRepeats = 0;
  for (let sample = 0; sample < samples; sample++) {
    const field = fieldOf(sample, width, false);
    const slot = i32((u64(field) * MULTIPLIER) >> (64 - SEEN_BITS));
    const seen = i32(itemOf<i16>(SEEN, slot));
    const isRepeat = seen !== 0 && fieldOf(abs(seen) - 1, width, false) === field;
    // A field that has been repeated is noted as negative.
    setItem<i16>(SEEN, slot, i16(isRepeat ? -1 - sample : 1 + sample));
    repeats += i32(isRepeat);
    firstRepeats += i32(isRepeat && seen > 0);
  }
  // One common value, such as 0, says nothing of the others.
  if (10 * firstRepeats < samples && 8 * repeats < 7 * samples) return;
  offer(offset, width | IS_STRING, i32(f32(samples) * (log2(f32(samples * samples) / f32(repeats)) + 1)));
}

function priceFields(records: i32): void {
  samples = min(records - 3, min(max(4096 / stride, 32), MOST_SAMPLES));
  for (let slot = 0; slot < stride * (MAX_WIDTH + 1); slot++) setItem<i32>(PRICES, slot, NEVER);
  for (let offset = 0; offset < stride; offset++) {
    takeWords(offset, records);
    for (let width = 1; width <= min(stride, MAX_WIDTH); width += width < 4 ? 1 : 4) {
      offerInteger(offset, width, false);
      if (width >= 2) offerInteger(offset, width, true);
      if (width < 4) continue;
      offerQuotient(offset, width, false);
      offerQuotient(offset, width, true);
      offerDictionary(offset, width);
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
  if (step === sizeof<T>()) memory.copy(list, first, end - list);
  else for (let out = list, at = first; out < end; out += sizeof<T>(), at += step) store<T>(out, load<T>(at));
  if (isBigEndian) reverseBytes<T>(list, end);
  // A field of three bytes has brought a fourth along.
  for (let at = list; width < sizeof<T>() && at < end; at += 16) {
    v128.store(at, i32x4.shr_s(i32x4.shl(v128.load(at), isBigEndian ? 0 : 8), 8));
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
      const bits = sizeof<T>() === 4 ? i64(itemOf<i32>(list, index)) : itemOf<i64>(list, index);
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

function writeStringField(first: usize, records: i32, width: i32): f32 {
  const mark = heapStart;
  const column = allocate(records * SPAN_BYTES);
  for (let row = 0; row < records; row++) setSpan(column, row, first + row * stride, width);
  putNumber(STRING_FIELD);
  putNumber(width);
  writeColumn(column, records, MAY_REPEAT);
  setHeapStart(mark);
  return f32(priceOf(i32(first - COLUMNAR_BLOCK) % stride, width)) / 16;
}

/** The fields' prices are rough, and this many times a limit is hopeless. */
const ROUGHNESS: f32 = 1.5;

/** Writes the body of the block's first `plainBytes`, as records of that size. Gives up if it should take over `mostBytes`. */
export function writeRecords(plainBytes: i32, recordBytes: i32, mostBytes: i32): i32 {
  openBody(plainBytes);
  stride = recordBytes;
  priceFields(plainBytes / stride);
  const headBytes = chooseFields();
  const records = (plainBytes - headBytes) / stride;
  const mostBits = (f32(mostBytes) * 8) / f32(records);
  demand(f32(itemOf<i32>(TOTALS, stride)) / 16 < ROUGHNESS * mostBits);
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
    if ((choice & IS_STRING) !== 0) bits += writeStringField(at, records, width);
    else if (width === 1) bits += writeField<u8>(at, records, choice, imageRow);
    else if (width === 2) bits += writeField<u16>(at, records, choice, imageRow);
    else if (width <= 4) bits += writeField<u32>(at, records, choice, imageRow);
    else bits += writeField<u64>(at, records, choice, imageRow);
    demand(bits < mostBits);
    left -= width;
  }
  closeBody();
  return stride;
}
