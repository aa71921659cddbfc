// The raw format: the blocks of JP 6168595, paragraph 0114. A block's header has a 32-bit size, in bits, for the
// symbols and for each column of flags. The symbols and the columns follow.
import { copyPieces, totalLength } from '../../support/bytes.js';
import { corrupt, type LatchpackError, mismatch, truncated } from '../../support/errors.js';
import {
  bitAt,
  canCollide,
  codeSetOf,
  MAX_SYMBOLS,
  packSymbols,
  type Stage,
  type Symbols,
  unpackSymbols,
} from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { BlockCutter } from '../block-cutter.js';
import type { Coder, Sink } from '../codec.js';
import { PartGatherer } from '../part-gatherer.js';
import type { RawPairSettings } from './definition.js';
import {
  type Applied,
  type CodedBlock,
  codedBlockOf,
  type PairDecoderEngine,
  type PairEncoderEngine,
} from './engine.js';

function columnCount(stages: readonly Stage[]): number {
  return stages.filter(({ hasFlags }) => hasFlags).length;
}

export function writeBlock({ symbols, symbolBits, columns }: CodedBlock): Uint8Array {
  const present = columns.filter((column) => column !== undefined);
  const sizes = [symbolBits * symbols.length, ...present.map(({ count }) => count)];
  const series = [packSymbols(symbols, symbolBits), ...present.map(({ bits }) => bits)];
  const block = new Uint8Array(4 * sizes.length + totalLength(series));
  const header = new DataView(block.buffer);
  for (const [index, size] of sizes.entries()) header.setUint32(4 * index, size);
  copyPieces(series, block, 4 * sizes.length);
  return block;
}

function sizesOf(stages: readonly Stage[], bytes: Uint8Array): number[] {
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  return Array.from({ length: 1 + columnCount(stages) }, (_, index) => header.getUint32(4 * index));
}

/** No stage writes more symbols than it read, and the last one's column has a flag for each. */
export function checkCounts(
  symbols: number,
  flagCounts: readonly number[],
  lastHasFlags: boolean,
  offset: number,
  blockSize: number = MAX_SYMBOLS,
): void {
  const counts = [...flagCounts, symbols];
  if (counts.some((count) => count > blockSize))
    throw corrupt(`a block's header is past the block limit of ${blockSize} bytes`, offset);
  const lastDiffers = lastHasFlags && flagCounts[flagCounts.length - 1] !== symbols;
  if (
    !Number.isInteger(symbols) ||
    symbols === 0 ||
    lastDiffers ||
    counts.some((count, index) => count > counts[index - 1])
  ) {
    throw corrupt("the lengths of a block's columns disagree", offset);
  }
}

/** The length of the block that `bytes` begin with, or of its header while that is not all there. */
function blockLength(stages: readonly Stage[], bytes: Uint8Array, offset: number, blockSize: number): number {
  const headerBytes = 4 * (1 + columnCount(stages));
  if (bytes.length < headerBytes) return headerBytes;
  const [bits, ...flagCounts] = sizesOf(stages, bytes);
  checkCounts(bits / stages[0].symbolBits, flagCounts, stages[stages.length - 1].hasFlags, offset, blockSize);
  return flagCounts.reduce((length, count) => length + Math.ceil(count / 8), headerBytes + Math.ceil(bits / 8));
}

export function splitBlock(stages: readonly Stage[], bytes: Uint8Array): CodedBlock {
  const sizes = sizesOf(stages, bytes);
  let end = 4 * sizes.length;
  const series = sizes.map((size) => {
    end += Math.ceil(size / 8);
    return bytes.subarray(end - Math.ceil(size / 8), end);
  });
  let index = 0;
  const columns = stages.map(({ hasFlags }) => (hasFlags ? { bits: series[++index], count: sizes[index] } : undefined));
  const [{ symbolBits }] = stages;
  return { symbols: unpackSymbols(series[0], symbolBits), symbolBits, columns };
}

/** Where in the plain block the symbol at `index` of a stage's input began. */
function plainIndexOf(index: number, stage: number, stages: readonly Stage[], outputs: readonly Applied[]): number {
  if (stage === 0) return index;
  let hits = 0;
  for (let at = 0; at < index; at++) hits += bitAt(outputs[stage - 1].hits, at);
  return plainIndexOf(index + hits * (stages[stage - 1].groupSize - 1), stage - 1, stages, outputs);
}

