import { ByteQueue } from '../support/byte-queue.js';
import type { Steps } from '../support/steps.js';
import { BLOCK_BYTES, type Boundary } from './codec.js';

/** Ends a block at every 64 KiB and at every boundary, however the input is chunked. */
export class BlockCutter {
  bytesIn = 0;
  readonly #waiting = new ByteQueue();

  /** No block is empty. One is valid until its steps are done. */
  *cut(input: Uint8Array, boundary: Boundary, take: (block: Uint8Array) => Steps): Steps {
    const waiting = this.#waiting;
    let at = 0;
    do {
      const piece = input.subarray(at, at + BLOCK_BYTES - waiting.length);
      at += piece.length;
      this.bytesIn += piece.length;
      const endsBlock = waiting.length + piece.length === BLOCK_BYTES || boundary !== 'more';
      if (waiting.length > 0 || !endsBlock) waiting.append(piece);
      const block = waiting.length > 0 ? waiting.bytes : piece;
      if (!endsBlock || block.length === 0) break;
      yield* take(block);
      waiting.clear(false);
      yield;
    } while (at < input.length);
    if (boundary !== 'more') waiting.clear(true);
  }
}
