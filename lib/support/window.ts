import { ByteQueue } from './byte-queue.js';
import { NO_BYTES, tailOf } from './bytes.js';

/** Below this length, a loop is quicker than making a view to copy from. */
const SHORT_COPY_BYTES = 48;

/** Of the `count` offsets from `from` on, which may start below 0, copies those that `source` has. */
function copyOverlap(source: Uint8Array, from: number, count: number, target: Uint8Array, at: number): void {
  const start = Math.max(from, 0);
  const end = Math.min(from + count, source.length);
  if (end - start >= SHORT_COPY_BYTES) target.set(source.subarray(start, end), at + start - from);
  else for (let offset = start; offset < end; offset++) target[at + offset - from] = source[offset];
}

/** The last `size` bytes of a stream. A dictionary stands before its start, and before that a fill that is only implied. */
export class Window {
  readonly size: number;
  /** Undefined where nothing stands before the dictionary. */
  readonly #fill: number | undefined;
  /** Shared, and never written. */
  #dictionary: Uint8Array;
  readonly #queue = new ByteQueue();
  #recent: Uint8Array = NO_BYTES;

  constructor(size: number, fill: number | undefined, dictionary: Uint8Array = NO_BYTES) {
    this.size = size;
    this.#fill = fill;
    this.#dictionary = dictionary;
  }

  /** The stream's own bytes, oldest first. Valid until the next `append`. */
  get recent(): Uint8Array {
    return this.#recent;
  }

  /** Those and the dictionary's. */
  get storedBytes(): number {
    return Math.min(this.#recent.length + this.#dictionary.length, this.size);
  }

  append(bytes: Uint8Array): void {
    const kept = tailOf(bytes, this.size);
    this.#queue.discard(Math.max(0, this.#recent.length + kept.length - this.size));
    this.#queue.append(kept);
    this.#recent = this.#queue.bytes;
    if (this.#recent.length === this.size) this.#dictionary = NO_BYTES;
  }

  /** A copy of the stored bytes, followed by `newer` ones, as far as they fit the window. */
  save(newer: Uint8Array = NO_BYTES): Uint8Array {
    const history = new Uint8Array(Math.min(this.storedBytes + newer.length, this.size));
    const older = history.length - newer.length;
    this.copyNewest(history, older, older);
    history.set(newer, older);
    return history;
  }

  /** Makes a window that has seen nothing go on from what another one saved. */
  restore(history: Uint8Array): void {
    this.#dictionary = history;
  }

  /** Forgets the stream's own bytes, once it has ended. */
  release(): void {
    this.#queue.recycle();
    this.#recent = NO_BYTES;
  }

  /** Writes the newest `count` stored bytes so that they end at `end`. */
  copyNewest(target: Uint8Array, end: number, count: number): void {
    const own = Math.min(count, this.#recent.length);
    if (own > 0) target.set(tailOf(this.recent, own), end - own);
    if (count > own) target.set(tailOf(this.#dictionary, count - own), end - count);
  }

  /** Writes at `at` the first `count` of the last `distance` bytes. False if nothing stands that far back. */
  copyMatch(target: Uint8Array, at: number, distance: number, count: number): boolean {
    const recent = this.recent;
    const dictionary = this.#dictionary;
    const filled = Math.min(distance - recent.length - dictionary.length, count);
    if (filled > 0) {
      if (this.#fill === undefined) return false;
      target.fill(this.#fill, at, at + filled);
    }
    copyOverlap(dictionary, dictionary.length + recent.length - distance, count, target, at);
    copyOverlap(recent, recent.length - distance, count, target, at);
    return true;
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
