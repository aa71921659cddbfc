// Says what matches would achieve, for a small part of what finding them costs.
//
// A split segment must never be larger than plain lzHuffman. Coding it both ways proves that, but takes half as
// long again. So the host first asks for a low estimate of the plain size, and skips the proof if the split
// segment is well below even that. The estimate parses a few short windows. Its index has every position just
// before a window, and a few of all the rest, which is enough to find a long match however far back.
import { COLUMNAR_BLOCK, itemOf, setItem } from './format';
import { agreeingBytes, entropyOf, log2, MAX_SAMPLES, MULTIPLIER, sampledIndex } from './measures';

const HEAD_BITS: i32 = 16;
/** For each hash of a gram, the address of its latest entry. */
const HEADS: usize = memory.data(4 << HEAD_BITS, 64);
const SPARSE_STEP: i32 = 13;
const DENSE_BYTES: i32 = 1024;
const WINDOW_BYTES: i32 = 256;
const MOST_WINDOWS: i32 = 24;
const LEAST_MATCH: i32 = 6;
/** What a match takes besides the logarithm of its distance. */
const MATCH_BITS: f32 = 6;

let oldest: usize = 0;
let reach: usize = 0;
let headShift: u64 = 0;
/** The next position for the sparse index. */
let entered: usize = 0;

// @inline
function headOf(at: usize, shift: u64): usize {
  return usize(((load<u64>(at) << 16) * MULTIPLIER) >> shift) << 2;
}

function enter(from: usize, to: usize, step: i32): void {
  const shift = headShift;
  for (let at = from; at < to; at += step) store<usize>(headOf(at, shift), at, HEADS);
}

/** Where all short grams are common, their latest entries hide a far copy. So some long ones are entered too. */
const LONG_STEP: i32 = 61;
const COPY_BYTES: i32 = 512;
let longEntered: usize = 0;

// @inline
function longHeadOf(at: usize): usize {
  const front = rotl(load<u64>(at) * MULTIPLIER, 29) + load<u64>(at, 8);
  const middle = rotl(front * MULTIPLIER, 29) + load<u64>(at, 24);
  return usize(((rotl(middle * MULTIPLIER, 29) + load<u64>(at, 56)) * MULTIPLIER) >> headShift) << 2;
}

/** Whether a window lies in a long match. */
function isCopy(start: usize): bool {
  for (; longEntered < start; longEntered += LONG_STEP) store<usize>(longHeadOf(longEntered), longEntered, HEADS);
  // A later gram may have taken a slot, so two entries are looked for.
  for (let at = start; at < start + 2 * LONG_STEP; at++) {
    const source = load<usize>(longHeadOf(at), HEADS);
    if (source !== 0 && at - source - 1 < reach && agreeingBytes(source, at, COPY_BYTES) >= COPY_BYTES) return true;
  }
  return false;
}

/** Begins the estimates of a block, which has that much history before it, and whose matches reach that far. */
export function openEstimates(plainBytes: i32, historyBytes: i32, windowSize: i32): void {
  const bits = min(32 - clz(historyBytes + plainBytes) - 2, HEAD_BITS);
  memory.fill(HEADS, 0, 4 << bits);
  headShift = 64 - bits;
  longEntered = entered = oldest = COLUMNAR_BLOCK - historyBytes;
  reach = windowSize;
}

/** A window's matches. Each has the address of its start, that of its end, and its distance. */
const MATCH_BYTES: i32 = 12;
const MATCHES: usize = memory.data(MATCH_BYTES * (WINDOW_BYTES + 1), 4);

/** Lists the fewest matches that cover what the index offers in a window, and returns the list's end. */
function findMatches(start: usize): usize {
  const end = start + WINDOW_BYTES;
  let last = MATCHES;
  for (let at = start, covered = start; at < end && covered < end; at++) {
    const head = headOf(at, headShift);
    const source = load<usize>(head, HEADS);
    store<usize>(head, at, HEADS);
    const distance = at - source;
    if (source === 0 || distance - 1 >= reach) continue;
    const length = agreeingBytes(source, at, i32(end - at));
    if (length < LEAST_MATCH || at + length <= covered) continue;
    // The index may have only a late part of a match, so it grows backwards, over any matches that it makes needless.
    let from = at;
    while (from >= start && from - distance > oldest && load<u8>(from - 1) === load<u8>(from - 1 - distance)) from--;
    while (last > MATCHES && load<usize>(last - MATCH_BYTES) >= from) last -= MATCH_BYTES;
    while (last > MATCHES + MATCH_BYTES && load<usize>(last - 2 * MATCH_BYTES, 4) >= from) last -= MATCH_BYTES;
    covered = at + length;
    store<usize>(last, from);
    store<usize>(last, covered, 4);
    store<usize>(last, distance, 8);
    last += MATCH_BYTES;
    at = max(at, covered - 2 * SPARSE_STEP);
  }
  return last;
}

/** lzHuffman can give a code to each place in a word of four bytes, so the literals are kept apart by theirs. */
const PLACES: i32 = 4;
const PLACE_BYTES: i32 = (MOST_WINDOWS * WINDOW_BYTES) / PLACES;
const LITERALS: usize = memory.data(PLACES * PLACE_BYTES, 16);
const LITERAL_COUNTS: usize = memory.data(4 * PLACES, 16);

const MATCH_BITS_OF: usize = memory.data(4 * MOST_WINDOWS, 4);
const LITERALS_OF: usize = memory.data(4 * MOST_WINDOWS, 4);

