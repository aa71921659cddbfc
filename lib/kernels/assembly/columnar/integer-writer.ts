// Writes a list of integers as integer-reader.ts reads it. T is u8, u16, u32 or u64.
//
// `planIntegers` picks a prediction from a sample: differences between neighbours, up to the third, or between
// rows of an image, and an earlier list to subtract. `writePlanned` then makes the residuals in a copy. They
// get as few byte planes as most of them need, and the others' rests form a shorter list of exceptions.
import { addPlane, charge, fold, putNumber } from './body-writer';
import {
  allocate,
  ESCAPE,
  HAS_BASE,
  HAS_CENTER,
  HAS_FACTOR,
  HAS_REFERENCE,
  heapStart,
  IS_SIGNED,
  itemOf,
  LAGS_SHIFT,
  LANE_NUMBERS,
  positionsOf,
  recall,
  setHeapStart,
  setItem,
} from './format';
import { agreeingBytes, entropyOf, sampledIndex } from './measures';

const MOST_SAMPLES: i32 = 256;
/** Sampled integers, and the residuals that they would become. Both are widened to 64 bits. */
const SAMPLE: usize = memory.data(8 * MOST_SAMPLES, 16);
const RESIDUALS: usize = memory.data(8 * MOST_SAMPLES, 16);
let samples: i32 = 0;

/** So many of the latest lists are tried as references. */
const TRIED_AGES: i32 = 6;
const GLANCE_SAMPLES: i32 = 9;
const LONG_LIST: i32 = 2048;
/** From this depth on, exceptions have no exceptions. */
const LAST_DEPTH: i32 = 4;

// @inline
function widen<T>(integer: T): i64 {
  const spare = 64 - 8 * sizeof<T>();
  return (i64(integer) << spare) >> spare;
}

// @inline
function bitLength(number: u64): i32 {
  return 64 - i32(clz(number));
}

// @inline
function relative<T>(list: usize, reference: usize, index: i32): T {
  return reference === 0 ? itemOf<T>(list, index) : itemOf<T>(list, index) - itemOf<T>(reference, index);
}

// @inline
function stepAt<T>(list: usize, reference: usize, index: i32): T {
  return relative<T>(list, reference, index) - relative<T>(list, reference, index - 1);
}

/** Samples what is left after `order` differences. The second has the lag `row`, and the others 1. */
function takeSample<T>(list: usize, count: i32, reference: usize, order: i32, row: i32, most: i32): void {
  const first = order < 2 ? order : row + order - 1;
  const taken = min(count - first, most);
  const step = (count - first) / taken;
  for (let sample = 0; sample < taken; sample++) {
    const index = first + sampledIndex(sample, step);
    let rest = order === 0 ? relative<T>(list, reference, index) : stepAt<T>(list, reference, index);
    if (order >= 2) rest -= stepAt<T>(list, reference, index - row);
    if (order === 3) rest -= stepAt<T>(list, reference, index - 1) - stepAt<T>(list, reference, index - 2);
    setItem<i64>(SAMPLE, sample, widen<T>(rest));
  }
  samples = taken;
}

// @inline
function median(a: i64, b: i64, c: i64): i64 {
  return max(min(a, b), min(max(a, b), c));
}

function medianOfThird(third: i32): i64 {
  const first = SAMPLE + 8 * ((third * samples) / 3);
  const gap = 8 * (samples / 9);
  return median(load<i64>(first), load<i64>(first + gap), load<i64>(first + 2 * gap));
}

function middleOfSample(): i64 {
  return median(medianOfThird(0), medianOfThird(1), medianOfThird(2));
}

/** The sample's majority (Boyer and Moore's vote) if it has one, and else a value near its middle. */
function centerOfSample(): i64 {
  let leader: i64 = 0;
  let lead = 0;
  for (let sample = 0; sample < samples; sample++) {
    const integer = itemOf<i64>(SAMPLE, sample);
    leader = select(integer, leader, lead === 0);
    lead += select(1, -1, integer === leader);
  }
  return 8 * lead > samples ? leader : middleOfSample();
}

/** The mean length in bits of the sample's distances from its middle. This is enough to rank predictions. */
function spreadOfSample(): f32 {
  const middle = middleOfSample();
  let bits = 0;
  for (let sample = 0; sample < samples; sample++) bits += bitLength(fold(itemOf<i64>(SAMPLE, sample) - middle));
  return f32(bits) / f32(samples);
}

