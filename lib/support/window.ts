import { ByteQueue } from './byte-queue.js';
import { NO_BYTES, tailOf } from './bytes.js';

/** The last `size` bytes of a stream. A dictionary stands before its start, and before that a fill that is only implied. */
export class Window {
  readonly size: number;
  /** Undefined where nothing stands before the dictionary. */
  readonly #fill: number | undefined;
  /** Shared, and never written. */
  #dictionary: Uint8Array;
  readonly #recent = new ByteQueue();

  constructor(size: number, fill: number | undefined, dictionary: Uint8Array = NO_BYTES) {
    this.size = size;
    this.#fill = fill;
    this.#dictionary = dictionary;
  }

  /** The stream's own bytes, oldest first. Valid until the next `append`. */
  get recent(): Uint8Array {
    return this.#recent.bytes;
  }

  /** Those and the dictionary's. */
  get storedBytes(): number {
    return Math.min(this.#recent.length + this.#dictionary.length, this.size);
  }

  append(bytes: Uint8Array): void {
    const kept = tailOf(bytes, this.size);
    this.#recent.discard(Math.max(0, this.#recent.length + kept.length - this.size));
    this.#recent.append(kept);
    if (this.#recent.length === this.size) this.#dictionary = NO_BYTES;
  }

  /** Writes the newest `count` stored bytes so that they end at `end`. */
  copyNewest(target: Uint8Array, end: number, count: number): void {
    const own = Math.min(count, this.#recent.length);
    if (own > 0) target.set(tailOf(this.recent, own), end - own);
    if (count > own) target.set(tailOf(this.#dictionary, count - own), end - count);
  }

  /** Writes the whole window so that it ends at `end`, and returns where it starts. */
  copyTo(target: Uint8Array, end: number): number {
    const stored = this.storedBytes;
    this.copyNewest(target, end, stored);
    if (this.#fill === undefined) return end - stored;
    if (stored < this.size) target.fill(this.#fill, end - this.size, end - stored);
    return end - this.size;
  }
}
