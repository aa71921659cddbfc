import { BLOCK_BYTES } from '../support/block-size.js';
import { ByteQueue } from '../support/byte-queue.js';
import type { Steps } from '../support/steps.js';
import type { Boundary } from './codec.js';

/** The settings of a bare format that is made of blocks. */
export type Blocked<Settings> = Settings & { readonly blockSize: number };

/** Ends a block when it is full and at every boundary, however the input is chunked. */
export class BlockCutter {
  bytesIn = 0;
  readonly #blockSize: number;
  readonly #period: number;
  readonly #waiting = new ByteQueue();

  /** A block also ends wherever the input so far is a multiple of `period`. */
  constructor(blockSize: number = BLOCK_BYTES, period = Infinity) {
    this.#blockSize = blockSize;
    this.#period = period;
  }

  /** No block is empty. One is valid until its steps are done. */
  *cut(input: Uint8Array, boundary: Boundary, take: (block: Uint8Array) => Steps): Steps {
    const waiting = this.#waiting;
    let at = 0;
    do {
      const room = Math.min(this.#blockSize - waiting.length, this.#period - (this.bytesIn % this.#period));
      const piece = input.subarray(at, at + room);
      at += piece.length;
      this.bytesIn += piece.length;
      const endsBlock = piece.length === room || boundary !== 'more';
      if (waiting.length > 0 || !endsBlock) waiting.append(piece);
      const block = waiting.length > 0 ? waiting.bytes : piece;
      if (!endsBlock || block.length === 0) break;
      yield* take(block);
      waiting.clear();
      yield;
    } while (at < input.length);
    if (boundary !== 'more') waiting.recycle();
  }
}
