// Says what matches would achieve, for a small part of what finding them costs.
//
// A split segment must never be larger than plain lzHuffman. Coding it both ways proves that, but takes half as
// long again. So the host first asks for a low estimate of the plain size, and skips the proof if the split
// segment is well below even that. The estimate parses a few short windows. Its index has every position just
// before a window, and every thirteenth of all the rest, which is enough to find any long match however far back.
import { agreeingBytes, entropyOf, log2, MAX_SAMPLES, MULTIPLIER, sampledIndex } from './body-writer';
import { COLUMNAR_BLOCK, itemOf, setItem } from './format';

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

function enter(from: usize, to: usize, step: i32): usize {
  const shift = headShift;
  let at = from;
  for (; at < to; at += step) store<usize>(headOf(at, shift), at, HEADS);
  return at;
}

/** Begins the estimates of a block, which has that much history before it, and whose matches reach that far. */
export function openEstimates(plainBytes: i32, historyBytes: i32, windowSize: i32): void {
  const bits = min(32 - clz(historyBytes + plainBytes) - 2, HEAD_BITS);
  memory.fill(HEADS, 0, 4 << bits);
  headShift = 64 - bits;
  entered = oldest = COLUMNAR_BLOCK - historyBytes;
  reach = windowSize;
}

/** A window's matches, as their starts, ends and distances. */
const MATCHES: usize = memory.data(12 * WINDOW_BYTES, 4);
const LITERALS: usize = memory.data(MOST_WINDOWS * WINDOW_BYTES + 16, 16);
let literalCount: i32 = 0;

/** Parses a window, adds its literals to those of the others, and returns the bits of its matches. */
function parseWindow(start: usize): f32 {
  const end = start + WINDOW_BYTES;
  let last = MATCHES;
  for (let at = start; at < end; ) {
    const head = headOf(at, headShift);
    const source = load<usize>(head, HEADS);
    store<usize>(head, at, HEADS);
    const distance = at - source;
    const length = source === 0 || distance - 1 >= reach ? 0 : agreeingBytes(source, at, i32(end - at));
    if (length < LEAST_MATCH) {
      at++;
      continue;
    }
    // The index may have only a late part of a match, so it grows backwards, over any matches that it covers.
    let from = at;
    while (from >= start && from - distance > oldest && load<u8>(from - 1) === load<u8>(from - 1 - distance)) from--;
    while (last > MATCHES && load<usize>(last - 12) >= from) last -= 12;
    store<usize>(last, from);
    store<usize>(last, at + length, 4);
    store<usize>(last, distance, 8);
    last += 12;
    // Looking again within a match finds the longer one that it hides.
    at += max(length - LEAST_MATCH + 1, 1);
    if (load<usize>(last - 12, 4) >= end) break;
  }
  let bits: f32 = 0;
  let covered = start;
  for (let match = MATCHES, before: u32 = 0; match <= last; match += 12) {
    const from = match < last ? load<usize>(match) : end;
    for (; covered < from; covered++) store<u8>(literalCount++, load<u8>(covered), LITERALS);
    if (match === last) break;
    const distance = load<u32>(match, 8);
    // A match that began before the window is that window's to pay for.
    if (from >= start) bits += MATCH_BITS + (distance === before ? 0 : log2(f32(distance)));
    covered = max(covered, load<usize>(match, 4));
    before = distance;
  }
  return bits;
}

const WINDOW_BITS: usize = memory.data(4 * MOST_WINDOWS, 4);
const WINDOW_LITERALS: usize = memory.data(4 * MOST_WINDOWS, 4);

/** The bits of a literal. lzHuffman can give a code to each place in a word of four bytes, which may save a tenth. */
function literalBits(): f32 {
  if (literalCount === 0) return 0;
  const step = (literalCount / MAX_SAMPLES + 1) | 1;
  return max<f32>(entropyOf(LITERALS, (literalCount + step - 1) / step, step), 1);
}

/** About the bytes that lzHuffman would make of this part of the block. Each part must come after the one before. */
export function estimatePlain(from: i32, to: i32): i32 {
  const windows = min((to - from) / (4 * WINDOW_BYTES), MOST_WINDOWS);
  const step = (to - from - WINDOW_BYTES - 32) / windows;
  literalCount = 0;
  for (let window = 0; window < windows; window++) {
    const start = COLUMNAR_BLOCK + from + sampledIndex(window, step);
    const near = max(max(start - DENSE_BYTES, oldest), min(entered, start));
    enter(max(entered, near - min(reach, near - oldest)), near, SPARSE_STEP);
    enter(near, start, 1);
    entered = start + WINDOW_BYTES;
    const literalsBefore = literalCount;
    setItem<f32>(WINDOW_BITS, window, parseWindow(start));
    setItem<i32>(WINDOW_LITERALS, window, literalCount - literalsBefore);
  }
  // The dearest window is left out, since it may have met the one hard spot in easy data.
  const bitsEach = literalBits();
  let total: f32 = 0;
  let dearest: f32 = 0;
  for (let window = 0; window < windows; window++) {
    const bits = itemOf<f32>(WINDOW_BITS, window) + bitsEach * f32(itemOf<i32>(WINDOW_LITERALS, window));
    total += bits;
    dearest = max(dearest, bits);
  }
  return i32(((total - dearest) * f32(to - from)) / f32(max(windows - 1, 1) * WINDOW_BYTES * 8));
}

/** About what a match takes in a plane. */
const PLANE_MATCH_BITS: f32 = 26;
const PLANE_PROBES: i32 = 32;
const PLANE_HEAD_BITS: i32 = 11;
/** Shorter planes are parsed without asking. */
const PROBED_BYTES: i32 = 1024;

/**
 * The length from which a match pays in a plane, or 0 if it has hardly any so long. Planes have few different
 * bytes, so short matches occur by chance, and cost more than their literals.
 */
export function shortestUsefulMatch(plane: usize, bytes: i32): i32 {
  const step = (bytes / 256) | 1;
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
  return hits < 2 ? 0 : length;
}

// @inline
function planeHeadOf(at: usize, laterWeight: u64): usize {
  return usize(((load<u64>(at) + load<u64>(at, 8) * laterWeight) * MULTIPLIER) >> (64 - PLANE_HEAD_BITS)) << 2;
}
