// The writers' ways of looking at bytes: masks of where some stand, comparisons, hashes, and a sample's entropy.
// All of them read up to a few vectors past the bytes that they are asked about, and ignore what they find there.
import { LANE_NUMBERS, positionsOf, setItem, ZERO } from './format';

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

/** Sets the lanes whose bytes are from `least` to `greatest`. */
// @inline
export function bytesBetween(bytes: v128, least: i32, greatest: i32): v128 {
  const offsets = i8x16.sub(bytes, i8x16.splat(i8(least)));
  return i8x16.eq(i8x16.min_u(offsets, i8x16.splat(i8(greatest - least))), offsets);
}

/** Copies every second byte, and may do so in place. */
export function pickAlternate(to: usize, from: usize, count: i32): void {
  const lowBytes = i16x8.splat(0xff);
  for (let done = 0; done < count; done += 16) {
    const pairs = from + 2 * done;
    v128.store(
      to + done,
      i8x16.narrow_i16x8_u(v128.and(v128.load(pairs), lowBytes), v128.and(v128.load(pairs, 16), lowBytes)),
    );
  }
}

// @inline
export function isDigit(byte: i32): bool {
  return u32(byte - 0x30) < 10;
}

/** A bit for each of the 16 bytes at `at` that is a digit. */
// @inline
export function digitsAt(at: usize): i32 {
  return i8x16.bitmask(bytesBetween(v128.load(at), ZERO, ZERO + 9));
}

export function holdsByte(start: usize, length: i32, byte: i32): bool {
  for (let done = 0; done < length; done += 16) {
    if (done + ctz(positionsOf(start + done, byte) | 0x10000) < min(length, done + 16)) return true;
  }
  return false;
}

// @inline
export function joinMasks(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  return u64(low) | (u64(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16)) << 32);
}

/** A bit for each of the 64 bytes at `at` that equals `byte`. */
// @inline
export function maskOf(at: usize, byte: i32): u64 {
  const bytes = i8x16.splat(i8(byte));
  return joinMasks(
    i8x16.eq(v128.load(at), bytes),
    i8x16.eq(v128.load(at, 16), bytes),
    i8x16.eq(v128.load(at, 32), bytes),
    i8x16.eq(v128.load(at, 48), bytes),
  );
}

// @inline
export function maskBetween(at: usize, least: i32, greatest: i32): u64 {
  return joinMasks(
    bytesBetween(v128.load(at), least, greatest),
    bytesBetween(v128.load(at, 16), least, greatest),
    bytesBetween(v128.load(at, 32), least, greatest),
    bytesBetween(v128.load(at, 48), least, greatest),
  );
}

/** For hashes: 2^64 divided by the golden ratio. */
export const MULTIPLIER: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

/** A string's first 16 bytes, with zeros for those that it lacks. */
// @inline
export function headOf(start: usize, length: i32): v128 {
  return v128.and(v128.load(start), i8x16.gt_s(i8x16.splat(i8(min(length, 16))), v128.load(LANE_NUMBERS)));
}

/** Its top bits are the best. */
// @inline
export function hashOf(start: usize, length: i32, head: v128): u64 {
  let hash = u64(i64x2.extract_lane(head, 0)) * MULTIPLIER + i64x2.extract_lane(head, 1) + length;
  if (length > 16) {
    for (let done = 16; done < length - 8; done += 8) hash = rotl(hash * MULTIPLIER, 29) ^ load<u64>(start + done);
    hash = rotl(hash * MULTIPLIER, 29) ^ load<u64>(start + length - 8);
  }
  return (hash ^ (hash >> 32)) * MULTIPLIER;
}

/** To within 0.01, from the bits of a float. */
// @inline
export function log2(number: f32): f32 {
  const bits = reinterpret<i32>(number);
  const fraction = f32(bits & 0x7fffff) * (1 / f32(0x800000));
  return f32((bits >> 23) - 127) + fraction * (1.3466 - 0.3466 * fraction);
}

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