/** Outside a frame, nothing can tell a flagless stage's code from the same byte in its input. */
export function refuseCollisions(
  stages: readonly Stage[],
  plain: Symbols,
  outputs: readonly Applied[],
  offset: number,
): void {
  for (const [index, stage] of stages.entries()) {
    if (!canCollide(stage)) continue;
    const isCode = codeSetOf(stage);
    // The engine has found every code that passed through, so only one inside a replaced group could be left.
    if (outputs[index].lookAlikes.length === 0 && !stage.groups.some((symbol) => isCode[symbol])) continue;
    const input = outputs[index - 1]?.symbols ?? plain;
    const at = input.findIndex((symbol) => isCode[symbol] === 1);
    if (at < 0) continue;
    const byte = `${input[at]} (0x${input[at].toString(16).padStart(2, '0')})`;
    throw mismatch(
      `The byte ${byte} is one of the codes of a stage without flags`,
      offset + plainIndexOf(at, index, stages, outputs),
    );
  }
}

export function undecodable(offset: number): LatchpackError {
  return corrupt("a code is not in its table, the columns' lengths disagree, or the block is too long", offset);
}

/** Gives the patent's block for the plain bytes that start at `offset` in the input. */
export type RawBlockEncoder = (plain: Uint8Array, offset: number) => Steps<Uint8Array>;

/** Takes a whole block whose header has been checked. Gives undefined for corrupt data. */
export type RawBlockDecoder = (block: Uint8Array) => Steps<Uint8Array | undefined>;

export function rawBlockEncoder(stages: readonly Stage[], engine: PairEncoderEngine): RawBlockEncoder {
  return function* (plain, offset) {
    const outputs = yield* engine.apply(stages, plain);
    refuseCollisions(stages, plain, outputs, offset);
    return writeBlock(codedBlockOf(stages, outputs));
  };
}

export function rawBlockDecoder(stages: readonly Stage[], engine: PairDecoderEngine): RawBlockDecoder {
  return (block) => engine.undo(stages, splitBlock(stages, block));
}

export function rawEncoder({ blockSize }: RawPairSettings, encode: RawBlockEncoder): Coder {
  const cutter = new BlockCutter(blockSize);
  function* sendBlock(plain: Uint8Array, sink: Sink): Steps {
    sink.write(yield* encode(plain, cutter.bytesIn - plain.length));
  }
  return {
    get bytesIn(): number {
      return cutter.bytesIn;
    },
    code: (input, boundary, sink) => cutter.cut(input, boundary, (plain) => sendBlock(plain, sink)),
  };
}

/** Hands each whole block of the patent's to `take`. */
export class BlockSplitter {
  readonly #stages: readonly Stage[];
  readonly #blockSize: number;
  readonly #parts = new PartGatherer();

  constructor(stages: readonly Stage[], blockSize: number) {
    this.#stages = stages;
    this.#blockSize = blockSize;
  }

  get offset(): number {
    return this.#parts.offset;
  }

  *split(input: Uint8Array, isEnd: boolean, take: (block: Uint8Array) => Steps): Steps {
    const [stages, blockSize, parts] = [this.#stages, this.#blockSize, this.#parts];
    yield* parts.feed(input, function* (bytes) {
      const length = blockLength(stages, bytes, parts.offset, blockSize);
      if (length <= bytes.length) yield* take(bytes.subarray(0, length));
      return length;
    });
    if (isEnd && parts.rest.length > 0) throw truncated('inside a block', parts.offset + parts.rest.length);
  }
}

export function rawDecoder({ given: stages, blockSize }: RawPairSettings, decode: RawBlockDecoder): Coder {
  const splitter = new BlockSplitter(stages, blockSize);
  function* readBlock(bytes: Uint8Array, sink: Sink): Steps {
    const plain = yield* decode(bytes);
    if (!plain || plain.length > blockSize) throw undecodable(splitter.offset);
    sink.write(plain);
  }
  return {
    get bytesIn(): number {
      return splitter.offset;
    },
    code: (input, boundary, sink) => splitter.split(input, boundary === 'end', (bytes) => readBlock(bytes, sink)),
  };
}