function makeResiduals(width: i32, center: i64, isSigned: bool): void {
  const spare = 64 - 8 * width;
  for (let sample = 0; sample < samples; sample++) {
    const raised = (itemOf<i64>(SAMPLE, sample) - center) << spare;
    setItem<u64>(RESIDUALS, sample, isSigned ? fold(raised >> spare) : u64(raised) >> spare);
  }
}

function residualsBelow(limit: u64): i32 {
  let count = 0;
  for (let sample = 0; sample < samples; sample++) count += i32(itemOf<u64>(RESIDUALS, sample) < limit);
  return count;
}

/** Enough planes for three in five. But where many residuals are tiny, they should not pay for more than one. */
function choosePlanes(width: i32): i32 {
  if (width === 1 || 4 * residualsBelow(16) > samples) return 1;
  let planes = 1;
  while (planes < width && 5 * residualsBelow(u64(ESCAPE) << (8 * (planes - 1))) < 3 * samples) planes++;
  return planes;
}

/** The bits that each integer like those of the sample would take. Planes below the top two count as noise. */
function bitsOfSample(width: i32, center: i64, isSigned: bool): f32 {
  makeResiduals(width, center, isSigned);
  const place = choosePlanes(width) - 1;
  let restBits = 0;
  for (let sample = 0; sample < samples && place + 1 < width; sample++) {
    const top = itemOf<u64>(RESIDUALS, sample) >> (8 * place);
    restBits += select(bitLength(top - ESCAPE) + 1, 0, top >= u64(ESCAPE));
    store<u8>(RESIDUALS + 8 * sample + place, min<u64>(top, ESCAPE));
  }
  const bits = entropyOf(RESIDUALS + place, samples, 8) + f32(restBits) / f32(samples);
  return place === 0 ? bits : bits + entropyOf(RESIDUALS + place - 1, samples, 8) + 8 * f32(place - 1);
}

// @inline
function samplesFor(count: i32): i32 {
  return min(max(count >> 3, 64), MOST_SAMPLES);
}

/** The bits that each integer would take in `writeUnpredicted`. */
export function unpredictedBits<T>(list: usize, count: i32): f32 {
  takeSample<T>(list, count, 0, 0, 1, samplesFor(count));
  return bitsOfSample(sizeof<T>(), 0, false);
}

/** The plan. */
let order: i32 = 0;
let row: i32 = 1;
let age: i32 = 0;
let isCentered: bool = false;
let leastSpread: f32 = 0;

/** Makes this prediction the plan if it leaves clearly less than the best so far. */
function tryPrediction<T>(list: usize, count: i32, triedAge: i32, triedOrder: i32, triedRow: i32): bool {
  const reference = recall(triedAge, count, sizeof<T>());
  if (count <= triedRow + triedOrder + 8 || (triedAge !== 0 && reference === 0)) return false;
  if (triedAge !== 0 && count < LONG_LIST) {
    // Most lists have nothing to do with this one, and for a short one only a glance is worth its time.
    takeSample<T>(list, count, reference, triedOrder, triedRow, GLANCE_SAMPLES);
    if (spreadOfSample() > leastSpread + 1) return false;
  }
  takeSample<T>(list, count, reference, triedOrder, triedRow, samplesFor(count) >> 1);
  const spread = spreadOfSample();
  if (spread + 0.1 >= leastSpread) return false;
  leastSpread = spread;
  age = triedAge;
  order = triedOrder;
  row = triedRow;
  return true;
}

