// Counts symbols. Neighbours are often equal, so they go to four tables, where no addition waits for the last.

export const TABLE_BYTES: i32 = 4 * 256 + 64;
/** A u32 for each symbol. */
export const COUNTS: usize = memory.data(4 * TABLE_BYTES, 64);

export function clearTables(alphabet: i32): void {
  for (let table = 0; table < 4; table++) memory.fill(COUNTS + table * TABLE_BYTES, 0, 4 * alphabet + 16);
}

/** Counts the four bytes at `at`, each in its own table. */
// @inline
export function tallyFour(at: usize): void {
  const word = load<u32>(at);
  const a = (word << 2) & 0x3fc;
  const b = (word >> 6) & 0x3fc;
  const c = usize(load<u8>(at, 2)) << 2;
  const d = usize(load<u8>(at, 3)) << 2;
  store<u32>(a, load<u32>(a, COUNTS) + 1, COUNTS);
  store<u32>(b, load<u32>(b, COUNTS + TABLE_BYTES) + 1, COUNTS + TABLE_BYTES);
  store<u32>(c, load<u32>(c, COUNTS + 2 * TABLE_BYTES) + 1, COUNTS + 2 * TABLE_BYTES);
  store<u32>(d, load<u32>(d, COUNTS + 3 * TABLE_BYTES) + 1, COUNTS + 3 * TABLE_BYTES);
}

function addTables(alphabet: i32): void {
  for (let slot = 0; slot < 4 * alphabet; slot += 16) {
    const low = i32x4.add(v128.load(slot, COUNTS), v128.load(slot, COUNTS + TABLE_BYTES));
    const high = i32x4.add(v128.load(slot, COUNTS + 2 * TABLE_BYTES), v128.load(slot, COUNTS + 3 * TABLE_BYTES));
    v128.store(slot, i32x4.add(low, high), COUNTS);
  }
}

/** Fills COUNTS for symbols that are all below `alphabet`. Returns a bound on them, which is often much lower. */
export function countSymbols(from: usize, symbols: i32, alphabet: i32): i32 {
  clearTables(alphabet);
  const wholeEnd = from + (symbols & ~3);
  for (let at = from; at < wholeEnd; at += 4) tallyFour(at);
  for (let at = wholeEnd; at < from + symbols; at++) {
    const slot = usize(load<u8>(at)) << 2;
    store<u32>(slot, load<u32>(slot, COUNTS) + 1, COUNTS);
  }
  addTables(alphabet);
  let bound = (alphabet + 3) & ~3;
  while (!v128.any_true(v128.load(4 * bound - 16, COUNTS))) bound -= 4;
  return bound;
}

const SAMPLED_WORDS: i32 = 512;

/**
 * Whether a sample of a long column has hardly more equal pairs than random bytes would. That bounds
 * its entropy from below, so no code would pay, and the column need not be counted.
 */
export function looksRandom(from: usize, symbols: i32): bool {
  if (symbols < 16 * SAMPLED_WORDS) return false;
  // Text, and most else, already fails on its top bits.
  const topBits = popcnt(i8x16.bitmask(v128.load(from)));
  if (topBits < 3 || topBits > 13) return false;
  clearTables(256);
  const stride = symbols / SAMPLED_WORDS;
  for (let word = 0; word < SAMPLED_WORDS; word++) tallyFour(from + word * stride);
  addTables(256);
  let pairs = 0;
  for (let slot = 0; slot < 4 * 256; slot += 4) pairs += load<i32>(slot, COUNTS) * (load<i32>(slot, COUNTS) - 1);
  const randomPairs = (4 * SAMPLED_WORDS * 4 * SAMPLED_WORDS) / 256;
  return pairs < randomPairs + randomPairs / 16;
}
