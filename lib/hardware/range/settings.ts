import type { Option } from '../../support/option-reader.js';

export interface RangeSettings {
  /** M, the coders. */
  readonly lanes: number;
  /** ⌈tCoder / tPE⌉: the clocks that a coder needs for one symbol. */
  readonly coderLatency: number;
  /** Each has a bank of its own in every element of the tree. */
  readonly models: number;
  /** The most symbols in a block, which bounds the queues. */
  readonly maxSymbols: number;
}

export const LANES = {
  name: 'lanes',
  kind: 'integer',
  least: 1,
  greatest: 32,
  // This many keep a processor busy. Each lane adds about 4 bytes to every block.
  default: 8,
} as const satisfies Option;

export const CODER_LATENCY = {
  name: 'coderLatency',
  kind: 'integer',
  least: 1,
  greatest: 64,
  default: 8,
  unit: 'clocks',
  isSupplied: true,
} as const satisfies Option;

/** N in the paper: the bits of a symbol, and so the elements that follow the root. */
export const SYMBOL_BITS: number = 8;
/** K, the digits of a coder's interval. A digit is a byte. */
export const INTERVAL_DIGITS: number = 4;
export const MAX_SYMBOL_DIGITS: number = 3;
export const COUNT_BITS: number = 17;

export const INCREMENT: number = 16;
/** A model halves as soon as its total frequency passes this. */
export const MAX_TOTAL: number = 65535 - INCREMENT;

/** The `coderLatency` at which the model has each Verilog core's rate. latchpack_range_lane.v lists these clocks. */
export const CORE_LATENCY: { readonly encoder: number; readonly decoder: number } = { encoder: 16, decoder: 24 };
