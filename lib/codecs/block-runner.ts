// Blocks are coded apart from whatever writes them out, so that the coding can move to other threads.
import type { Steps } from '../support/steps.js';
import type { Resumable } from './codec.js';

/** Turns each block into a result that is plain data. The result may hold views of the kernels' memory. */
export interface BlockCoder<Result> extends Resumable {
  code(block: Uint8Array): Steps<Result>;
}

/** The coding of a run of blocks, such as one frame's. */
export interface BlockWork<Result> {
  start(): BlockCoder<Result>;
  /** Set where a block needs nothing but the window before it. Each stretch of this length gets a fresh coder. */
  readonly stretchBytes?: number | undefined;
}

/** Codes the blocks of one run on the calling thread. */
export class LocalRun<Result> {
  readonly #work: BlockWork<Result>;
  #coder: BlockCoder<Result>;
  #bytesInStretch = 0;

  constructor(work: BlockWork<Result>) {
    this.#work = work;
    this.#coder = work.start();
  }

  code(block: Uint8Array): Steps<Result> {
    if (this.#bytesInStretch >= (this.#work.stretchBytes ?? Infinity)) this.#beginStretch();
    this.#bytesInStretch += block.length;
    return this.#coder.code(block);
  }

  release(): void {
    this.#coder.release();
  }

  #beginStretch(): void {
    const history = this.#coder.save();
    this.#coder.release();
    this.#coder = this.#work.start();
    this.#coder.restore(history);
    this.#bytesInStretch = 0;
  }
}
