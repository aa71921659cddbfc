// Gathers a segment's body, and says where the host should cut it into lzHuffman payloads. Each payload has
// its own Huffman code, so a long run of planes or text gets one to itself, and short ones share.
import {
  budgetOf,
  COLUMNAR_BLOCK,
  COLUMNAR_BODY,
  demand,
  LIST_SLACK,
  openHeap,
  SECTION_BYTES,
  setItem,
} from './format';

/** The next free byte of each section. */
let plan: usize = 0;
let text: usize = 0;
let planes: usize = 0;

/** A run of at least this many bytes pays for a payload of its own. */
const LONG_TEXT: i32 = 2048;
const LONG_PLANE: i32 = 128;
const MAX_CUTS: i32 = 4096;
/** What the host reads: the sizes of the three sections, the count of cuts, and the cuts as offsets in the body's area. */
export const COLUMNAR_CUTS: usize = memory.data(4 * (4 + MAX_CUTS), 4);
let cuts: i32 = 0;

/** What a reader may still allocate. */
let budget: i32 = 0;

/** Begins the body of the block's first `plainBytes`. */
export function openBody(plainBytes: i32): void {
  plan = COLUMNAR_BODY;
  text = plan + SECTION_BYTES;
  planes = text + SECTION_BYTES;
  cuts = 0;
  // A reader builds a byte at most three times: in a number, and in two templates.
  budget = budgetOf(plainBytes) - 3 * plainBytes;
  openHeap();
  // Vector loads look past both ends, where another stream's bytes must not tip a choice.
  memory.fill(COLUMNAR_BLOCK - 128, 0, 128);
  memory.fill(COLUMNAR_BLOCK + plainBytes, 0, 128);
}

export function closeBody(): void {
  setItem<usize>(COLUMNAR_CUTS, 0, plan - COLUMNAR_BODY);
  setItem<usize>(COLUMNAR_CUTS, 1, text - COLUMNAR_BODY - SECTION_BYTES);
  setItem<usize>(COLUMNAR_CUTS, 2, planes - COLUMNAR_BODY - 2 * SECTION_BYTES);
  setItem<i32>(COLUMNAR_CUTS, 3, cuts);
}

/** Notes a list that the reader will allocate. */
export function charge(bytes: i32): void {
  budget -= bytes + LIST_SLACK;
  demand(budget >= 0);
}

export function putNumber(number: u64): void {
  demand(plan < COLUMNAR_BODY + SECTION_BYTES - 16);
  let rest = number;
  for (; rest >= 0x80; rest >>= 7) store<u8>(plan++, rest | 0x80);
  store<u8>(plan++, rest);
}

/** Gives 0, 1, 2, 3, 4 for 0, −1, 1, −2, 2. */
// @inline
export function fold(number: i64): u64 {
  return (number << 1) ^ (number >> 63);
}

function cutAround(start: usize, bytes: i32): void {
  if (cuts + 2 > MAX_CUTS) return;
  setItem<usize>(COLUMNAR_CUTS, 4 + cuts++, start - COLUMNAR_BODY);
  setItem<usize>(COLUMNAR_CUTS, 4 + cuts++, start + bytes - COLUMNAR_BODY);
}

/** Gives room for that much text, with slack after it. */
export function addText(bytes: i32): usize {
  demand(text + bytes + LIST_SLACK <= COLUMNAR_BODY + 2 * SECTION_BYTES);
  if (bytes >= LONG_TEXT) cutAround(text, bytes);
  text += bytes;
  return text - bytes;
}

/** Gives room for a plane, with slack after it. */
export function addPlane(bytes: i32): usize {
  demand(planes + bytes + LIST_SLACK <= COLUMNAR_BODY + 3 * SECTION_BYTES);
  if (bytes >= LONG_PLANE) cutAround(planes, bytes);
  planes += bytes;
  return planes - bytes;
}

/** To within 0.01, from the bits of a float. */
// @inline
export function log2(number: f32): f32 {
  const bits = reinterpret<i32>(number);
  const fraction = f32(bits & 0x7fffff) * (1 / f32(0x800000));
  return f32((bits >> 23) - 127) + fraction * (1.3466 - 0.3466 * fraction);
}

/** For hashes: 2^64 divided by the golden ratio. */
export const MULTIPLIER: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

export const MAX_SAMPLES: i32 = 512;
const COUNTS: usize = memory.data(2 * 256, 16);
/** For each count c, what one more adds to c log c. */
const GROWTHS: usize = memory.data(4 * MAX_SAMPLES, 4);

/** The bits that each of a sample of bytes would take in a code of their own. They stand `stride` apart. */
export function entropyOf(sample: usize, count: i32, stride: i32): f32 {
  if (load<f32>(GROWTHS) === 0) {
    // A sample lacks the rare symbols, and so looks too simple. A bit for each symbol that it has makes up for that.
    store<f32>(GROWTHS, -1);
    for (let seen = 1; seen < MAX_SAMPLES; seen++) setItem<f32>(GROWTHS, seen, log2(f32(seen) + 0.5) + f32(Math.LOG2E));
  }
  memory.fill(COUNTS, 0, 2 * 256);
  let sum: f32 = 1;
  for (let at = sample, end = sample + count * stride; at < end; at += stride) {
    const slot = usize(load<u8>(at)) << 1;
    const seen = load<u16>(slot, COUNTS);
    store<u16>(slot, seen + 1, COUNTS);
    sum += load<f32>(usize(seen) << 2, GROWTHS);
  }
  return max<f32>(log2(f32(count)) - sum / f32(count), 0);
}

/** Spreads `samples` indices over `count`, unevenly, so that they do not keep in step with periodic data. */
// @inline
export function sampledIndex(sample: i32, step: i32): i32 {
  return sample * step + ((((sample * 157) & 255) * step) >> 8);
}

/** How many of the bytes at two addresses agree, up to `limit` or somewhat more. */
// @inline
export function agreeingBytes(a: usize, b: usize, limit: i32): i32 {
  let length = 0;
  let step = 0;
  do {
    step = ctz(~i8x16.bitmask(i8x16.eq(v128.load(a + length), v128.load(b + length))));
    length += step;
  } while (step === 16 && length < limit);
  return length;
}

/** A bit for each byte from `least` to `greatest`. */
// @inline
export function bytesBetween(bytes: v128, least: i32, greatest: i32): v128 {
  const offsets = i8x16.sub(bytes, i8x16.splat(i8(least)));
  return i8x16.eq(i8x16.min_u(offsets, i8x16.splat(i8(greatest - least))), offsets);
}

// @inline
export function isDigit(byte: i32): bool {
  return u32(byte - 0x30) < 10;
}
