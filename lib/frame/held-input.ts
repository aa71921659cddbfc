import { ByteQueue } from '../support/byte-queue.js';
import type { Steps, Wait } from '../support/steps.js';

/** What steps yield when they can go on only with more input. */
export const STARVED: Wait = () => {};

/** The input that salvage may still need, by its offsets. */
export class HeldInput {
  start = 0;
  isEnded = false;
  readonly #queue = new ByteQueue();

  get end(): number {
    return this.start + this.#queue.length;
  }

  append(bytes: Uint8Array): void {
    this.#queue.append(bytes);
  }

  /** Valid until more input comes. */
  from(offset: number): Uint8Array {
    return this.#queue.bytes.subarray(offset - this.start);
  }

  *need(end: number): Steps {
    while (this.end < end && !this.isEnded) yield STARVED;
  }

  discardBefore(offset: number): void {
    this.#queue.discard(Math.max(offset - this.start, 0));
    this.start = Math.max(offset, this.start);
  }
}
