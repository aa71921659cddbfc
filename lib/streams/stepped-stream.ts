import { Buffer } from 'node:buffer';
import { Transform } from 'readable-stream';
import type { Boundary } from '../codecs/codec.js';
import type { Stats } from '../core/results.js';
import { WorkBudget } from '../core/work-budget.js';
import { unsupported } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { type Callback, destroyedError, FLUSH, queueFlush } from './callbacks.js';
import { hasPassedAllOn, POLL_MS } from './delivery.js';
import { afterTimers } from './host.js';

/**
 * The work behind a stream. It puts what it makes in `output`.
 * @internal
 */
export interface Worker {
  readonly output: unknown[];
  readonly canFlush: boolean;
  stats(): Stats;
  /** `chunk` is undefined at a flush and at the end. */
  begin(chunk: unknown, boundary: Boundary): Steps;
  /** Whether something besides the reader is full. If so, it calls `resume` when that is over. */
  waits?(resume: () => void): boolean;
}

/** A write, a flush or the end, until its callback is called. */
interface Job {
  steps: Steps | undefined;
  error?: Error;
  readonly callback: Callback;
}

type Pause = (resume: () => void) => unknown;

const pollDestinations: Pause = (resume) => setTimeout(resume, POLL_MS);

/**
 * A Transform that works in short steps, and only while its reader wants more. A written buffer is
 * free again at its callback, and a pushed one is never touched again.
 */
export class SteppedStream extends Transform {
  #worker: Worker | undefined;
  /** Once the stream is destroyed, only its last figures are kept. */
  #lastStats: Stats = { bytesIn: 0, bytesOut: 0 };
  #job: Job | undefined;
  readonly #budget = new WorkBudget();
  #readerWantsMore = true;
  /** True while `#work` runs or is scheduled to. */
  #isWorking = false;

  /** @internal */
  constructor(options: object, worker: Worker) {
    super(options);
    this.#worker = this.destroyed ? undefined : worker;
  }

  /** How much has been coded so far. */
  get stats(): Stats {
    return this.#worker?.stats() ?? this.#lastStats;
  }

  /** Input consumed so far, as in node:zlib. */
  get bytesWritten(): number {
    return this.stats.bytesIn;
  }

  /**
   * Delivers all that was written before it, in a form that decodes with no further input. History
   * is kept. A format that cannot do this gives ERR_LATCHPACK_UNSUPPORTED to the callback, and goes on.
   */
  flush(callback?: (error?: Error) => void): void {
    queueFlush(
      this,
      callback,
      this.#worker?.canFlush === false ? unsupported('This format cannot flush; a frame can') : undefined,
    );
  }

  /** @internal */
  override _write(chunk: unknown, encoding: BufferEncoding, callback: Callback): void {
    if (chunk === FLUSH) this.#begin(undefined, 'flush', callback);
    else this.#begin(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk, 'more', callback);
  }

  /** @internal */
  override _flush(callback: Callback): void {
    this.#begin(undefined, 'end', callback);
  }

  /** @internal */
  override _read(): void {
    this.#readerWantsMore = true;
    if (!this.#isWorking) this.#work();
  }

  /** As at the end of a stream, the last bytes before an error may be fewer than `size`. */
  override read(size?: number): ReturnType<Transform['read']> {
    if (!this.#job?.error) return super.read(size);
    const isLast = this.#worker?.output.length === 0 && size !== undefined && size > this.readableLength;
    const chunk = super.read(isLast ? undefined : size);
    if (!this.#isWorking) this.#workAfter(setImmediate);
    return chunk;
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    let job: Job | undefined;
    // A signal that is already aborted destroys the stream before these fields exist.
    if (#job in this) {
      job = this.#job;
      this.#lastStats = this.stats;
      this.#job = this.#worker = undefined;
    }
    callback(error);
    job?.callback(error ?? destroyedError());
  }

  #begin(chunk: unknown, boundary: Boundary, callback: Callback): void {
    this.#job = { steps: this.#worker?.begin(chunk, boundary), callback };
    if (!this.#isWorking) this.#work();
  }

  /** Goes on until there is no job, the reader is full, or it is time to pause. */
  #work(): void {
    let pause: Pause | undefined;
    this.#isWorking = true;
    this.#budget.start();
    try {
      for (let job = this.#job; job && this.#worker && !pause; job = this.#job) {
        const worker = this.#worker;
        // A push may run the next stream's slice, so it too waits for a fresh budget.
        if ((job.steps || worker.output.length > 0) && this.#budget.isSpent()) {
          pause = afterTimers;
        } else if (worker.output.length > 0) {
          if (!this.#readerWantsMore) break;
          // A 'data' handler may read, and so ask for more, before push() returns.
          this.#readerWantsMore = false;
          if (this.push(worker.output.shift())) this.#readerWantsMore = true;
        } else if (worker.waits?.(this.#resume)) {
          break;
        } else if (job.steps) {
          this.#step(job, job.steps);
        } else if (job.error && !hasPassedAllOn(this)) {
          if (this.readableLength > 0) break;
          pause = pollDestinations;
        } else {
          this.#job = undefined;
          job.callback(job.error);
        }
      }
    } finally {
      this.#budget.stop();
      this.#isWorking = false;
    }
    if (pause) this.#workAfter(pause);
  }

  readonly #resume = (): void => {
    if (!this.#isWorking) this.#work();
  };

  #workAfter(pause: Pause): void {
    this.#isWorking = true;
    pause(() => this.#work());
  }

  #step(job: Job, steps: Steps): void {
    try {
      if (steps.next().done) job.steps = undefined;
    } catch (error) {
      job.steps = undefined;
      job.error = error as Error;
      // Wakes a reader that is waiting for more bytes than there will be.
      if (this.readableLength > 0) process.nextTick(() => this.emit('readable'));
    }
  }
}
