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

/** K, the digits of a coder's interval. A digit is a byte. */
export const INTERVAL_DIGITS: number = 4;
export const MAX_SYMBOL_DIGITS: number = 3;
export const COUNT_BITS: number = 17;

export const INCREMENT: number = 16;
/** A model halves as soon as its total frequency passes this. */
export const MAX_TOTAL: number = 65535 - INCREMENT;
