import type { Boundary, Command } from '../codecs/codec.js';
import { DEFLATE_LEVEL, STRATEGY } from '../codecs/deflate/definition.js';
import { Driver } from '../core/driver.js';
import type { Stats } from '../core/results.js';
import { cannotFlush, unsupported } from '../support/errors.js';
import { OptionReader } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { Buffer, process, Transform } from './base.js';
import {
  type Callback,
  checkCallback,
  chunkFor,
  commandIn,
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
  /** Absent unless the format takes zlib's commands. */
  readonly obey?: ((command: Command) => Steps) | undefined;
  /** Whether the data has ended before the input has. */
  hasEnded?(): boolean | undefined;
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
  /** gzip and the deflate formats take each of zlib's kinds. For any other format, all kinds are the same. */
  flush(kind: number | undefined, callback?: FlushCallback): void;
  flush(kind?: unknown, callback?: unknown): void {
    const flush =
      typeof kind === 'number' && this.#task?.obey
        ? new OptionReader({ kind }, 'flush').integer('kind', 0, 5)
        : undefined;
    const chunk = flush === undefined ? FLUSH : chunkFor({ kind: 'flush', flush });
    queueFlush(
      this,
      flushCallbackOf(kind, callback),
      this.#task?.canFlush === false ? cannotFlush() : undefined,
      chunk,
    );
  }

  /** For gzip and the deflate formats: flushes, and codes later writes with this level and strategy. */
  params(level: number, strategy?: number, callback?: FlushCallback): void {
    const values = new OptionReader({ level, strategy }, 'params');
    this.#queue({ kind: 'params', level: values.read(DEFLATE_LEVEL), strategy: values.read(STRATEGY) }, callback);
  }

  /** For gzip and the deflate formats: drops what has not been flushed, and takes later writes as a new stream. */
  reset(): void {
    this.#queue({ kind: 'reset' }, undefined);
  }

  /** `for await` aborts a stream whose output ends before its input, which would fail a pipeline that has done well. */
  override destroy(error?: Error): this {
    const isLoopEnding = error?.name === 'AbortError' && error.cause === undefined && this.readableEnded;
    return isLoopEnding && this.#task?.hasEnded?.() ? this : super.destroy(error);
  }

  /** Destroys the stream, as in node:zlib, and then calls back. */
  close(callback?: () => void): void {
    const closed = checkCallback(callback);
    this.destroy();
    process.nextTick(closed);
  }

  /** @internal */
  override _write(chunk: unknown, encoding: BufferEncoding, callback: Callback): void {
    const command = commandIn(chunk);
    if (command && this.#task?.obey) this.#run(this.#task.obey(command), callback);
    else if (chunk === FLUSH) this.#begin(undefined, 'flush', callback);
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
    if (this.#task) this.#run(stepsOf(this.#task, chunk, boundary), callback);
    else callback(destroyedError());
  }

  #run(steps: Steps, callback: Callback): void {
    this.#driver.run(steps, (failure) => {
      if (!failure && this.#task?.hasEnded?.()) this.push(null);
      callback(failure?.error as Error);
    });
  }

  #queue(command: Command, callback: unknown): void {
    if (this.#task && !this.#task.obey) throw unsupported(`${command.kind}() is for gzip and the deflate formats`);
    queueFlush(this, checkCallback(callback), undefined, chunkFor(command));
  }
}
