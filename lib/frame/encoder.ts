import { BlockCutter } from '../codecs/block-cutter.js';
import type { Boundary, Coder, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import type { Steps } from '../support/steps.js';
import { BlockWriter } from './block-writer.js';
import { writeHeader } from './header.js';

/** Cuts its input into blocks at every 64 KiB and every flush, and writes one frame. */
export class FrameEncoder implements Coder {
  readonly #cutter = new BlockCutter();
  readonly #blocks: BlockWriter;

  constructor(links: readonly Link[], hasChecksums: boolean) {
    const { bytes, check } = writeHeader(links, hasChecksums);
    this.#blocks = new BlockWriter(links, hasChecksums ? check : undefined, bytes);
  }

  get bytesIn(): number {
    return this.#cutter.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    yield* this.#cutter.cut(input, boundary, (block) => this.#blocks.write(block, sink));
    if (boundary === 'end') this.#blocks.end(sink);
  }
}
