import { ByteQueue } from '../support/byte-queue.js';
import type { Steps } from '../support/steps.js';

/**
 * Reads the part that `bytes` begin with, and returns its length. If the part is not all there, it
 * does nothing and returns the least length that the part can have.
 */
type PartReader = (bytes: Uint8Array) => Steps<number>;

/** Hands a reader its headers and blocks whole, however the input is chunked. It holds only what has arrived. */
export class PartGatherer {
  /** The length of all whole parts so far. */
  offset = 0;
  readonly #waiting = new ByteQueue();
  #neededBytes = 0;

  /** The start of a part that has not arrived whole. */
  get rest(): Uint8Array {
    return this.#waiting.bytes;
  }

  *feed(input: Uint8Array, read: PartReader): Steps {
    const waiting = this.#waiting;
    for (let at = 0; at < input.length; ) {
      let bytes = at === 0 ? input : input.subarray(at);
      const waited = waiting.length;
      if (waited > 0) {
        waiting.append(bytes.subarray(0, this.#neededBytes - waited));
        if (waiting.length < this.#neededBytes) break;
        bytes = waiting.bytes;
      }
      const partBytes = yield* read(bytes);
      if (partBytes > bytes.length) {
        if (waited === 0) waiting.append(bytes);
        this.#neededBytes = partBytes;
        at += bytes.length - waited;
        continue;
      }
      at += partBytes - waited;
      this.offset += partBytes;
      // A quiet stream holds no buffer; a busy one is nearly always inside a part.
      if (at === input.length) waiting.recycle();
      else waiting.clear();
      yield;
    }
  }
}
