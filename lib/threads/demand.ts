import { pool } from './pool.js';
import { coreCount } from './spawn.js';

/** The library uses at most this many workers unless it is told otherwise. */
const USUAL_WORKERS = 4;
/** With less input than this since the last flush, a stream stays on the calling thread. */
const LEAST_BYTES = 2 ** 20;
/** Starting a worker takes about this long, so with 'auto' a stream must have as much work to show. */
const START_MS = 50;

/** Decides when one stream has enough work for threads. */
export class Demand {
  readonly #asked: 'auto' | number;
  readonly #usualWorkers: number;
  #workers: number | undefined;
  /** These count from the last flush. */
  #addedBytes = 0;
  #expectedBytes = 0;
  /** The quickest block so far, which is the one least slowed by warming up. */
  #msPerByte = Infinity;

  constructor(asked: 'auto' | number, usualWorkers = USUAL_WORKERS) {
    this.#asked = asked;
    this.#usualWorkers = usualWorkers;
  }

  /** The most jobs that the stream may have running. */
  get workers(): number {
    if (this.#workers !== undefined) return this.#workers;
    const cores = coreCount() ?? 0;
    this.#workers = this.#asked === 'auto' || cores === 0 ? Math.min(this.#usualWorkers, cores) : this.#asked;
    return this.#workers;
  }

  expect(bytes: number): void {
    this.#expectedBytes = this.#addedBytes + bytes;
  }

  add(bytes: number): void {
    this.#addedBytes += bytes;
  }

  noteSpeed(bytes: number, elapsedMs: number): void {
    this.#msPerByte = Math.min(this.#msPerByte, elapsedMs / bytes);
  }

  reset(): void {
    this.#addedBytes = this.#expectedBytes = 0;
  }

  /** Whether jobs are worth sending. If they will keep `width` workers busy for long enough, it starts those. */
  call(width: number): boolean {
    const bytes = Math.max(this.#addedBytes, this.#expectedBytes);
    if (bytes <= LEAST_BYTES || this.workers === 0) return false;
    const paysForStart = this.#asked !== 'auto' || (this.#msPerByte < Infinity && bytes * this.#msPerByte >= START_MS);
    // No job is shorter than LEAST_BYTES, so more workers than this would stand idle.
    if (paysForStart) pool.grow(Math.min(width, this.workers, Math.ceil(bytes / LEAST_BYTES)));
    return true;
  }
}
