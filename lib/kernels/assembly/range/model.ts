// An adaptive model of bytes. The paper's tree is kept as running sums in two levels of 16, which
// vectors can search and update at once. A frequency is a count plus one.

export const INCREMENT: i32 = 16;
/** The model halves as soon as its total passes this, so every sum fits 16 bits. */
export const MAX_TOTAL: i32 = 65535 - INCREMENT;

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

/** The counts below each symbol, and their total, while a model is rebuilt. */
const COUNTS_BELOW: usize = memory.data(4 * 257, 4);

function rebuild(model: usize): void {
  let groupSum = 0;
  for (let symbol = 0; symbol < 256; symbol++) {
    const below = load<i32>(symbol << 2, COUNTS_BELOW) + symbol;
    if ((symbol & 15) === 0) {
      groupSum = below;
      store<u16>(model + (symbol >> 3), below, GROUP_SUMS);
    }
    store<u16>(model + (symbol << 1), below - groupSum, SYMBOL_SUMS);
    store<u16>(model + (symbol << 1), load<i32>(symbol << 2, COUNTS_BELOW + 4) + symbol + 1 - below, FREQUENCIES);
  }
  store<i32>(model, load<i32>(256 << 2, COUNTS_BELOW) + 256, TOTAL);
}

export function resetModels(count: i32): void {
  memory.fill(COUNTS_BELOW, 0, 4 * 257);
  rebuild(MODELS);
  for (let index = 1; index < count; index++) memory.copy(MODELS + index * MODEL_BYTES, MODELS, MODEL_BYTES);
}

// @inline
export function frequencyBelow(model: usize, symbol: i32): i32 {
  return i32(load<u16>(model + ((symbol >> 4) << 1), GROUP_SUMS)) + load<u16>(model + (symbol << 1), SYMBOL_SUMS);
}

// @inline
function countBelow(model: usize, symbol: i32): i32 {
  return (symbol < 256 ? frequencyBelow(model, symbol) : load<i32>(model, TOTAL)) - symbol;
}

/** Halves the nodes that the circuit stores. Node i holds the counts from i less its lowest set bit up to i. */
function halve(model: usize): void {
  store<i32>(COUNTS_BELOW, 0);
  for (let end = 1; end <= 256; end++) {
    const start = end & (end - 1);
    const node = countBelow(model, end) - countBelow(model, start);
    store<i32>(end << 2, load<i32>(start << 2, COUNTS_BELOW) + (node >> 1), COUNTS_BELOW);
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
