// What each token would cost in the codes of the latest parse. A price counts eighths of a bit, and stands above
// LENGTH_BITS bits that hold the token's length, so that the least of several sums also tells which token won.
import { textEnd } from '../lz/rules';
import { ALL_SLOTS, FIRST_LENGTH_SYMBOL, LITERAL_SLOTS, MAX_LENGTH, MIN_LENGTH } from './alphabet';
import { log2 } from './entropy';
import { EXTRA_BITS } from './item-writer';
import { COUNTS_BYTES, countItems, distanceItem, ITEMS, lengthItem, listItems, startItems } from './items';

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
