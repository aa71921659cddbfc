// The bits, symbols and codes of RFC 1951 in plain JavaScript, for the hardware engine, which runs without WebAssembly.
// Bits fill each byte from its lowest. Only a Huffman code starts with its highest.
import { MAX_LENGTH, MIN_LENGTH } from './wrapper.js';

export class DeflateBitWriter {
  /** The byte that is not full yet. */
  pending = 0;
  pendingBits = 0;
  #bytes: number[] = [];

  /** Takes up to 24 bits. */
  put(value: number, count: number): void {
    this.pending |= value << this.pendingBits;
    for (this.pendingBits += count; this.pendingBits >= 8; this.pendingBits -= 8) {
      this.#bytes.push(this.pending & 0xff);
      this.pending >>>= 8;
    }
  }

  putCode(code: number, count: number): void {
    for (let bit = count - 1; bit >= 0; bit--) this.put((code >> bit) & 1, 1);
  }

  padToByte(): void {
    this.put(0, -this.pendingBits & 7);
  }

  /** The whole bytes written since the last call. */
  take(): Uint8Array {
    return new Uint8Array(this.#bytes.splice(0));
  }
}

/** Reads zeros past the end and remembers it, so that a parser need ask only once. */
export class DeflateBitReader {
  at: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, at: number) {
    this.#bytes = bytes;
    this.at = at;
  }

  get ranOut(): boolean {
    return this.at > 8 * this.#bytes.length;
  }

  get(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++, this.at++)
      value |= (((this.#bytes[this.at >> 3] ?? 0) >> (this.at & 7)) & 1) << bit;
    return value;
  }
}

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
