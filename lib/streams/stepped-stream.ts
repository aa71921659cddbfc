import type { Boundary } from '../codecs/codec.js';
import { Driver } from '../core/driver.js';
import type { Stats } from '../core/results.js';
import { cannotFlush } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { Buffer, process, Transform } from './base.js';
import {
  type Callback,
  checkCallback,
  destroyedError,
  FLUSH,
  type FlushCallback,
  flushCallbackOf,
  queueFlush,
} from './callbacks.js';
import { outletOf, withOutlet } from './outlet.js';

/**
 * The work behind a stream.
 * @internal
 */
interface StreamTask {
  /** The steps leave their chunks here. */
  readonly output: unknown[];
  readonly canFlush: boolean;
  stats(): Stats;
  /** `chunk` is undefined at a flush and at the end. */
  begin(chunk: unknown, boundary: Boundary): Steps;
  /** Called when the stream is destroyed. */
  cancel?(): void;
}

/** An error in `begin` itself then takes the same way as any other. */
function* stepsOf(task: StreamTask, chunk: unknown, boundary: Boundary): Steps {
  yield* task.begin(chunk, boundary);
}

/**
 * A Transform that works in short steps, and only while its reader wants more. A written buffer is
 * free again at its callback, and a pushed one is never touched again.
 */
export class SteppedStream extends withOutlet(Transform) {
  readonly #driver: Driver<unknown>;
  #task: StreamTask | undefined;
  #isWakeDue = false;
  /** Once the stream is destroyed, only its last figures are kept. */
  #lastStats: Stats = { bytesIn: 0, bytesOut: 0 };

  /** @internal */
  constructor(options: object, task: StreamTask) {
    super(options);
    this.#driver = new Driver(outletOf(this), task.output);
    this.#task = this.destroyed ? undefined : task;
  }

  /** How much has been coded so far. */
  get stats(): Stats {
    return this.#task?.stats() ?? this.#lastStats;
  }

  /** Input consumed so far, as in node:zlib. */
  get bytesWritten(): number {
    return this.stats.bytesIn;
  }

  /**
   * Delivers all that was written before it, in a form that decodes with no further input. History
   * is kept. A format that cannot do this gives ERR_LATCHPACK_UNSUPPORTED to the callback, and goes on.
   */
  flush(callback?: FlushCallback): void;
  /** The same, for code that was written for node:zlib. Every `kind` is a sync flush. */
  flush(kind: number | undefined, callback?: FlushCallback): void;
  flush(kind?: unknown, callback?: unknown): void {
    queueFlush(this, flushCallbackOf(kind, callback), this.#task?.canFlush === false ? cannotFlush() : undefined);
  }

  /** Destroys the stream, as in node:zlib, and then calls back. */
  close(callback?: () => void): void {
    const closed = checkCallback(callback);
    this.destroy();
    process.nextTick(closed);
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
    this.#driver.resume();
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    // A signal that is already aborted destroys the stream before its fields exist.
    const isBuilt = #driver in (this as object);
    if (isBuilt) {
      this.#lastStats = this.stats;
      this.#task?.cancel?.();
      this.#task = undefined;
    }
    callback(error);
    if (isBuilt && this.#driver.hasTasks) this.#driver.cancel(error ?? destroyedError());
  }

  /**
   * Gives the task a turn with no input, behind any write in hand, because it has something to hand on.
   * @internal
   */
  protected wake(): void {
    if (this.#isWakeDue || !this.#task) return;
    this.#isWakeDue = true;
    this.#driver.run(this.#waking(this.#task), (failure) => failure && this.destroy(failure.error as Error));
  }

  *#waking(task: StreamTask): Steps {
    this.#isWakeDue = false;
    yield* task.begin(undefined, 'more');
  }

  #begin(chunk: unknown, boundary: Boundary, callback: Callback): void {
    if (this.#task)
      this.#driver.run(stepsOf(this.#task, chunk, boundary), (failure) => callback(failure?.error as Error));
    else callback(destroyedError());
  }
}
