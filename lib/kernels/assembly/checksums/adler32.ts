// The Adler-32 of RFC 1950: the sum of the bytes, and above it the sum of those sums.
import { sumOfLanes } from '../sum-of-lanes';

const MODULUS: u32 = 65521;
/** Over this many bytes, neither sum passes 32 bits. */
const BATCH: usize = 4096;
/** How many of a vector's 16 running sums each of its bytes is part of. */
const WEIGHTS: usize = memory.data<i16>([16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1], 16);

/** Goes on from the checksum of the bytes before, which is 1 at the start. */
export function adler32(address: usize, length: i32, before: u32): u32 {
  const lowWeights = v128.load(WEIGHTS);
  const highWeights = v128.load(WEIGHTS, 16);
  const end = address + length;
  let sum = before & 0xffff;
  let sumOfSums = before >> 16;
  for (let at = address; at < end; ) {
    const stop = min(at + BATCH, end);
    let sums = i32x4(sum, 0, 0, 0);
    let earlierSums = i32x4.splat(0);
    let weighted = earlierSums;
    for (; at + 16 <= stop; at += 16) {
      const low = v128.load8x8_u(at);
      const high = v128.load8x8_u(at, 8);
      earlierSums = i32x4.add(earlierSums, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(low, high)));
      weighted = i32x4.add(
        weighted,
        i32x4.add(i32x4.dot_i16x8_s(low, lowWeights), i32x4.dot_i16x8_s(high, highWeights)),
      );
    }
    sum = sumOfLanes(sums);
    sumOfSums += 16 * sumOfLanes(earlierSums) + sumOfLanes(weighted);
    for (; at < stop; at++) {
      sum += load<u8>(at);
      sumOfSums += sum;
    }
    sum %= MODULUS;
    sumOfSums %= MODULUS;
  }
  return (sumOfSums << 16) | sum;
}
