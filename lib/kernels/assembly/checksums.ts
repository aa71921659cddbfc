// The checksums of zlib and gzip.
import { MAX_SEGMENT, SLACK } from './memory';
import { sumOfLanes } from './sum-of-lanes';

/** Where the host puts bytes that are to be summed, unless they are in this memory already. */
export const SUMMED: usize = memory.data(MAX_SEGMENT + SLACK, 64);

// The Adler-32 of RFC 1950: the sum of the bytes, and above it the sum of those sums.

const MODULUS: u32 = 65521;
/** Over this many bytes, neither sum passes 32 bits. */
const ADLER_BATCH: usize = 4096;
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
    const stop = min(at + ADLER_BATCH, end);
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

// The CRC-32 of gzip, with Sam Russell's Chorba method for all but the last few hundred bytes.
//
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and so is its eighth power.
// A byte can therefore be removed from the message, without changing the CRC, by XORing it into the
// bytes 145, 183, 211 and 300 places on. That takes vectors and no tables. What is left at the end
// goes through tables, 8 bytes at a time.

const POLYNOMIAL: u32 = 0xedb88320;
const SPAN: i32 = 300;
/** The bytes that are removed at a time, which stay in the nearest cache. */
const BATCH: i32 = 8192;
const STEP: i32 = 32;
/** The removed bytes. The SPAN bytes before them are those of the batch before. */
const REMOVED: usize = memory.data(320 + BATCH + SPAN + 2 * STEP, 64) + 320;

/** Table n holds the CRC of each byte that is followed by n zeros. */
const TABLES: usize = memory.data(8 * 1024, 64);
for (let byte: u32 = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (POLYNOMIAL & -(crc & 1));
  store<u32>(byte << 2, crc, TABLES);
}
// Done bit by bit, these would make V8 optimise the start-up code, which never runs again.
for (let at: usize = 0; at < 7 * 1024; at += 4) {
  const crc = load<u32>(at, TABLES);
  store<u32>(at, (crc >> 8) ^ lookUp(0, crc), TABLES + 1024);
}

// @inline
function lookUp(table: usize, byte: u32): u32 {
  return load<u32>(TABLES + (table << 10) + ((byte & 255) << 2));
}

// @inline
function lookUpWord(table: usize, word: u32): u32 {
  return (
    lookUp(table + 3, word) ^ lookUp(table + 2, word >> 8) ^ lookUp(table + 1, word >> 16) ^ lookUp(table, word >> 24)
  );
}

function throughTables(address: usize, length: i32, register: u32): u32 {
  const end = address + length;
  let crc = register;
  let at = address;
  for (; at + 8 <= end; at += 8) crc = lookUpWord(0, load<u32>(at, 4)) ^ lookUpWord(4, load<u32>(at) ^ crc);
  for (; at < end; at++) crc = (crc >> 8) ^ lookUp(0, crc ^ load<u8>(at));
  return crc;
}

/** The message's vector at `address`, with what the bytes before `place` in REMOVED have added to it. */
// @inline
function gathered(address: usize, place: usize): v128 {
  const far = v128.xor(v128.load(place, REMOVED - SPAN), v128.load(place, REMOVED - 211));
  const near = v128.xor(v128.load(place, REMOVED - 183), v128.load(place, REMOVED - 145));
  return v128.xor(v128.xor(v128.load(address), far), near);
}

/** Goes on from the CRC of the bytes before, which is 0 at the start. It reads up to 15 bytes too many. */
export function crc32(address: usize, length: i32, before: u32): u32 {
  if (length < 2 * SPAN) return ~throughTables(address, length, ~before);
  memory.fill(REMOVED - SPAN, 0, SPAN);
  store<u32>(REMOVED - SPAN, ~before);
  let at = address;
  for (let left = (length - SPAN) & -STEP; left > 0; left -= BATCH) {
    const bytes = usize(min(left, BATCH));
    for (let place: usize = 0; place < bytes; place += STEP, at += STEP) {
      v128.store(place, gathered(at, place), REMOVED);
      v128.store(place, gathered(at + 16, place + 16), REMOVED + 16);
    }
    memory.copy(REMOVED - SPAN, REMOVED - SPAN + bytes, SPAN);
  }
  // The last bytes stay, so they add nothing to one another. Each vector is put where nothing reads any more.
  const lastBytes = address + length - at;
  memory.fill(REMOVED, 0, SPAN + STEP);
  for (let place: usize = 0; place < lastBytes; place += 16) {
    v128.store(place, gathered(at + place, place), REMOVED - SPAN);
  }
  return ~throughTables(REMOVED - SPAN, i32(lastBytes), 0);
}
