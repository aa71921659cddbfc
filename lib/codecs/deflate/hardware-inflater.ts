// The hardware engine's decoder. Software reads the codes, plainly and a bit at a time, and PAHL-LZSS-D obeys the tokens.
import type { ByteOutput } from '../../hardware/kit/circuit.js';
import type { LzssToken } from '../../hardware/pahl/tokens.js';
import { concat } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import { bytesOf, RUN_BYTES } from '../lz/circuit-coders.js';
import type { Simulation } from '../simulation.js';
import {
  type BlockCodes,
  Code,
  DISTANCE_SPANS,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  fixedCodes,
  LENGTH_SPANS,
} from './alphabet.js';
import { DeflateBitReader } from './bits.js';
import {
  BAD_BLOCK_TYPE,
  BAD_CODE_LENGTHS,
  BAD_DISTANCE,
  BAD_STORED_LENGTH,
  BAD_SYMBOL,
  HAS_ENDED,
  type Inflated,
  type Inflater,
  NEEDS_INPUT,
  OUTPUT_IS_FULL,
} from './inflater.js';
import { WINDOW_BYTES } from './wrapper.js';

const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** A stored block has no codes, and ends when that many bytes are known. */
type Block = { readonly isLast: boolean } & ({ readonly codes: BlockCodes } | { readonly end: number });

/** The header of a dynamic block (RFC 1951, 3.2.7). Undefined if it is impossible. */
function readCodes(bits: DeflateBitReader): BlockCodes | undefined {
  const literalCount = FIRST_LENGTH_SYMBOL + bits.get(5);
  const distanceCount = 1 + bits.get(5);
  const headerCount = 4 + bits.get(4);
  if (literalCount > FIRST_LENGTH_SYMBOL + LENGTH_SPANS.length || distanceCount > DISTANCE_SPANS.length)
    return undefined;
  const headerLengths = HEADER_ORDER.map(() => 0);
  for (const symbol of HEADER_ORDER.slice(0, headerCount)) headerLengths[symbol] = bits.get(3);
  const headerCode = new Code(headerLengths);
  if (!headerCode.isComplete) return undefined;

  const lengths: number[] = [];
  while (lengths.length < literalCount + distanceCount) {
    const symbol = headerCode.read(bits);
    const run = symbol < 16 ? 1 : symbol === 16 ? 3 + bits.get(2) : symbol === 17 ? 3 + bits.get(3) : 11 + bits.get(7);
    const length = symbol < 16 ? symbol : symbol === 16 ? lengths.at(-1) : 0;
    if (length === undefined) return undefined;
    lengths.push(...new Array<number>(run).fill(length));
  }
  if (lengths.length > literalCount + distanceCount || lengths[END_OF_BLOCK] === 0) return undefined;
  const codes = {
    literals: new Code(lengths.slice(0, literalCount)),
    distances: new Code(lengths.slice(literalCount)),
  };
  return codes.literals.isValid && codes.distances.isValid ? codes : undefined;
}

/** A number is a fault. */
function readBlockHeader(bits: DeflateBitReader, fixed: BlockCodes, knownBytes: number): Block | number {
  const isLast = bits.get(1) === 1;
  const type = bits.get(2);
  if (type === 3) return BAD_BLOCK_TYPE;
  if (type > 0) {
    const codes = type === 1 ? fixed : readCodes(bits);
    return codes ? { isLast, codes } : BAD_CODE_LENGTHS;
  }
  bits.get(-bits.at & 7);
  const length = bits.get(16);
  return (length ^ bits.get(16)) === 0xffff ? { isLast, end: knownBytes + length } : BAD_STORED_LENGTH;
}

/** A number is a fault. */
function readToken(bits: DeflateBitReader, codes: BlockCodes, knownBytes: number): LzssToken | 'end' | number {
  const symbol = codes.literals.read(bits);
  if (symbol < END_OF_BLOCK) return { flag: 0, byte: symbol };
  if (symbol === END_OF_BLOCK) return 'end';
  const lengths = LENGTH_SPANS[symbol - FIRST_LENGTH_SYMBOL];
  if (!lengths) return BAD_SYMBOL;
  const length = lengths.least + bits.get(lengths.extraBits);
  const distances = DISTANCE_SPANS[codes.distances.read(bits)];
  if (!distances) return BAD_SYMBOL;
  const distance = distances.least + bits.get(distances.extraBits);
  return distance > knownBytes ? BAD_DISTANCE : { flag: 1, position: WINDOW_BYTES - distance, length };
}

function readStoredByte(bits: DeflateBitReader, bytesLeft: number): LzssToken | 'end' {
  return bytesLeft > 0 ? { flag: 0, byte: bits.get(8) } : 'end';
}

export class HardwareInflater implements Inflater {
  readonly #simulation: Simulation<LzssToken, ByteOutput>;
  readonly #fixed = fixedCodes();
  /** Undefined between blocks. */
  #block: Block | undefined;
  /** All that a match of this stream may reach back to. */
  #knownBytes = 0;

  /** The circuit has WINDOW_BYTES cells, and starts with the dictionary in them. */
  constructor(simulation: Simulation<LzssToken, ByteOutput>) {
    this.#simulation = simulation;
  }

  start(window: Uint8Array): void {
    this.#block = undefined;
    this.#knownBytes = window.length;
  }

  *read(pieces: readonly Uint8Array[], firstBit: number): Steps<Inflated> {
    const bytes = concat(pieces);
    const bits = new DeflateBitReader(bytes, firstBit);
    const tokens: LzssToken[] = [];
    const full = this.#knownBytes + RUN_BYTES;
    let outcome: number | undefined;
    let doneBits = firstBit;
    while (outcome === undefined) {
      // Empty blocks give no output, so the input is rationed too. A stored block's end takes none.
      const isFull = this.#knownBytes >= full || doneBits >= 8 * RUN_BYTES;
      if (isFull && doneBits < 8 * bytes.length) outcome = OUTPUT_IS_FULL;
      else outcome = this.#block ? this.#readWithin(this.#block, bits, tokens) : this.#beginBlock(bits);
      if (outcome === undefined || outcome === HAS_ENDED) doneBits = bits.at;
    }
    const output = yield* bytesOf(this.#simulation, tokens);
    return { output, doneBytes: doneBits >> 3, doneBits: doneBits & 7, outcome };
  }

  /** Gives the reason to stop, if there is one. */
  #beginBlock(bits: DeflateBitReader): number | undefined {
    const block = readBlockHeader(bits, this.#fixed, this.#knownBytes);
    if (bits.ranOut) return NEEDS_INPUT;
    if (typeof block === 'number') return block;
    this.#block = block;
    return undefined;
  }

  /** Adds one token. Gives the reason to stop, if there is one. */
  #readWithin(block: Block, bits: DeflateBitReader, tokens: LzssToken[]): number | undefined {
    const token =
      'codes' in block
        ? readToken(bits, block.codes, this.#knownBytes)
        : readStoredByte(bits, block.end - this.#knownBytes);
    if (bits.ranOut) return NEEDS_INPUT;
    if (typeof token === 'number') return token;
    if (token === 'end') {
      this.#block = undefined;
      return block.isLast ? HAS_ENDED : undefined;
    }
    tokens.push(token);
    this.#knownBytes += token.flag ? token.length : 1;
    return undefined;
  }
}
