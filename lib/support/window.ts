import { ByteQueue } from './byte-queue.js';
import { tailOf } from './bytes.js';

/** The last `size` bytes of a stream. What lies before the stream's start is implied, not stored. */
export class Window {
  readonly size: number;
  /** The byte that stands before the start, or undefined where nothing does. */
  readonly fill: number | undefined;
  readonly #recent = new ByteQueue();

  constructor(size: number, fill: number | undefined, dictionary?: Uint8Array) {
    this.size = size;
    this.fill = fill;
    if (dictionary) this.append(dictionary);
  }

  /** The stored bytes, oldest first. Valid until the next `append`. */
  get recent(): Uint8Array {
    return this.#recent.bytes;
  }

  append(bytes: Uint8Array): void {
    const kept = tailOf(bytes, this.size);
    this.#recent.discard(Math.max(0, this.#recent.length + kept.length - this.size));
    this.#recent.append(kept);
  }

  /** Writes the window so that it ends at `end`, and returns where it starts. */
  copyTo(target: Uint8Array, end: number): number {
    const recentStart = end - this.#recent.length;
    target.set(this.recent, recentStart);
    if (this.fill === undefined) return recentStart;
    target.fill(this.fill, end - this.size, recentStart);
    return end - this.size;
  }
}
