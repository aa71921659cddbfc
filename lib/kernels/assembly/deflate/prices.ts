// What symbols cost in a code that is fitted to their counts: for a whole block, to decide where blocks end, and for
// each token, to steer the cheapest parse.
import { textEnd } from '../lz/rules';
import { ALL_SLOTS, FIRST_LENGTH_SYMBOL, LITERAL_SLOTS, MAX_LENGTH, MIN_LENGTH } from './alphabet';
import { COUNTS_BYTES, countItems, distanceItem, EXTRA_BITS, ITEMS, lengthItem, listItems, startItems } from './items';

/** Within 0.01 of the true value: the exponent, and a parabola through the mantissa. */
// @inline
function log2(values: v128): v128 {
  const one = f32x4.splat(1);
  const fraction = f32x4.sub(v128.or(v128.and(values, i32x4.splat(0x7fffff)), one), one);
  const bulge = f32x4.mul(f32x4.mul(fraction, f32x4.sub(one, fraction)), f32x4.splat(0.3466));
  return f32x4.add(
    f32x4.add(f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(values, 23), i32x4.splat(127))), fraction),
    bulge,
  );
}

// @inline
function sumOf(lanes: v128): f32 {
  const halves = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** A header spends about this much on each symbol that is used, and on the rest of a code. */
const BITS_FOR_SYMBOL: f32 = 3;
const BITS_FOR_CODE: f32 = 80;

function codeBits(counts: usize, end: usize): f32 {
  let symbols = f32x4.splat(0);
  let weighted = symbols;
  let used = symbols;
  for (let at = counts; at < end; at += 16) {
    const four = f32x4.convert_i32x4_s(v128.load(at));
    symbols = f32x4.add(symbols, four);
    weighted = f32x4.add(weighted, f32x4.mul(four, log2(four)));
    used = f32x4.add(used, f32x4.pmin(four, f32x4.splat(1)));
  }
  const count = sumOf(symbols);
  const entropy = count * f32x4.extract_lane(log2(f32x4.splat(count)), 0) - sumOf(weighted);
  return entropy + BITS_FOR_SYMBOL * sumOf(used) + BITS_FOR_CODE;
}

/** The bits of a dynamic block with these counts, but for the extra bits, which no choice of blocks changes. */
export function estimateBits(counts: usize): f32 {
  const distances = counts + 4 * LITERAL_SLOTS;
  return codeBits(counts, distances) + codeBits(distances, counts + COUNTS_BYTES);
}

/** A price counts eighths of a bit. Below it stands the token's length, so that the least sum also tells which token won. */
const LENGTH_BITS: i32 = 9;
export const LENGTH_MASK: u32 = (1 << LENGTH_BITS) - 1;

const COUNTS: usize = memory.data(COUNTS_BYTES, 64);
const SLOT_PRICES: usize = memory.data(4 * ALL_SLOTS, 64);
const LENGTH_PRICES: usize = memory.data(4 * (MAX_LENGTH + 1), 64);

// @inline
function itemPrice(item: u32): u32 {
  return load<u32>(item & 0xffff, SLOT_PRICES);
}

// @inline
export function literalPrice(byte: u32): u32 {
  return load<u32>(byte << 2, SLOT_PRICES) + 1;
}

// @inline
export function lengthPrice(length: u32): u32 {
  return load<u32>(length << 2, LENGTH_PRICES);
}

// @inline
export function distancePrice(distance: u32): u32 {
  return itemPrice(distanceItem(distance));
}

function countBetween(firstSlot: i32, endSlot: i32): i32 {
  let total = 0;
  for (let slot = firstSlot; slot < endSlot; slot++) total += load<i32>(slot << 2, COUNTS);
  return total;
}

function priceCode(firstSlot: i32, endSlot: i32): void {
  // The small additions give a symbol that was not used a high price that is still finite.
  const total = f32(countBetween(firstSlot, endSlot) + 8);
  for (let slot = firstSlot; slot < endSlot; slot++) {
    const bits = f32x4.extract_lane(log2(f32x4.splat(total / (f32(load<i32>(slot << 2, COUNTS)) + 0.4))), 0);
    const eighths = min(max(i32(bits * 8 + 0.5), 8), 8 * 15) + 8 * load<u8>(slot, EXTRA_BITS);
    store<u32>(slot << 2, eighths << LENGTH_BITS, SLOT_PRICES);
  }
}

/** A lazy parse has next to no matches of the least length. Unless some are assumed, they would never be tried. */
export function learnPrices(isLazy: bool): void {
  startItems();
  listItems(textEnd);
  countItems(COUNTS, ITEMS);
  const shortest = COUNTS + 4 * FIRST_LENGTH_SYMBOL;
  if (isLazy) store<i32>(shortest, load<i32>(shortest) + (countBetween(LITERAL_SLOTS, ALL_SLOTS) >> 4));
  priceCode(0, LITERAL_SLOTS);
  priceCode(LITERAL_SLOTS, ALL_SLOTS);
  for (let length = MIN_LENGTH; length <= MAX_LENGTH; length++) {
    store<u32>(length << 2, itemPrice(lengthItem(length)) | length, LENGTH_PRICES);
  }
}
