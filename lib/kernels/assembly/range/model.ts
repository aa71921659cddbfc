// An adaptive model of bytes. The paper's tree is kept as running sums in two levels of 16, which
// vectors can search and update at once. A frequency is a count plus one.

export const INCREMENT: i32 = 16;
/** The model halves as soon as its total passes this, so every sum fits 16 bits. */
export const MAX_TOTAL: i32 = 65535 - INCREMENT;

/** Sums are stored with their top bit flipped, because processors compare signed lanes in fewer steps. */
export const SUM_BIAS: i32 = 0x8000;
/** The frequencies below each group of 16 symbols. */
export const GROUP_SUMS: i32 = 0;
/** The frequencies below each symbol within its group. */
export const SYMBOL_SUMS: i32 = 32;
export const FREQUENCIES: i32 = SYMBOL_SUMS + 512;
export const TOTAL: i32 = FREQUENCIES + 512;
export const MODEL_BYTES: i32 = TOTAL + 32;
const MAX_MODELS: i32 = 8;
export const MODELS: usize = memory.data(MAX_MODELS * MODEL_BYTES, 64);

/** Row i adds the increment to the sums after the i-th. */
export const STEPS: usize = memory.data(16 * 32, 64);
for (let row = 0; row < 16; row++) {
  for (let lane = row + 1; lane < 16; lane++) store<u16>(STEPS + row * 32 + lane * 2, INCREMENT);
}

/** The counts below each symbol, and their total, while a model is rebuilt: as they were, and as they will be. */
const OLD_COUNTS: usize = memory.data(2 * 257, 16);
const NEW_COUNTS: usize = memory.data(2 * 257, 16);

/** The eight symbols from `first` on. A sum of frequencies exceeds a sum of counts by its symbol. */
// @inline
function symbolsFrom(first: i32): v128 {
  return i16x8.add(i16x8.splat(i16(first)), i16x8(0, 1, 2, 3, 4, 5, 6, 7));
}

function rebuild(model: usize): void {
  for (let symbol = 0; symbol < 256; symbol += 8) {
    const groupStart = symbol & ~15;
    const groupSum = i16((i32(load<u16>(groupStart << 1, NEW_COUNTS)) + groupStart) ^ SUM_BIAS);
    const below = v128.load(symbol << 1, NEW_COUNTS);
    const counts = i16x8.sub(v128.load(symbol << 1, NEW_COUNTS + 2), below);
    store<u16>(model + (groupStart >> 3), groupSum, GROUP_SUMS);
    v128.store(
      model + (symbol << 1),
      i16x8.sub(i16x8.add(below, symbolsFrom(symbol)), i16x8.splat(groupSum)),
      SYMBOL_SUMS,
    );
    v128.store(model + (symbol << 1), i16x8.add(counts, i16x8.splat(1)), FREQUENCIES);
  }
  store<i32>(model, i32(load<u16>(256 << 1, NEW_COUNTS)) + 256, TOTAL);
}

export function resetModels(count: i32): void {
  memory.fill(NEW_COUNTS, 0, 2 * 257);
  rebuild(MODELS);
  for (let index = 1; index < count; index++) memory.copy(MODELS + index * MODEL_BYTES, MODELS, MODEL_BYTES);
}

// @inline
export function frequencyBelow(model: usize, symbol: i32): i32 {
  // The two biases cancel.
  return u16(load<u16>(model + ((symbol >> 4) << 1), GROUP_SUMS) + load<u16>(model + (symbol << 1), SYMBOL_SUMS));
}

/** Halves the nodes that the circuit stores. Node i holds the counts from i less its lowest set bit up to i. */
function halve(model: usize): void {
  for (let symbol = 0; symbol < 256; symbol += 8) {
    const groupSum = v128.load16_splat(model + ((symbol >> 4) << 1), GROUP_SUMS);
    const below = i16x8.add(groupSum, v128.load(model + (symbol << 1), SYMBOL_SUMS));
    v128.store(symbol << 1, i16x8.sub(below, symbolsFrom(symbol)), OLD_COUNTS);
  }
  store<u16>(256 << 1, load<i32>(model, TOTAL) - 256, OLD_COUNTS);
  for (let end = 2; end <= 2 * 256; end += 2) {
    const start = end & (end - 1);
    const node = i32(load<u16>(end, OLD_COUNTS)) - i32(load<u16>(start, OLD_COUNTS));
    store<u16>(end, i32(load<u16>(start, NEW_COUNTS)) + (node >> 1), NEW_COUNTS);
  }
  rebuild(model);
}

// @inline
function addRow(sums: usize, row: i32): void {
  v128.store(sums, i16x8.add(v128.load(sums), v128.load(row << 5, STEPS)));
  v128.store(sums, i16x8.add(v128.load(sums, 16), v128.load(row << 5, STEPS + 16)), 16);
}

/** Counts a symbol in all but the total, which a loop keeps to itself until `settle`. */
// @inline
export function count(model: usize, symbol: i32, frequency: i32): void {
  addRow(model + GROUP_SUMS, symbol >> 4);
  addRow(model + SYMBOL_SUMS + ((symbol >> 4) << 5), symbol & 15);
  store<u16>(model + (symbol << 1), frequency + INCREMENT, FREQUENCIES);
}

/** How many symbols can be coded before the model next needs `settle`. A loop without a call keeps its registers. */
// @inline
export function symbolsUntilHalving(model: usize): i32 {
  return (MAX_TOTAL - load<i32>(model, TOTAL)) / INCREMENT + 1;
}

export function settle(model: usize, symbols: i32): void {
  store<i32>(model, load<i32>(model, TOTAL) + symbols * INCREMENT, TOTAL);
  if (load<i32>(model, TOTAL) > MAX_TOTAL) halve(model);
}
