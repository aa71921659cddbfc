// The Writable around an Appender. Its work runs in slices like any stream's, but all of it can be finished at once,
// for flushSync() and when the process exits.
import type { PathLike } from 'node:fs';
import { Writable } from 'node:stream';
import { Trace, type TraceOpener } from '../codecs/circuit-monitor.js';
import { CODINGS } from '../core/codecs.js';
import { FLUSH_INTERVAL, readerOf } from '../core/common-options.js';
import { Driver } from '../core/driver.js';
import type { EncoderOptions, LinkOptions, TraceDestination } from '../core/options.js';
import type { Stats } from '../core/results.js';
import type { Plan } from '../core/session.js';
import {
  type Callback,
  checkCallback,
  destroyedError,
  FLUSH,
  type FlushCallback,
  queueFlush,
} from '../streams/callbacks.js';
import { FlushTimer } from '../streams/flush-timer.js';
import { passedThrough, type StreamOptions } from '../streams/stream-options.js';
import { TraceWriter } from '../streams/trace-writer.js';
import { invalidType } from '../support/argument-errors.js';
import { toBytes } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import { guarding, runToEnd, type Steps } from '../support/steps.js';
import { Appender } from './appender.js';

/** Options of {@link createAppendStream}. Here `flushInterval` defaults to 0, and `frameSize` suits the window. */
export type AppendOptions = EncoderOptions &
  StreamOptions & {
    format?: 'frame' | undefined;
    /** The permissions of a file that has to be created, as in `fs.createWriteStream`. Default `0o666`. */
    mode?: number | undefined;
  };

/** An old frame may have had any layout, and only the fast engine need read it. */
const NOT_FOR_DECODING = { blockSize: undefined, engine: undefined, trace: undefined, traceWindow: undefined };

interface Job {
  readonly steps: Steps;
  readonly callback: Callback;
}

/** An appender outlives its stream, and so must not keep it alive. */
interface Owner {
  stream?: WeakRef<AppendStream>;
}

/** What must be finished when the process exits. A stream that its user has dropped is finished when it is collected. */
const unclosed = new Map<Appender, Owner>();
const collected = new FinalizationRegistry(closeDropped);
let isExiting = false;

/** For a failure that no listener can hear. Throwing it would rob other streams of their last turn. */
function reportingFailure(action: () => void): void {
  try {
    action();
  } catch (error) {
    console.error(error);
    process.exitCode ||= 1;
  }
}

function closeDropped(appender: Appender): void {
  if (appender.isOpen) reportingFailure(() => runToEnd(appender.finish()));
  forget(appender);
}

function forget(appender: Appender): void {
  unclosed.delete(appender);
  if (unclosed.size === 0) process.off('exit', finishAll);
  appender.close();
}

function finishAll(): void {
  isExiting = true;
  for (const [appender, owner] of unclosed) {
    const stream = owner.stream?.deref();
    if (stream) stream.finishForExit();
    else closeDropped(appender);
  }
}

function requirePath(path: unknown): void {
  if (typeof path !== 'string' && !(path instanceof Uint8Array) && !(path instanceof URL))
    throw invalidType('path', 'a string, Buffer or URL', path);
}

function planOf(options: OptionReader, owner: Owner): { plan: Plan; traces: TraceWriter } {
  const traces = new TraceWriter((error) => owner.stream?.deref()?.destroy(error));
  const openTrace: TraceOpener = (destination, name) => new Trace(traces.open(destination as TraceDestination, name));
  return { plan: CODINGS.encode.plan(options, { coding: CODINGS.encode, isFile: true, openTrace }), traces };
}

/** Compresses what is written to it onto the end of a file. */
export class AppendStream extends Writable {
  readonly #appender: Appender;
  readonly #traces: TraceWriter;
  /** Undefined if no write may wait. */
  readonly #timer: FlushTimer | undefined;
  readonly #isAllOrNothing: boolean;
  readonly #driver = new Driver<never>();
  readonly #jobs: Job[] = [];
  /** Each `reopen` queues among the writes as an empty chunk of its own. */
  readonly #reopenings = new Map<Uint8Array, PathLike | undefined>();
  #isGathering = false;
  /** After this, nothing more is added to the file. */
  #failure: Error | undefined;

