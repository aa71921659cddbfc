// Reads a body's sections, and from them lists of integers. Every number of a split segment is in such a list,
// whether it was printed in a table or stored in a record. T is u8, u16, u32 or u64, and all sums wrap.
//
// A list is rebuilt in place, by passes over vectors: its residuals are gathered from their planes, centered,
// summed once for each lag, scaled, and added to an earlier list.
import {
  allocate,
  budgetOf,
  COLUMNAR_BODY,
  demand,
  ESCAPE,
  HAS_BASE,
  HAS_CENTER,
  HAS_FACTOR,
  HAS_REFERENCE,
  IS_SIGNED,
  itemOf,
  LAGS_SHIFT,
  LANE_NUMBERS,
  MAX_AGE,
  MAX_DEPTH,
  MAX_LAGS,
  openHeap,
  positionsOf,
  recall,
  setItem,
} from './format';

/** The next byte of each section, and its end. */
let plan: usize = 0;
let planEnd: usize = 0;
export let text: usize = 0;
export let textEnd: usize = 0;
let planes: usize = 0;
let planesEnd: usize = 0;

export function openBody(planBytes: i32, textBytes: i32, planeBytes: i32, plainBytes: i32): void {
  plan = COLUMNAR_BODY;
  text = planEnd = plan + planBytes;
  planes = textEnd = text + textBytes;
  planesEnd = planes + planeBytes;
  openHeap(budgetOf(plainBytes));
}

export function closeBody(): void {
  demand(plan === planEnd && text === textEnd && planes === planesEnd);
}

export function takeWide(): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0, byte: u64 = 0x80; byte >= 0x80; shift += 7) {
    demand(plan < planEnd && shift < 64);
    byte = load<u8>(plan++);
    value |= (byte & 0x7f) << shift;
  }
  return value;
}

function takeSigned(): u64 {
  const folded = takeWide();
  return (folded >> 1) ^ -(folded & 1);
}

export function takeNumber(least: i32, greatest: i32): i32 {
  const value = takeWide();
  demand(value >= u64(least) && i64(value) >= 0 && i64(value) <= i64(greatest));
  return i32(value);
}

export function takeText(bytes: usize): usize {
  demand(bytes <= textEnd - text);
  text += bytes;
  return text - bytes;
}

function takePlane(bytes: usize): usize {
  demand(bytes <= planesEnd - planes);
  planes += bytes;
  return planes - bytes;
}

/** Moves a plane's bytes into byte number `place` of each integer. The first plane clears the other bytes. */
function spreadPlane<T>(list: usize, count: i32, plane: usize, place: i32): void {
  const lanes = v128.load(LANE_NUMBERS);
  const isPlace = i8x16.eq(v128.and(lanes, i8x16.splat(i8(sizeof<T>() - 1))), i8x16.splat(i8(place)));
  const picks = v128.or(i8x16.shr_u(lanes, alignof<T>()), v128.not(isPlace));
  const end = list + count * sizeof<T>();
  if (place === 0) {
    for (let at = list, from = plane; at < end; at += 16, from += 16 / sizeof<T>()) {
      v128.store(at, i8x16.swizzle(v128.load(from), picks));
    }
  } else {
    for (let at = list, from = plane; at < end; at += 16, from += 16 / sizeof<T>()) {
      v128.store(at, v128.or(v128.load(at), i8x16.swizzle(v128.load(from), picks)));
    }
  }
}

function addExceptions<T>(list: usize, count: i32, top: usize, place: i32, exceptions: i32, depth: i32): void {
  const rests = readResiduals<T>(exceptions, depth);
  let used = 0;
  for (let first = 0; first < count; first += 32) {
    let escapes = positionsOf(top + first, ESCAPE) | (positionsOf(top + first + 16, ESCAPE) << 16);
    if (count - first < 32) escapes &= (1 << (count - first)) - 1;
    demand(popcnt(escapes) <= exceptions - used);
    for (; escapes !== 0; escapes &= escapes - 1) {
      const index = first + ctz(escapes);
      setItem<T>(list, index, itemOf<T>(list, index) + (itemOf<T>(rests, used++) << (<T>(8 * place))));
    }
  }
  demand(used === exceptions);
}

function scatterExceptions<T>(list: usize, count: i32, exceptions: i32, depth: i32): void {
  const gaps = readResiduals<u32>(exceptions, depth);
  const values = readResiduals<T>(exceptions, depth);
  for (let used = 0, index = 0; used < exceptions; used++, index++) {
    const gap = itemOf<u32>(gaps, used);
    demand(gap < u32(count - index));
    index += gap;
    setItem<T>(list, index, itemOf<T>(values, used));
  }
}

