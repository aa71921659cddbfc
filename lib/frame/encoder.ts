import { BlockCutter } from '../codecs/block-cutter.js';
import { type BlockRunner, type BlockWork, LocalRunner } from '../codecs/block-runner.js';
import type { Boundary, Coder, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import type { Steps } from '../support/steps.js';
import { BlockWriter } from './block-writer.js';
import { type CodedBlock, encodingWork } from './chain-encoder.js';
import { writeHeader } from './header.js';

export interface FrameLayout {
  readonly hasChecksums: boolean;
  readonly blockSize: number;
  /** The plain bytes after which a frame ends and another begins. */
  frameSize: number | undefined;
}

/** Cuts its input into blocks and frames, and writes them. */
export class FrameEncoder implements Coder {
  readonly #cutter: BlockCutter;
  readonly #frameSize: number;
  readonly #work: BlockWork<CodedBlock>;
  readonly #runner: BlockRunner<CodedBlock>;
  readonly #header: readonly number[];
  readonly #firstCheck: number | undefined;
  /** The first frame is always written. A later one opens with its first block. */
  #writer: BlockWriter | undefined;

  constructor(
    links: readonly Link[],
    { hasChecksums, blockSize, frameSize = Infinity }: FrameLayout,
    runner: BlockRunner<CodedBlock> = new LocalRunner(),
  ) {
    const { bytes, check } = writeHeader(links, hasChecksums);
    this.#cutter = new BlockCutter(blockSize, frameSize);
    this.#frameSize = frameSize;
    this.#work = encodingWork(links);
    this.#header = bytes;
    this.#firstCheck = hasChecksums ? check : undefined;
    this.#runner = runner;
    this.#writer = this.#open();
  }

  get bytesIn(): number {
    return this.#cutter.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    this.#runner.expect?.(input.length);
    yield* this.#cutter.cut(input, boundary, (block) => this.#add(block, sink));
    yield* this.#runner.settle(boundary);
    if (boundary === 'end') this.#writer?.end(sink);
  }

  #add(block: Uint8Array, sink: Sink): Steps {
    const writer = this.#writer ?? this.#open();
    const endsFrame = this.bytesIn % this.#frameSize === 0;
    this.#writer = endsFrame ? undefined : writer;
    return this.#runner.add(block, (coded, plain) => {
      writer.write(coded, plain, sink);
      if (endsFrame) writer.end(sink);
    });
  }

  #open(): BlockWriter {
    this.#runner.begin(this.#work);
    return new BlockWriter(this.#firstCheck, this.#header);
  }
}