  /**
   * With `isAllOrNothing`, a stream that does not reach its end takes back what it has added.
   * @internal
   */
  constructor(path: PathLike, values: unknown, isAllOrNothing = false) {
    requirePath(path);
    const options = readerOf(values);
    options.oneOf('format', ['frame']);
    options.boolean('info');
    const mode = options.integer('mode', 0, 2 ** 32 - 1);
    const flushInterval = options.read(FLUSH_INTERVAL) ?? 0;
    const owner: Owner = {};
    const { plan, traces } = planOf(options, owner);
    super(passedThrough(options));
    owner.stream = new WeakRef(this);
    const decoding = { ...options.values, ...NOT_FOR_DECODING, mode: undefined };
    this.#appender = new Appender({ path, mode, decoding }, plan);
    this.#traces = traces;
    this.#isAllOrNothing = isAllOrNothing;
    if (flushInterval > 0) {
      const flush = (): void => this.#run(this.#storing(), (error) => error && this.destroy(error));
      this.#timer = new FlushTimer({ writableEnded: false, flush, once: this.once.bind(this) }, flushInterval);
    }
    if (this.destroyed) return;
    // Another listener may end the process before the later ones have run.
    if (unclosed.size === 0) process.prependListener('exit', finishAll);
    unclosed.set(this.#appender, owner);
    collected.register(this, this.#appender);
    this.#run(this.#opening(), (error) => error && this.destroy(error));
  }

  /** How much this stream has taken, and how much it has added to the file. */
  get stats(): Stats {
    return this.#appender.stats;
  }

  /** @internal */
  get foundCut(): boolean {
    return this.#appender.foundCut;
  }

  /** Calls back once all that was written before it is in the file, and the file is synced. */
  flush(callback?: FlushCallback): void {
    queueFlush(this, checkCallback(callback));
  }

  /** Like `flush`, but it blocks until that is done, and throws what went wrong. */
  flushSync(): void {
    // A stream that is on its way out may hold the lock, and could not give it up while this one blocks.
    for (const { stream } of unclosed.values()) {
      const other = stream?.deref();
      if (other && other !== this && this.stats.bytesOut === 0) other.#leaveIfEnding();
    }
    if (!this.writableEnded && !this.destroyed) this.write(FLUSH);
    this.#finishJobs();
    if (this.#failure) throw this.#failure;
    if (this.destroyed && !this.writableFinished) throw destroyedError();
  }

  /** Finishes the file after the writes so far, and goes on in the one that has its name now, or in `path`. */
  reopen(path?: PathLike): void {
    if (path !== undefined) requirePath(path);
    // A rotation's signal can come while the program shuts down.
    if (this.writableEnded || this.destroyed) return;
    const chunk = Buffer.alloc(0);
    this.#reopenings.set(chunk, path);
    this.write(chunk);
  }

  /** @internal */
  override write(chunk: unknown, ...rest: unknown[]): boolean {
    // The writes of one tick share a block.
    if (!this.#isGathering && !isExiting) {
      this.#isGathering = true;
      this.cork();
      process.nextTick(() => this.#stopGathering());
    }
    return super.write(chunk, ...(rest as []));
  }

  /** @internal */
  finishForExit(): void {
    this.#finishJobs();
    if (this.#appender.isOpen) this.#run(this.#closing(true), () => {});
  }

  /** @internal */
  override _writev(writes: readonly { chunk: Uint8Array }[], callback: Callback): void {
    this.#run(this.#writing(writes), callback);
  }

  /** @internal */
  override _final(callback: Callback): void {
    this.#run(this.#ending(), callback);
  }

  /** @internal */
  override _destroy(error: Error | null, callback: Callback): void {
    // A signal that is already aborted destroys the stream before its fields exist.
    if (!(#jobs in (this as object))) callback(error);
    else this.#run(this.#closing(!error), (failure) => callback(error ?? failure), true);
  }

  #leaveIfEnding(): void {
    if (!this.writableEnded && !this.destroyed) return;
    this.#finishJobs();
    if (!this.destroyed) this.#run(this.#ending(), () => {});
    this.#finishJobs();
  }

  #stopGathering(): void {
    if (!this.#isGathering) return;
    this.#isGathering = false;
    this.uncork();
  }

  *#opening(): Steps {
    yield (resume) => process.nextTick(resume);
    if (!this.destroyed) yield* this.#appender.open();
  }

  *#writing(writes: readonly { chunk: Uint8Array }[]): Steps {
    const appender = this.#appender;
    // A listener for 'exit' may write after the file was finished.
    yield* appender.resume();
    this.#timer?.note('more');
    let isFlushed = false;
    for (const { chunk } of writes) {
      if (chunk === FLUSH) {
        isFlushed = true;
      } else if (chunk.length === 0 && this.#reopenings.has(chunk)) {
        yield* this.#ending();
        yield* appender.open(this.#reopenings.get(chunk));
        this.#reopenings.delete(chunk);
      } else {
        const bytes = toBytes(chunk, 'chunk');
        yield* guarding(bytes, appender.add(bytes));
      }
    }
    if (isFlushed || !this.#timer) yield* this.#storing();
    if (isFlushed) yield* appender.sync();
    if (isExiting) yield* this.#closing(true);
  }

  *#storing(): Steps {
    this.#timer?.note('flush');
    if (this.#appender.isOpen) yield* this.#appender.store();
  }

  *#ending(): Steps {
    if (!this.#appender.isOpen) return;
    yield* this.#appender.finish();
    yield* this.#appender.sync();
    this.#appender.close();
  }

  /** The writes that have called back are always kept. A frame that is left open tells readers that more was due. */
  *#closing(endsFrame: boolean): Steps {
    const appender = this.#appender;
    try {
      if (this.#isAllOrNothing) appender.rollBack();
      else if (appender.isOpen && !this.#failure) yield* endsFrame ? appender.finish() : appender.store();
    } finally {
      if (isExiting) appender.suspend();
      else forget(appender);
    }
  }

  #run(steps: Steps, callback: Callback, runsAfterFailure = false): void {
    const job: Job = { steps: this.#catching(steps, runsAfterFailure), callback };
    this.#jobs.push(job);
    if (isExiting) this.#finishJobs();
    else this.#driver.run(job.steps, () => this.#report(job));
  }

  *#catching(steps: Steps, runsAfterFailure: boolean): Steps {
    try {
      if (!this.#failure || runsAfterFailure) yield* this.#traces.pacing(steps);
    } catch (error) {
      if (this.#failure) return;
      this.#failure = error as Error;
      // The base class would emit it in a later tick, and there is none.
      if (isExiting) reportingFailure(() => this.emit('error', error));
    }
  }

  /** The driver comes to each job too, even if it was finished in the meantime. */
  #report(job: Job): void {
    if (this.#jobs[0] !== job) return;
    this.#jobs.shift();
    job.callback(this.#failure);
  }

  /** Each write that calls back lets the base class hand over those that wait behind it. */
  #finishJobs(): void {
    this.#isGathering = false;
    while (this.writableCorked > 0) this.uncork();
    for (let job = this.#jobs[0]; job; job = this.#jobs[0]) {
      runToEnd(job.steps);
      this.#report(job);
    }
  }
}

/**
 * Opens or creates a file of frames, locks it, closes a last frame that a crash has torn, and continues its stream.
 * A file that is not ours, or has a damaged header or block head, gives an `'error'` and is left as it is.
 */
export function createAppendStream(path: PathLike, options?: AppendOptions | readonly LinkOptions[]): AppendStream {
  return new AppendStream(path, options);
}
