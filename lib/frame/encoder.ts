import { BlockCutter } from '../codecs/block-cutter.js';
import { LocalRun } from '../codecs/block-runner.js';
import type { Boundary, Coder, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import type { Steps } from '../support/steps.js';
import { BlockWriter } from './block-writer.js';
import { type CodedBlock, encodingWork } from './chain-encoder.js';
import { writeHeader } from './header.js';

/** Cuts its input into blocks at every 64 KiB and every flush, and writes one frame. */
export class FrameEncoder implements Coder {
  readonly #cutter = new BlockCutter();
  readonly #run: LocalRun<CodedBlock>;
  readonly #writer: BlockWriter;

  constructor(links: readonly Link[], hasChecksums: boolean) {
    const { bytes, check } = writeHeader(links, hasChecksums);
    this.#run = new LocalRun(encodingWork(links));
    this.#writer = new BlockWriter(hasChecksums ? check : undefined, bytes);
  }

  get bytesIn(): number {
    return this.#cutter.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    yield* this.#cutter.cut(input, boundary, (block) => this.#writeBlock(block, sink));
    if (boundary !== 'end') return;
    this.#run.release();
    this.#writer.end(sink);
  }

  *#writeBlock(block: Uint8Array, sink: Sink): Steps {
    this.#writer.write(yield* this.#run.code(block), block, sink);
  }
}
