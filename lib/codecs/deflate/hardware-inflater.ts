// The hardware engine's decoder. Software reads the codes, plainly and a bit at a time, and PAHL-LZSS-D obeys the tokens.
import type { ByteOutput, Circuit } from '../../hardware/kit/circuit.js';
import type { LzssToken } from '../../hardware/pahl/tokens.js';
import { concat } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import { bytesOf, RUN_BYTES } from '../lz/circuit-coders.js';
import { Simulation } from '../simulation.js';
import {
  type BlockCodes,
  Code,
  DeflateBitReader,
  DISTANCE_SPANS,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  fixedCodes,
  LENGTH_SPANS,
} from './alphabet.js';
import type { BlockFault } from './faults.js';
import type { Inflated, Inflater, Outcome } from './inflater.js';
import { WINDOW_BYTES } from './wrapper.js';

const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** A stored block has no codes, and ends when that many bytes are known. */
type Block = { readonly isLast: boolean } & ({ readonly codes: BlockCodes } | { readonly end: number });

/** The header of a dynamic block (RFC 1951, 3.2.7). */
function readCodes(bits: DeflateBitReader): BlockCodes | BlockFault {
  const literalCount = FIRST_LENGTH_SYMBOL + bits.get(5);
  const distanceCount = 1 + bits.get(5);
  const headerCount = 4 + bits.get(4);
  if (literalCount > FIRST_LENGTH_SYMBOL + LENGTH_SPANS.length || distanceCount > DISTANCE_SPANS.length)
    return 'too many length or distance symbols';
  const headerLengths = HEADER_ORDER.map(() => 0);
  for (const symbol of HEADER_ORDER.slice(0, headerCount)) headerLengths[symbol] = bits.get(3);
  const headerCode = new Code(headerLengths);
  if (Math.max(...headerLengths) === 0) {
    // zlib reads a code with no symbols as if each bit stood for the length 0.
    bits.at += literalCount + distanceCount;
    return 'invalid code -- missing end-of-block';
  }
  if (!headerCode.isComplete) return 'invalid code lengths set';

  const lengths: number[] = [];
  while (lengths.length < literalCount + distanceCount) {
    const symbol = headerCode.read(bits);
    const run = symbol < 16 ? 1 : symbol === 16 ? 3 + bits.get(2) : symbol === 17 ? 3 + bits.get(3) : 11 + bits.get(7);
    const length = symbol < 16 ? symbol : symbol === 16 ? lengths.at(-1) : 0;
    if (length === undefined) return 'invalid bit length repeat';
    lengths.push(...new Array<number>(run).fill(length));
  }
  if (lengths.length > literalCount + distanceCount) return 'invalid bit length repeat';
  if (lengths[END_OF_BLOCK] === 0) return 'invalid code -- missing end-of-block';
  const codes = {
    literals: new Code(lengths.slice(0, literalCount)),
    distances: new Code(lengths.slice(literalCount)),
  };
  if (!codes.literals.isValid) return 'invalid literal/lengths set';
  return codes.distances.isValid ? codes : 'invalid distances set';
}

function readBlockHeader(bits: DeflateBitReader, fixed: BlockCodes, knownBytes: number): Block | BlockFault {
  const isLast = bits.get(1) === 1;
  const type = bits.get(2);
  if (type === 3) return 'invalid block type';
  if (type > 0) {
    const codes = type === 1 ? fixed : readCodes(bits);
    return typeof codes === 'string' ? codes : { isLast, codes };
  }
  bits.get(-bits.at & 7);
  const length = bits.get(16);
  return (length ^ bits.get(16)) === 0xffff ? { isLast, end: knownBytes + length } : 'invalid stored block lengths';
}

function readToken(bits: DeflateBitReader, codes: BlockCodes, knownBytes: number): LzssToken | 'end' | BlockFault {
  const symbol = codes.literals.read(bits);
  if (symbol < END_OF_BLOCK) return { flag: 0, byte: symbol };
  if (symbol === END_OF_BLOCK) return 'end';
  const lengths = LENGTH_SPANS[symbol - FIRST_LENGTH_SYMBOL];
  if (!lengths) return 'invalid literal/length code';
  const length = lengths.least + bits.get(lengths.extraBits);
  const distances = DISTANCE_SPANS[codes.distances.read(bits)];
  if (!distances) return 'invalid distance code';
  const distance = distances.least + bits.get(distances.extraBits);
  return distance > knownBytes
    ? 'invalid distance too far back'
    : { flag: 1, position: WINDOW_BYTES - distance, length };
}

function readStoredByte(bits: DeflateBitReader, bytesLeft: number): LzssToken | 'end' {
  return bytesLeft > 0 ? { flag: 0, byte: bits.get(8) } : 'end';
}

export class HardwareInflater implements Inflater {
  readonly #build: () => Circuit<LzssToken, ByteOutput>;
  readonly #simulation: Simulation<LzssToken, ByteOutput>;
  readonly #fixed = fixedCodes();
  /** Undefined between blocks. */
  #block: Block | undefined;
  /** All that a match of this stream may reach back to. */
  #knownBytes = 0;

  /** The circuit has WINDOW_BYTES cells, and starts with the dictionary in them. */
  constructor(build: () => Circuit<LzssToken, ByteOutput>, hardware: Hardware) {
    this.#build = build;
    this.#simulation = new Simulation(build(), hardware);
  }

  start(window: Uint8Array): void {
    // After a reset, the stream before has pushed the dictionary out of the cells.
    if (window.length > 0 && this.#knownBytes > 0) this.#simulation.replace(this.#build());
    this.#block = undefined;
    this.#knownBytes = window.length;
  }

  *read(pieces: readonly Uint8Array[], firstBit: number): Steps<Inflated> {
    const bytes = concat(pieces);
    const bits = new DeflateBitReader(bytes, firstBit);
    const tokens: LzssToken[] = [];
    const full = this.#knownBytes + RUN_BYTES;
    let outcome: Outcome | undefined;
    let doneBits = firstBit;
    while (outcome === undefined) {
      // Empty blocks give no output, so the input is rationed too. A stored block's end takes none.
      const isFull = this.#knownBytes >= full || doneBits >= 8 * RUN_BYTES;
      if (isFull && doneBits < 8 * bytes.length) outcome = 'is full';
      else outcome = this.#block ? this.#readWithin(this.#block, bits, tokens) : this.#beginBlock(bits);
      if (outcome === undefined || outcome === 'has ended') doneBits = bits.at;
    }
    const output = yield* bytesOf(this.#simulation, tokens);
    return { output, doneBytes: doneBits >> 3, doneBits: doneBits & 7, outcome };
  }

  /** Gives the reason to stop, if there is one. */
  #beginBlock(bits: DeflateBitReader): Outcome | undefined {
    const block = readBlockHeader(bits, this.#fixed, this.#knownBytes);
    if (bits.ranOut) return 'needs input';
    if (typeof block === 'string') return block;
    this.#block = block;
    return undefined;
  }

  /** Adds one token. Gives the reason to stop, if there is one. */
  #readWithin(block: Block, bits: DeflateBitReader, tokens: LzssToken[]): Outcome | undefined {
    const token =
      'codes' in block
        ? readToken(bits, block.codes, this.#knownBytes)
        : readStoredByte(bits, block.end - this.#knownBytes);
    if (bits.ranOut) return 'needs input';
    if (token === 'end') {
      this.#block = undefined;
      return block.isLast ? 'has ended' : undefined;
    }
    if (typeof token === 'string') return token;
    tokens.push(token);
    this.#knownBytes += token.flag ? token.length : 1;
    return undefined;
  }
}