function readResiduals<T>(count: i32, depth: i32): usize {
  demand(depth < MAX_DEPTH);
  const list = allocate(count * sizeof<T>());
  const planeCount = takeNumber(0, sizeof<T>());
  const exceptions = takeNumber(0, count);
  if (planeCount === 0) {
    memory.fill(list, 0, count * sizeof<T>());
    if (exceptions > 0) scatterExceptions<T>(list, count, exceptions, depth + 1);
    return list;
  }
  for (let place = 0; place < planeCount; place++) spreadPlane<T>(list, count, takePlane(count), place);
  if (exceptions > 0) addExceptions<T>(list, count, planes - count, planeCount - 1, exceptions, depth + 1);
  return list;
}

function addCenter<T>(list: usize, end: usize, center: T, isSigned: bool): void {
  const centers = v128.splat<T>(center);
  const signBits = v128.splat<T>(<T>isSigned);
  for (let at = list; at < end; at += 16) {
    const folded = v128.load(at);
    const signs = v128.neg<T>(v128.and(folded, signBits));
    v128.store(at, v128.add<T>(v128.xor(v128.shr<T>(folded, i32(isSigned)), signs), centers));
  }
}

/** Sums within each half of a vector by shifts, then across the halves, and then across the vectors. */
function sumNeighbours<T>(list: usize, end: usize): void {
  const lanes = v128.load(LANE_NUMBERS);
  const bytesOfLane = v128.and(lanes, i8x16.splat(i8(sizeof<T>() - 1)));
  const lastLane = i8x16.add(bytesOfLane, i8x16.splat(i8(16 - sizeof<T>())));
  const lastOfLowHalf = v128.or(i8x16.sub(lastLane, i8x16.splat(8)), i8x16.lt_s(lanes, i8x16.splat(8)));
  let before = i8x16.splat(0);
  for (let at = list; at < end; at += 16) {
    let sums = v128.load(at);
    if (sizeof<T>() <= 1) sums = v128.add<T>(sums, i64x2.shl(sums, 8));
    if (sizeof<T>() <= 2) sums = v128.add<T>(sums, i64x2.shl(sums, 16));
    if (sizeof<T>() <= 4) sums = v128.add<T>(sums, i64x2.shl(sums, 32));
    sums = v128.add<T>(sums, i8x16.swizzle(sums, lastOfLowHalf));
    v128.store(at, v128.add<T>(sums, before));
    before = v128.add<T>(before, i8x16.swizzle(sums, lastLane));
  }
}

/** Adds to each integer the sum that stands `lag` places before it. */
function sumAtLag<T>(list: usize, end: usize, lag: i32): void {
  const back = lag * sizeof<T>();
  if (lag === 1) {
    sumNeighbours<T>(list, end);
  } else if (back >= 16) {
    for (let at = list + back; at < end; at += 16) v128.store(at, v128.add<T>(v128.load(at), v128.load(at - back)));
  } else {
    for (let at = list + back; at < end; at += sizeof<T>()) store<T>(at, load<T>(at) + load<T>(at - back));
  }
}

export function readIntegers<T>(count: i32): usize {
  const flags = takeNumber(0, ((MAX_LAGS + 1) << LAGS_SHIFT) - 1);
  const list = readResiduals<T>(count, 0);
  const end = list + count * sizeof<T>();
  const center = flags & HAS_CENTER ? <T>takeSigned() : <T>0;
  if (flags & (HAS_CENTER | IS_SIGNED)) addCenter<T>(list, end, center, (flags & IS_SIGNED) !== 0);
  for (let lags = flags >> LAGS_SHIFT; lags > 0; lags--) sumAtLag<T>(list, end, takeNumber(1, count));
  if (flags & HAS_FACTOR) {
    const factor = <T>takeWide();
    for (let at = list; at < end; at += sizeof<T>()) store<T>(at, load<T>(at) * factor);
  }
  if (flags & HAS_BASE) addCenter<T>(list, end, <T>takeSigned(), false);
  if (flags & HAS_REFERENCE) {
    const reference = recall(takeNumber(1, MAX_AGE), count, sizeof<T>());
    demand(reference !== 0);
    const offset = reference - list;
    for (let at = list; at < end; at += 16) v128.store(at, v128.add<T>(v128.load(at), v128.load(at + offset)));
  }
  return list;
}
