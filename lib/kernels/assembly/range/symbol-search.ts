// Finds the symbols that a decoder's targets fall on, and counts them. Each search compares a target with
// 16 sums at once. The comparison is also the mask for counting, so the next symbol need not wait for this one.
import { FREQUENCIES, GROUP_SUMS, INCREMENT, MODEL_BYTES, STEPS, SUM_BIAS, SYMBOL_SUMS } from './model';

/** The model in use is copied here. A constant address spares a register and several additions a symbol. */
export const MODEL: usize = memory.data(MODEL_BYTES, 64);

const BIAS: usize = memory.data<u32>([SUM_BIAS], 4);

/** The place of the last of 16 rising sums that is at most the biased target. */
// @inline
function rankAmong(first: v128, second: v128, targets: v128): i32 {
  return popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.gt_s(first, targets), i16x8.gt_s(second, targets)))) ^ 15;
}

// @inline
function countAbove(sums: v128, targets: v128, increments: v128): v128 {
  return i16x8.add(sums, v128.and(increments, i16x8.gt_s(sums, targets)));
}

/** Writes to `out` the symbol of `group` that a target without bias falls on, and counts it within the group. */
// @inline
function takeSymbol(group: i32, targets: v128, out: usize, increments: v128): i32 {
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

/**
 * Writes a round's symbols from `out` on. Their targets are in words that lie `stride` bytes apart. Each
 * gives way to the frequencies below its symbol, above 16 bits of the symbol's own.
 */
// @inline
export function searchRound(out: usize, firstWord: usize, end: usize, stride: i32): void {
  const increments = v128.load(STEPS + 16);
  const biases = v128.load16_splat(BIAS);
  // The groups' sums also stay in registers, which is a fifth faster.
  let first = v128.load(MODEL + GROUP_SUMS);
  let second = v128.load(MODEL + GROUP_SUMS + 16);
  for (let word = firstWord, at = out; word < end; word += stride, at++) {
    const targets = v128.load16_splat(word);
    const biased = v128.xor(targets, biases);
    const group = rankAmong(first, second, biased);
    first = countAbove(first, biased, increments);
    second = countAbove(second, biased, increments);
    v128.store(MODEL + GROUP_SUMS, first);
    v128.store(MODEL + GROUP_SUMS + 16, second);
    store<i32>(word, takeSymbol(group, targets, at, increments));
  }
}
