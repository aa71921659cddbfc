import { BlockCutter } from '../codecs/block-cutter.js';
import { type BlockWork, LocalRun } from '../codecs/block-runner.js';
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
  readonly frameSize: number | undefined;
}

interface OpenFrame {
  readonly run: LocalRun<CodedBlock>;
  readonly writer: BlockWriter;
}

/** Cuts its input into blocks and frames, and writes them. */
export class FrameEncoder implements Coder {
  readonly #cutter: BlockCutter;
  readonly #frameSize: number;
  readonly #work: BlockWork<CodedBlock>;
  readonly #header: readonly number[];
  readonly #firstCheck: number | undefined;
  /** The first frame is always written. A later one opens with its first block. */
  #frame: OpenFrame | undefined;

  constructor(links: readonly Link[], { hasChecksums, blockSize, frameSize = Infinity }: FrameLayout) {
    const { bytes, check } = writeHeader(links, hasChecksums);
    this.#cutter = new BlockCutter(blockSize, frameSize);
    this.#frameSize = frameSize;
    this.#work = encodingWork(links);
    this.#header = bytes;
    this.#firstCheck = hasChecksums ? check : undefined;
    this.#frame = this.#open();
  }

  get bytesIn(): number {
    return this.#cutter.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    yield* this.#cutter.cut(input, boundary, (block) => this.#writeBlock(block, sink));
    if (boundary === 'end') this.#close(sink);
  }

  *#writeBlock(block: Uint8Array, sink: Sink): Steps {
    this.#frame ??= this.#open();
    const { run, writer } = this.#frame;
    writer.write(yield* run.code(block), block, sink);
    if (this.bytesIn % this.#frameSize === 0) this.#close(sink);
  }

  #open(): OpenFrame {
    return { run: new LocalRun(this.#work), writer: new BlockWriter(this.#firstCheck, this.#header) };
  }

  #close(sink: Sink): void {
    this.#frame?.run.release();
    this.#frame?.writer.end(sink);
    this.#frame = undefined;
  }
}
