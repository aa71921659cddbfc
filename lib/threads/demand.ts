// Decides when one stream's work is worth a worker, and when it is worth starting one.
import type { BlockWork } from '../codecs/block-runner.js';
import { jobBytesOf, LONG_JOB_BYTES } from './batch.js';
import { coreCount, THREADS_PAY } from './host.js';
import { pool, START_MS } from './pool.js';

/** The library uses at most this many workers unless it is told otherwise. */
const USUAL_WORKERS = 4;
/** Below this, the trip to a warm worker costs the calling thread as much as the coding. */
export const LEAST_JOB_BYTES: number = 10_000;

function memoryOf(work: BlockWork<unknown>): number {
  return jobBytesOf(work) + work.windowBytes;
}

export class Demand {
  readonly #asked: 'auto' | number;
  readonly #ownsProcess: boolean;
  /** These count from the last flush. */
  #addedBytes = 0;
  #expectedBytes = 0;
  #unservedMs = 0;
  /** The quickest block so far, which is the one least slowed by warming up. */
  #msPerByte = Infinity;

  constructor(asked: 'auto' | number, ownsProcess: boolean) {
    this.#asked = asked === 'auto' && !THREADS_PAY ? 0 : asked;
    this.#ownsProcess = ownsProcess;
  }

  /** The most jobs that the stream may have running. */
  get workers(): number {
    if (this.#asked === 'auto') return Math.min(this.#ownsProcess ? Infinity : USUAL_WORKERS, coreCount());
    return this.#asked === 0 || coreCount() === 0 ? 0 : this.#asked;
  }

  /** The input that has come since the last flush, or is at hand. */
  get knownBytes(): number {
    return Math.max(this.#addedBytes, this.#expectedBytes);
  }

  /** Whether the stream has enough input to fill jobs of its own. */
  get isLong(): boolean {
    return this.knownBytes > LONG_JOB_BYTES;
  }

  /** Whether less input than that is worth a worker, which only frees the event loop. */
  get #takesShortJobs(): boolean {
    return this.knownBytes >= LEAST_JOB_BYTES && !this.#ownsProcess && this.#asked !== 0;
  }

  expect(bytes: number): void {
    this.#expectedBytes = this.#addedBytes + bytes;
  }

  add(bytes: number): void {
    this.#addedBytes += bytes;
  }

  /** `isServed` says that a free worker did the work. */
  noteWork(bytes: number, elapsedMs: number, isServed: boolean): void {
    this.#msPerByte = Math.min(this.#msPerByte, elapsedMs / bytes);
    if (!isServed) this.#unservedMs += elapsedMs;
  }

  /** Call once all input so far has been coded. The work of all streams together may then start a worker. */
  settle(work: BlockWork<unknown>): void {
    const counts = this.#unservedMs > 0 && this.#takesShortJobs;
    if (counts && pool.noteUnserved(this.#unservedMs)) pool.growByOne(this.workers, memoryOf(work));
    this.#addedBytes = this.#expectedBytes = this.#unservedMs = 0;
  }

  /** Whether jobs are worth sending. If they will keep `width` workers busy for long enough, it starts those. */
  call(work: BlockWork<unknown>, width: number): boolean {
    if (!this.isLong) return this.#takesShortJobs && pool.isWarm;
    const { workers, knownBytes } = this;
    const paysForStart =
      this.#asked !== 'auto' || (this.#msPerByte < Infinity && knownBytes * this.#msPerByte >= START_MS);
    // More workers than there are long jobs would stand idle.
    if (paysForStart) pool.grow(Math.min(width, workers, Math.ceil(knownBytes / LONG_JOB_BYTES)), memoryOf(work));
    return workers > 0;
  }
}