/** `imageRow` is the width of the image that the list may be, or 0. Returns the bits that each integer should take. */
export function planIntegers<T>(list: usize, count: i32, imageRow: i32): f32 {
  order = age = 0;
  row = 1;
  leastSpread = 100;
  isCentered = true;
  const bytesAfterFirst = (count - 1) * sizeof<T>();
  if (agreeingBytes(list, list + sizeof<T>(), bytesAfterFirst) >= bytesAfterFirst) {
    leastSpread = 0;
    return 0;
  }
  if (tryPrediction<T>(list, count, 0, 1, 1) && leastSpread > 0.5) {
    if (tryPrediction<T>(list, count, 0, 2, 1)) tryPrediction<T>(list, count, 0, 3, 1);
    if (imageRow > 0) tryPrediction<T>(list, count, 0, 2, imageRow);
    const ownOrder = order;
    const ownRow = row;
    for (let triedAge = 1; triedAge <= min(TRIED_AGES, count >> 5) && leastSpread > 0.5; triedAge++) {
      tryPrediction<T>(list, count, triedAge, 0, 1);
      tryPrediction<T>(list, count, triedAge, ownOrder, ownRow);
    }
  }
  takeSample<T>(list, count, recall(age, count, sizeof<T>()), order, row, samplesFor(count));
  const predicted = bitsOfSample(sizeof<T>(), centerOfSample(), true);

  // A few values that lie far apart have a wide spread, but a short code.
  const plain = unpredictedBits<T>(list, count);
  const center = centerOfSample();
  const isSameCode = center === 0 || (plain > 1 && (sizeof<T>() === 1 || residualsBelow(ESCAPE) === samples));
  const centered = isSameCode ? plain : bitsOfSample(sizeof<T>(), center, true) + 0.05;
  if (predicted < 0.97 * min(plain, centered) - 0.02) return predicted;
  order = age = 0;
  isCentered = centered < plain || (plain < 1 && center !== 0);
  return min(plain, centered);
}

/** Writes byte number `place` of each residual. With `escapes`, one that has higher bytes gets ESCAPE instead. */
function writePlane<T>(list: usize, count: i32, place: i32, escapes: bool): usize {
  const plane = addPlane(count);
  const picks = i8x16.add(i8x16.shl(v128.load(LANE_NUMBERS), alignof<T>()), i8x16.splat(i8(place)));
  const higherBytes = v128.splat<T>(escapes ? <T>(u64(-256) << (8 * place)) : <T>0);
  for (let at = list, out = plane, end = list + count * sizeof<T>(); at < end; at += 16, out += 16 / sizeof<T>()) {
    const residuals = v128.load(at);
    const fits = v128.eq<T>(v128.and(residuals, higherBytes), i8x16.splat(0));
    v128.store(out, i8x16.swizzle(v128.or(residuals, v128.not(fits)), picks));
  }
  return plane;
}

/** Moves the rests of the escaped residuals to the list's start, and counts them. */
function gatherRests<T>(list: usize, count: i32, top: usize, place: i32): i32 {
  let rests = 0;
  for (let first = 0; first < count; first += 32) {
    let escapes = positionsOf(top + first, ESCAPE) | (positionsOf(top + first + 16, ESCAPE) << 16);
    if (count - first < 32) escapes &= (1 << (count - first)) - 1;
    for (; escapes !== 0; escapes &= escapes - 1) {
      setItem<T>(list, rests++, (itemOf<T>(list, first + ctz(escapes)) >> <T>(8 * place)) - <T>ESCAPE);
    }
  }
  return rests;
}

/** Writes only the residuals that are not 0, since a Huffman code spends at least a bit on each. */
function writeSparse<T>(list: usize, count: i32, depth: i32): void {
  const gaps = allocate(4 * count);
  let exceptions = 0;
  let next = 0;
  memory.fill(list + count * sizeof<T>(), 0, 16);
  for (let first = 0; first < count; first += 16 / sizeof<T>()) {
    let others = v128.bitmask<T>(v128.ne<T>(v128.load(list + first * sizeof<T>()), i8x16.splat(0)));
    for (; others !== 0; others &= others - 1) {
      const index = first + ctz(others);
      setItem<i32>(gaps, exceptions, index - next);
      setItem<T>(list, exceptions++, itemOf<T>(list, index));
      next = index + 1;
    }
  }
  putNumber(0);
  putNumber(exceptions);
  if (exceptions === 0) return;
  writeResiduals<u32>(gaps, exceptions, depth + 1);
  writeResiduals<T>(list, exceptions, depth + 1);
}

/** Overwrites the list. */
function writeResiduals<T>(list: usize, count: i32, depth: i32): void {
  charge(count * sizeof<T>());
  takeSample<T>(list, count, 0, 0, 1, samplesFor(count) >> 1);
  makeResiduals(sizeof<T>(), 0, false);
  if (depth < LAST_DEPTH && 5 * residualsBelow(1) >= 4 * samples) {
    writeSparse<T>(list, count, depth);
    return;
  }
  const planes = depth < LAST_DEPTH ? choosePlanes(sizeof<T>()) : sizeof<T>();
  const escapes = planes < i32(sizeof<T>());
  for (let place = 0; place < planes - 1; place++) writePlane<T>(list, count, place, false);
  const top = writePlane<T>(list, count, planes - 1, escapes);
  const exceptions = escapes ? gatherRests<T>(list, count, top, planes - 1) : 0;
  putNumber(planes);
  putNumber(exceptions);
  if (exceptions > 0) writeResiduals<T>(list, exceptions, depth + 1);
}

