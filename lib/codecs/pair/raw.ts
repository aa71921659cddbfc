import { corrupt, type LatchpackError, mismatch, truncated } from '../../support/errors.js';
import { bitAt, codeSetOf, type Stage } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { BlockCutter } from '../block-cutter.js';
import type { Coder, Sink } from '../codec.js';
import { PartGatherer } from '../part-gatherer.js';
import type { RawPairSettings } from './definition.js';
import { type Applied, codedBlockOf, type PairDecoderEngine, type PairEncoderEngine } from './engine.js';
import { blockLength, splitBlock, writeBlock } from './patent-block.js';

/** Where in the plain block the symbol at `index` of a stage's input began. */
function plainIndexOf(index: number, stage: number, stages: readonly Stage[], outputs: readonly Applied[]): number {
  if (stage === 0) return index;
  let hits = 0;
  for (let at = 0; at < index; at++) hits += bitAt(outputs[stage - 1].hits, at);
  return plainIndexOf(index + hits * (stages[stage - 1].groupSize - 1), stage - 1, stages, outputs);
}

function hasCodeInGroup({ entries, groupSize }: Stage, isCode: Uint8Array): boolean {
  for (let at = 0; at < entries.length; at += 2)
    for (let symbol = 0; symbol < groupSize; symbol++) if (isCode[(entries[at] >>> (8 * symbol)) & 0xff]) return true;
  return false;
}

/** Outside a frame, nothing can tell a flagless stage's code from the same byte in its input. */
export function refuseCollisions(
  stages: readonly Stage[],
  plain: Uint8Array,
  outputs: readonly Applied[],
  offset: number,
): void {
  for (const [index, stage] of stages.entries()) {
    if (stage.hasFlags) continue;
    const isCode = codeSetOf(stage);
    // The engine has found every code that passed through, so only one inside a replaced group could be left.
    if (outputs[index].lookAlikes.length === 0 && !hasCodeInGroup(stage, isCode)) continue;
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
  return corrupt("a flagged code is not in its table, the columns' lengths disagree, or the block is too long", offset);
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
