// The symbols and codes of RFC 1951, for the hardware engine, which runs without WebAssembly.
import type { DeflateBitReader, DeflateBitWriter } from './bits.js';
import { MAX_LENGTH, MIN_LENGTH } from './wrapper.js';

export const END_OF_BLOCK: number = 256;
export const FIRST_LENGTH_SYMBOL: number = 257;
const MAX_CODE_BITS = 15;

/** The values that one symbol stands for. Its extra bits are added to the least. */
export interface Span {
  readonly least: number;
  readonly extraBits: number;
}

/** The first two groups of spans have no extra bits, and each later group has one more. */
function spans(first: number, count: number, groupSize: number): Span[] {
  let next = first;
  return Array.from({ length: count }, (_, rank) => {
    const span = { least: next, extraBits: Math.max(Math.floor(rank / groupSize) - 1, 0) };
    next += 1 << span.extraBits;
    return span;
  });
}

export const LENGTH_SPANS: readonly Span[] = [...spans(MIN_LENGTH, 28, 4), { least: MAX_LENGTH, extraBits: 0 }];
export const DISTANCE_SPANS: readonly Span[] = spans(1, 30, 2);

/** A canonical Huffman code, a bit at a time. */
export class Code {
  /** For each length, its symbols in the order of their codes. */
  readonly #symbols: number[][] = Array.from({ length: MAX_CODE_BITS + 1 }, () => []);
  readonly #firstCodes: number[] = [0];
  readonly #lengths: readonly number[];
  readonly #longest: number;
  readonly isComplete: boolean;

  /** Takes each symbol's length, which is 0 for one that is not used. */
  constructor(lengths: readonly number[]) {
    this.#lengths = lengths;
    this.#longest = Math.max(1, ...lengths);
    for (const [symbol, length] of lengths.entries()) if (length > 0) this.#symbols[length].push(symbol);
    for (const [length, symbols] of this.#symbols.entries()) {
      this.#firstCodes.push(2 * (this.#firstCodes[length] + symbols.length));
    }
    this.isComplete = this.#firstCodes[MAX_CODE_BITS + 1] === 2 << MAX_CODE_BITS;
  }

  /** As in zlib, a block's code may be incomplete if it has no symbol, or a single one of one bit. */
  get isValid(): boolean {
    return this.isComplete || (this.#longest === 1 && this.#symbols[1].length < 2);
  }

  write(bits: DeflateBitWriter, symbol: number): void {
    const length = this.#lengths[symbol];
    bits.putCode(this.#firstCodes[length] + this.#symbols[length].indexOf(symbol), length);
  }

  /** Infinity for a code that no symbol has, which every range check then refuses. */
  read(bits: DeflateBitReader): number {
    for (let length = 1, code = 0; length <= this.#longest; length++) {
      code = 2 * code + bits.get(1);
      const symbol = this.#symbols[length][code - this.#firstCodes[length]];
      if (symbol !== undefined) return symbol;
    }
    return Infinity;
  }
}

export interface BlockCodes {
  /** For literals, the end of the block, and lengths. */
  readonly literals: Code;
  readonly distances: Code;
}

export function fixedCodes(): BlockCodes {
  const lengthOf = (_: unknown, symbol: number): number => (symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8);
  return { literals: new Code(Array.from({ length: 288 }, lengthOf)), distances: new Code(new Array(32).fill(5)) };
}
