import {
  type BlockStep,
  deframerStep,
  framerStep,
  type PairBlock,
  stageStep,
  unstageStep,
} from '../codecs/pair/composed.js';
import { describeStages, type PairStageDescription } from '../codecs/pair/describe.js';
import { type PairStage, readStage, readStages } from '../codecs/pair/stage.js';
import { STREAM_OPTIONS } from '../core/common-options.js';
import { BLOCK_SIZE } from '../support/block-size.js';
import { type BytesLike, NO_BYTES, toBytes } from '../support/bytes.js';
import { OptionReader } from '../support/option-reader.js';
import { PAIRINGS, type Pairing } from '../support/pair-table.js';
import { guarding, type Steps } from '../support/steps.js';
import { Buffer } from './base.js';
import { SteppedStream } from './stepped-stream.js';

/** Blocks are large, so few of them wait on either side. */
const BLOCKS_IN = { writableObjectMode: true, writableHighWaterMark: 2 };
const BLOCKS_OUT = { readableObjectMode: true, readableHighWaterMark: 2 };

function isBytes(chunk: unknown): boolean {
  return ArrayBuffer.isView(chunk) || chunk instanceof ArrayBuffer;
}

/** A block counts as its symbols. */
function sizeOf(chunk: unknown): number {
  return (
    (chunk as Partial<PairBlock> | undefined)?.symbols?.length ??
    (chunk as Partial<Uint8Array> | undefined)?.byteLength ??
    0
  );
}

function streamOf(options: object, step: BlockStep): SteppedStream {
  const output: unknown[] = [];
  const stats = { bytesIn: 0, bytesOut: 0 };
  return new SteppedStream(options, {
    output,
    canFlush: true,
    stats: () => ({ ...stats }),
    *begin(chunk, boundary): Steps {
      const bytes = isBytes(chunk) ? toBytes(chunk, 'chunk') : undefined;
      const steps = step(bytes ?? chunk, boundary, (made) => {
        stats.bytesOut += sizeOf(made);
        output.push('symbols' in made ? made : Buffer.from(made.buffer, made.byteOffset, made.length));
      });
      yield* guarding(bytes ?? NO_BYTES, steps);
      stats.bytesIn += sizeOf(chunk);
    },
  });
}

/**
 * One pair stage. It takes bytes, which it cuts into blocks of `blockSize`, or the blocks of the stage before, and
 * gives blocks. A number in place of the options is ignored, so that `stages.map(createPairStage)` works.
 */
export function createPairStage(
  stage: PairStage,
  options?: { blockSize?: number | undefined } | number,
): SteppedStream {
  const reader = new OptionReader(typeof options === 'number' ? undefined : options);
  const blockSize = reader.read(BLOCK_SIZE);
  reader.refuseUnasked('a pair stage');
  return streamOf({ ...BLOCKS_IN, ...BLOCKS_OUT }, stageStep(readStage(stage, 'stage'), blockSize));
}

/** Undoes one stage. It takes blocks, and gives bytes if no stage is left to undo. */
export function createPairUnstage(stage: PairStage): SteppedStream {
  return streamOf({ ...BLOCKS_IN, ...BLOCKS_OUT }, unstageStep(readStage(stage, 'stage')));
}

/** Takes the last stage's blocks, and writes the raw pair format. */
export function createPairFramer(): SteppedStream {
  return streamOf(BLOCKS_IN, framerStep());
}

/** Reads the raw pair format, and gives blocks for the last stage's unstage. */
export function createPairDeframer(options: {
  stages: readonly PairStage[];
  pairing?: Pairing | undefined;
  blockSize?: number | undefined;
  signal?: AbortSignal | undefined;
}): SteppedStream {
  const reader = new OptionReader(options);
  const stages = readStages(reader.take('stages'), reader.nameOf('stages'), reader.oneOf('pairing', PAIRINGS));
  const blockSize = reader.read(BLOCK_SIZE);
  // So that the raw encoder's options serve here too.
  reader.oneOf('codec', ['pair']);
  reader.oneOf('format', ['raw']);
  reader.refuseUnasked('the pair deframer', STREAM_OPTIONS);
  return streamOf({ ...BLOCKS_OUT, signal: options.signal }, deframerStep(stages, blockSize));
}

/** Gives an item for each stage, with the plain bytes that each of its codes stands for, and its hits in the samples. */
export function describePairStages(
  stages: readonly PairStage[],
  samples?: readonly BytesLike[],
): PairStageDescription<Buffer>[] {
  return describeStages(stages, samples).map((stage) => ({
    ...stage,
    codes: stage.codes.map((entry) => ({ ...entry, plain: Buffer.from(entry.plain) })),
  }));
}