/** Notes the bits of a window's matches, and its literals. */
function parseWindow(window: i32, start: usize): void {
  const last = findMatches(start);
  store<usize>(last, start + WINDOW_BYTES);
  let bits: f32 = 0;
  let literals = 0;
  for (let match = MATCHES, covered = start, distanceBefore = 0; match <= last; match += MATCH_BYTES) {
    for (; covered < load<usize>(match); covered++, literals++) {
      const place = i32(covered) & (PLACES - 1);
      const count = itemOf<i32>(LITERAL_COUNTS, place);
      setItem<i32>(LITERAL_COUNTS, place, count + 1);
      store<u8>(place * PLACE_BYTES + count, load<u8>(covered), LITERALS);
    }
    if (match === last) break;
    const distance = load<i32>(match, 8);
    const price = distance === distanceBefore ? MATCH_BITS : MATCH_BITS + log2(f32(distance));
    // A match that began before the window is paid for there. One that adds little is no dearer than literals.
    if (load<usize>(match) >= start) bits += min<f32>(price, 4 * f32(load<usize>(match, 4) - covered));
    covered = load<usize>(match, 4);
    distanceBefore = distance;
  }
  setItem<f32>(MATCH_BITS_OF, window, bits);
  setItem<i32>(LITERALS_OF, window, literals);
}

function bitsOfLiteral(): f32 {
  let bits: f32 = 0;
  let literals = 1;
  for (let place = 0; place < PLACES; place++) {
    const count = itemOf<i32>(LITERAL_COUNTS, place);
    const step = (count / MAX_SAMPLES + 1) | 1;
    if (count > 0) bits += f32(count) * max<f32>(entropyOf(LITERALS + place * PLACE_BYTES, count / step, step), 1);
    literals += count;
  }
  return bits / f32(literals);
}

/** For each of the equal parts that `estimatePlain` judged last, the bytes that lzHuffman would make of it. */
export const COLUMNAR_ESTIMATES: usize = memory.data(4 * MOST_WINDOWS, 4);

/** Judges a stretch of the block, and returns its count of parts. Each stretch must come after the one before. */
export function estimatePlain(from: i32, to: i32): i32 {
  const windows = min(min((to - from) / (4 * WINDOW_BYTES), 10 + ((to - from) >> 15)), MOST_WINDOWS);
  const step = (to - from - COPY_BYTES - WINDOW_BYTES) / windows;
  memory.fill(LITERAL_COUNTS, 0, 4 * PLACES);
  for (let window = 0; window < windows; window++) {
    const start = COLUMNAR_BLOCK + from + sampledIndex(window, step);
    const near = max(start - min<usize>(DENSE_BYTES, start - oldest), min(entered, start));
    enter(max(entered, near - min(reach, near - oldest)), near, SPARSE_STEP);
    enter(near, start, 1);
    parseWindow(window, start);
    if (isCopy(start)) {
      setItem<f32>(MATCH_BITS_OF, window, 0);
      setItem<i32>(LITERALS_OF, window, 0);
    }
    entered = start + WINDOW_BYTES;
  }
  const bitsEach = bitsOfLiteral();
  for (let window = 0; window < windows; window++) {
    const bits = itemOf<f32>(MATCH_BITS_OF, window) + bitsEach * f32(itemOf<i32>(LITERALS_OF, window));
    setItem<i32>(COLUMNAR_ESTIMATES, window, i32((bits * f32(step)) / f32(WINDOW_BYTES * 8)));
  }
  return windows;
}

/** About what a match takes in a plane. */
const PLANE_MATCH_BITS: f32 = 26;
const PLANE_PROBES: i32 = 32;
const PLANE_HEAD_BITS: i32 = 11;
/** Shorter planes are parsed without asking. */
const PROBED_BYTES: i32 = 1024;

/** What `shortestUsefulMatch` gives for a plane that no code would shorten. */
const NOISE: i32 = -1;
const NOISE_BITS: f32 = 7.95;

/**
 * The length from which a match pays in a plane, or 0 or NOISE if it has hardly any so long. Planes have few
 * different bytes, so short matches occur by chance, and cost more than their literals.
 */
export function shortestUsefulMatch(plane: usize, bytes: i32): i32 {
  const step = (bytes / MAX_SAMPLES) | 1;
  const bits = max<f32>(entropyOf(plane, min(bytes / step, MAX_SAMPLES), step), 1);
  const length = max(i32(PLANE_MATCH_BITS / bits), 4);
  if (bytes < PROBED_BYTES) return length;

  // Every eighth position is entered, so one of any eight in a row within a match finds its source.
  memory.fill(HEADS, 0, 4 << PLANE_HEAD_BITS);
  const laterWeight: u64 = length >= 12 ? MULTIPLIER : 0;
  const gap = ((bytes - 64) / PLANE_PROBES) & ~7;
  let hits = 0;
  for (let at = plane, probe = 0; probe < PLANE_PROBES && hits < 2; probe++) {
    for (const stop = at + gap; at < stop; at += 8) store<usize>(planeHeadOf(at, laterWeight), at, HEADS);
    let isHit = false;
    for (let tried = at; tried < at + 8 && !isHit; tried++) {
      const source = load<usize>(planeHeadOf(tried, laterWeight), HEADS);
      isHit = source !== 0 && agreeingBytes(source, tried, length) >= length + 2;
    }
    hits += i32(isHit);
  }
  return hits >= 2 ? length : bits < NOISE_BITS ? 0 : NOISE;
}

// @inline
function planeHeadOf(at: usize, laterWeight: u64): usize {
  return usize(((load<u64>(at) + load<u64>(at, 8) * laterWeight) * MULTIPLIER) >> (64 - PLANE_HEAD_BITS)) << 2;
}
