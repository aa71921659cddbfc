// What the calling thread and a worker say to each other, all of it plain data, and the memory that they share.
import type { Recipe } from '../codecs/block-runner.js';
import { bitsFor } from '../support/bytes.js';

/** Some blocks of one run, with all that is needed to code them. */
export interface Job {
  readonly id: number;
  readonly recipe: Recipe;
  /** What the coder had saved before the first block: for most codecs, the window's bytes. */
  readonly state: unknown;
  /** The job that left that state. A worker that still has its coder need not rebuild the index. */
  readonly follows: number | undefined;
  /** Whether the next job needs the state that this one leaves. */
  readonly returnsState: boolean;
  readonly blocks: readonly Uint8Array[];
}

export interface Reply {
  /** One for each block. */
  readonly results: readonly unknown[];
  readonly state: unknown;
  readonly elapsedMs: number;
}

/** A worker first says whether it can work. It then answers each job in order, with null if it did not finish it. */
export type WorkerMessage = 'ready' | 'unable' | Reply | null;

/** Every worker's `workerData`. To give up a job, the calling thread stores its id at that id modulo the length. */
export type CancelledJobs = Float64Array;

/** V8 copies shared memory a word at a time only between aligned addresses, and otherwise a byte at a time. */
const ALIGNMENT = 8;
const LEAST_SLAB_BYTES = 2 ** 15;
const MOST_SPARE_BYTES = 64 * 2 ** 20;

/** By their sizes, which are powers of two. */
const spares = new Map<number, Slab[]>();
let spareBytes = 0;

/**
 * A job's input lies in shared memory, which is used again for later jobs. Copying each job to its worker
 * instead kept the garbage collector busy, and cost lzHuffman a third of its gain from a second core.
 */
export class Slab {
  readonly #memory: Buffer;
  readonly #buffer: SharedArrayBuffer;
  #used = 0;

  private constructor(bytes: number) {
    this.#buffer = new SharedArrayBuffer(bytes);
    this.#memory = Buffer.from(this.#buffer);
  }

  static withRoomFor(bytes: number): Slab {
    const size = Math.max(2 ** bitsFor(bytes), LEAST_SLAB_BYTES);
    const spare = spares.get(size)?.pop();
    if (spare) spareBytes -= size;
    return spare ?? new Slab(size);
  }

  static dropSpares(): void {
    spares.clear();
    spareBytes = 0;
  }

  get room(): number {
    return this.#memory.length - this.#used;
  }

  /** Copies the pieces end to end, and gives a view of the copy. */
  append(pieces: readonly Uint8Array[]): Uint8Array {
    const start = this.#used;
    let end = start;
    for (const piece of pieces) {
      // Unlike `set`, this is a plain copy at any alignment.
      if (piece.length > 0) this.#memory.fill(piece, end, end + piece.length);
      end += piece.length;
    }
    this.#used = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
    return new Uint8Array(this.#buffer, start, end - start);
  }

  /** No thread may use its views afterwards. */
  release(): void {
    const size = this.#memory.length;
    this.#used = 0;
    if (spareBytes + size > MOST_SPARE_BYTES) return;
    spareBytes += size;
    if (!spares.get(size)?.push(this)) spares.set(size, [this]);
  }
}
