// What symbols cost, judged by how often a block has them. A price is in sixteenths of a bit.
import { TEXT } from '../memory';
import { COLUMN_COUNT, column, FLAGS, LENGTHS, LITERALS, sizeOf } from './columns';

export const BIT: i32 = 16;
const PRICES: usize = memory.data(4 * 256 * COLUMN_COUNT, 64);
const COUNTS: usize = memory.data(4 * 256 * 2, 64);

export let literalFlagPrice: i32 = 0;
export let matchFlagPrice: i32 = 0;
/** What `surveyBlock` found: a byte's entropy, and whether even and odd bytes differ enough to part them. */
export let bytePrice: i32 = 0;
export let dealsLiterals: bool = false;

/** A float's exponent is its logarithm, and a parabola through the mantissa is close enough for the rest. */
function log2(value: i32): f32 {
  const bits = reinterpret<i32>(f32(value));
  const fraction = f32(bits & 0x7fffff) / 0x800000;
  return f32((bits >> 23) - 127) + fraction + f32(0.346) * fraction * (1 - fraction);
}

function priceOfShare(part: i32, whole: i32): i32 {
  return i32(f32(BIT) * (log2(whole) - log2(part)) + 0.5);
}

// @inline
export function priceOf(index: i32, symbol: i32): i32 {
  return load<i32>(((index << 8) + symbol) << 2, PRICES);
}

// @inline
function tally(slot: i32): void {
  store<i32>(slot << 2, load<i32>(slot << 2, COUNTS) + 1, COUNTS);
}

/** Sets the prices from the columns of an earlier parse. An unseen symbol counts as half a one. */
export function learnPrices(): void {
  for (let index = FLAGS + 1; index < COLUMN_COUNT; index++) {
    memory.fill(COUNTS, 0, 4 * 256);
    for (let at = 0; at < sizeOf(index); at++) tally(load<u8>(column(index) + at));
    for (let symbol = 0; symbol < 256; symbol++) {
      const price = priceOfShare(2 * load<i32>(symbol << 2, COUNTS) + 1, 2 * sizeOf(index) + 64);
      store<i32>(((index << 8) + symbol) << 2, price, PRICES);
    }
  }
  const literals = sizeOf(LITERALS) + sizeOf(LITERALS + 1) + 1;
  const matches = sizeOf(LENGTHS) + 1;
  literalFlagPrice = priceOfShare(literals, literals + matches);
  matchFlagPrice = priceOfShare(matches, literals + matches);
}

function weight(count: i32): f32 {
  return f32(count) * log2(max(count, 1));
}

/** Fewer bytes than this look different at even and odd offsets by chance. */
const MIN_BYTES_TO_DEAL: i32 = 4096;

export function surveyBlock(start: i32, end: i32): void {
  const bytes = end - start;
  // A sample is enough. Its stride is even, to keep the parity, and twice a prime, to meet every field of a record.
  const stride = bytes < 4 * MIN_BYTES_TO_DEAL ? 2 : 14;
  let pairs = 0;
  memory.fill(COUNTS, 0, 4 * 256 * 2);
  for (let at = start; at + 1 < end; at += stride, pairs++) {
    tally(load<u8>(at, TEXT));
    tally(256 + i32(load<u8>(at, TEXT + 1)));
  }
  let together = weight(2 * pairs);
  let apart = weight(pairs) * 2;
  for (let byte = 0; byte < 256; byte++) {
    const even = load<i32>(byte << 2, COUNTS);
    const odd = load<i32>(byte << 2, COUNTS + 4 * 256);
    together -= weight(even + odd);
    apart -= weight(even) + weight(odd);
  }
  dealsLiterals = bytes >= MIN_BYTES_TO_DEAL && apart < f32(0.96) * together;
  bytePrice = i32((f32(BIT) * (dealsLiterals ? apart : together)) / f32(max(2 * pairs, 1)));
}