/** Overwrites the list. */
export function writeUnpredicted<T>(list: usize, count: i32): void {
  putNumber(0);
  writeResiduals<T>(list, count, 0);
}

/** Divides all by a factor that they have in common, and returns it. */
function divideOut<T>(list: usize, count: i32): i64 {
  let factor: i64 = 0;
  for (let sample = 0, step = max(count >> 6, 1); sample < min(count, 64) && factor !== 1; sample++) {
    let rest = abs(widen<T>(itemOf<T>(list, sampledIndex(sample, step)))) & i64.MAX_VALUE;
    while (rest !== 0) {
      const divisor = rest;
      rest = factor % divisor;
      factor = divisor;
    }
  }
  if (factor < 2) return 1;
  for (let index = 0; index < count; index++) if (widen<T>(itemOf<T>(list, index)) % factor !== 0) return 1;
  for (let index = 0; index < count; index++) setItem<T>(list, index, <T>(widen<T>(itemOf<T>(list, index)) / factor));
  return factor;
}

/** From the end backwards, so that it works in place. */
function subtractAtLag<T>(list: usize, count: i32, lag: i32): void {
  const back = lag * sizeof<T>();
  let end = list + count * sizeof<T>();
  for (; end >= list + back + 16; end -= 16) {
    v128.store(end - 16, v128.sub<T>(v128.load(end - 16), v128.load(end - 16 - back)));
  }
  for (let at = end - sizeof<T>(); at >= list + back; at -= sizeof<T>()) store<T>(at, load<T>(at) - load<T>(at - back));
}

function foldAround<T>(list: usize, count: i32, center: T): void {
  const centers = v128.splat<T>(center);
  for (let at = list, end = list + count * sizeof<T>(); at < end; at += 16) {
    const rests = v128.sub<T>(v128.load(at), centers);
    const signs = v128.neg<T>(v128.shr<T>(rests, 8 * sizeof<T>() - 1));
    v128.store(at, v128.xor(v128.add<T>(rests, rests), signs));
  }
}

/** Writes the list that was planned last, and leaves it as it is. */
export function writePlanned<T>(list: usize, count: i32): void {
  const mark = heapStart;
  const rests = allocate(count * sizeof<T>());
  const reference = recall(age, count, sizeof<T>());
  let base = order > 0 ? relative<T>(list, reference, 0) : <T>0;
  for (let offset = 0, bases = v128.splat<T>(base); offset < count * sizeof<T>(); offset += 16) {
    const integers = v128.sub<T>(v128.load(list + offset), bases);
    v128.store(rests + offset, reference === 0 ? integers : v128.sub<T>(integers, v128.load(reference + offset)));
  }
  // Where the residuals fit one plane, its code takes care of a factor.
  const factor = sizeof<T>() > 1 && leastSpread > 6 ? divideOut<T>(rests, count) : 1;
  for (let done = 0; done < order; done++) subtractAtLag<T>(rests, count, done === 1 ? row : 1);
  let center: i64 = 0;
  if (isCentered) {
    takeSample<T>(rests, count, 0, 0, 1, samplesFor(count) >> 1);
    center = centerOfSample();
    if (order === 1) {
      // The first integer has nothing before it, so the base makes its step the usual one.
      setItem<T>(rests, 0, <T>center);
      base -= <T>(center * factor);
    }
    foldAround<T>(rests, count, <T>center);
  }

  let flags = (order << LAGS_SHIFT) | (isCentered ? IS_SIGNED : 0);
  if (center !== 0) flags |= HAS_CENTER;
  if (factor !== 1) flags |= HAS_FACTOR;
  if (base !== 0) flags |= HAS_BASE;
  if (age !== 0) flags |= HAS_REFERENCE;
  putNumber(flags);
  writeResiduals<T>(rests, count, 0);
  if (center !== 0) putNumber(fold(center));
  for (let done = 0; done < order; done++) putNumber(done === 1 ? row : 1);
  if (factor !== 1) putNumber(factor);
  if (base !== 0) putNumber(fold(widen<T>(base)));
  if (age !== 0) putNumber(age);
  setHeapStart(mark);
}

export function writeIntegers<T>(list: usize, count: i32): void {
  planIntegers<T>(list, count, 0);
  writePlanned<T>(list, count);
}
