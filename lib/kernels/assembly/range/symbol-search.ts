// Finds the symbol that a decoder's target falls on, and counts it. Each search compares the target with
// 16 sums at once. The comparison is also the mask for counting, so the next symbol need not wait for this one.
import { FREQUENCIES, GROUP_SUMS, INCREMENT, MODEL_BYTES, SYMBOL_SUMS } from './model';

/** The model in use is copied here. A constant address spares a register and several additions a symbol. */
export const MODEL: usize = memory.data(MODEL_BYTES, 64);

/** The place of the last of 16 rising sums that is at most the biased target. */
// @inline
export function rankAmong(first: v128, second: v128, targets: v128): i32 {
  return popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.gt_s(first, targets), i16x8.gt_s(second, targets)))) ^ 15;
}

// @inline
function countAbove(sums: v128, targets: v128, increments: v128): v128 {
  return i16x8.add(sums, v128.and(increments, i16x8.gt_s(sums, targets)));
}

/** Counts a symbol in the first or second `half` of the groups' sums, and returns them for the caller's register. */
// @inline
export function countInGroups(half: i32, sums: v128, biasedTargets: v128, increments: v128): v128 {
  const counted = countAbove(sums, biasedTargets, increments);
  v128.store(MODEL + GROUP_SUMS + 16 * half, counted);
  return counted;
}

/**
 * Writes to `out` the symbol of `group` that a target without bias falls on, and counts it within the group.
 * Returns the frequencies below the symbol, above 16 bits of its own.
 */
// @inline
export function takeSymbol(group: i32, targets: v128, out: usize, increments: v128): i32 {
  const inGroup = i16x8.sub(targets, v128.load16_splat(group << 1, MODEL + GROUP_SUMS));
  const first = v128.load(group << 5, MODEL + SYMBOL_SUMS);
  const second = v128.load(group << 5, MODEL + SYMBOL_SUMS + 16);
  v128.store(group << 5, countAbove(first, inGroup, increments), MODEL + SYMBOL_SUMS);
  v128.store(group << 5, countAbove(second, inGroup, increments), MODEL + SYMBOL_SUMS + 16);
  const symbol = (group << 4) + rankAmong(first, second, inGroup);
  const frequency = i32(load<u16>(symbol << 1, MODEL + FREQUENCIES));
  store<u16>(symbol << 1, frequency + INCREMENT, MODEL + FREQUENCIES);
  store<u8>(out, symbol);
  const below = i32(load<u16>(group << 1, MODEL + GROUP_SUMS)) + i32(load<u16>(symbol << 1, MODEL + SYMBOL_SUMS));
  return (below << 16) + frequency;
}
