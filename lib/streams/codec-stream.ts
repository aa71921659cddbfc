import { Buffer } from 'node:buffer';
import { Transform } from 'readable-stream';
import type { Boundary } from '../codecs/codec.js';
import { readerOf, SHELL_OPTIONS } from '../core/plan.js';
import { Session, type SessionSetup } from '../core/session.js';
import type { Stats } from '../core/types.js';
import { WorkBudget } from '../core/work-budget.js';
import { invalidType } from '../support/argument-errors.js';
import { copyPieces, NO_BYTES, toBytes, totalLength } from '../support/bytes.js';
import { unsupported } from '../support/errors.js';
import type { Steps } from '../support/steps.js';

type Callback = (error?: Error | null) => void;

/** The Transform options that pass through. */
export interface StreamOptions {
  highWaterMark?: number | undefined;
  readableHighWaterMark?: number | undefined;
  writableHighWaterMark?: number | undefined;
  /** Aborting it destroys the stream. */
  signal?: AbortSignal | undefined;
  allowHalfOpen?: boolean | undefined;
  autoDestroy?: boolean | undefined;
  emitClose?: boolean | undefined;
  /** How written strings become bytes. */
  defaultEncoding?: BufferEncoding | undefined;
  /** Makes the readable side give strings. */
  encoding?: BufferEncoding | undefined;
}

/** A write, a flush or the end, until its callback is called. */
interface Job {
  steps: Steps | undefined;
  error?: Error;
  readonly callback: Callback;
}

/** A flush queues among the writes as this chunk, which keeps it in order. */
const FLUSH = Buffer.alloc(0);

type Pause = (resume: () => void) => unknown;

/** A Writable says nothing when it empties, unless it had been full. */
const pollDestinations: Pause = (resume) => setTimeout(resume, 5);

/**
 * The Transform behind every encoder and decoder. A written buffer is free again at its callback,
 * and a pushed one is never touched again.
 */
export class CodecStream extends Transform {
  #session: Session | undefined;
  #finalStats: Stats | undefined;
  #job: Job | undefined;
  /** Output of the last step, which waits for the reader to want it. */
  readonly #output: Buffer[];
  readonly #budget = new WorkBudget();
  #readerWantsMore = true;
  /** True while `#work` runs or is scheduled to. */
  #isWorking = false;

  /** @internal */
  constructor(options: unknown, setup: SessionSetup) {
    const reader = readerOf(options);
    const output: Buffer[] = [];
    const session = new Session(reader, setup, {
      write(...pieces) {
        const chunk = Buffer.allocUnsafe(totalLength(pieces));
        copyPieces(pieces, chunk, 0);
        output.push(chunk);
      },
    });
    super(Object.fromEntries(SHELL_OPTIONS.map((name) => [name, reader.values[name]])));
    this.#output = output;
    this.#session = session;
  }

  /** How much has been coded so far. */
  get stats(): Stats {
    return this.#session?.stats ?? (this.#finalStats as Stats);
  }

  /** Input consumed so far, as in node:zlib. */
  get bytesWritten(): number {
    return this.stats.bytesIn;
  }

  /**
   * Delivers all that was written before it, in a form that decodes with no further input. History
   * is kept. A format that cannot do this gives ERR_LATCHPACK_UNSUPPORTED to the callback, and goes on.
   */
  flush(callback: Callback = () => {}): void {
    if (typeof callback !== 'function') throw invalidType('callback', 'a function', callback);
    if (this.#session?.canFlush === false) {
      process.nextTick(callback, unsupported('This format cannot flush; a frame can'));
    } else if (this.writableFinished) {
      process.nextTick(callback);
    } else if (this.writableEnded) {
      // The end delivers everything, and a second end() only waits for it.
      this.end(callback);
    } else {
      this.write(FLUSH, (error) => callback(error ?? undefined));
    }
  }

  /** @internal */
  override _write(chunk: Buffer, _encoding: string, callback: Callback): void {
    this.#begin(toBytes(chunk, 'chunk'), chunk === FLUSH ? 'flush' : 'more', callback);
  }

  /** @internal */
  override _flush(callback: Callback): void {
    this.#begin(NO_BYTES, 'end', callback);
  }

  /** @internal */
  override _read(): void {
    this.#readerWantsMore = true;
    if (!this.#isWorking) this.#work();
  }

  /** As at the end of a stream, the last bytes before an error may be fewer than `size`. */
  override read(size?: number): ReturnType<Transform['read']> {
    if (!this.#job?.error) return super.read(size);
    const isLast = this.#output.length === 0 && size !== undefined && size > this.readableLength;
    const chunk = super.read(isLast ? undefined : size);
    if (!this.#isWorking) this.#workAfter(setImmediate);
    return chunk;
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    const job = this.#job;
    this.#finalStats = this.stats;
    this.#job = this.#session = undefined;
    this.#output.length = 0;
    callback(error);
    job?.callback(error ?? Object.assign(new Error('The stream was destroyed'), { code: 'ERR_STREAM_DESTROYED' }));
  }

  #begin(input: Uint8Array, boundary: Boundary, callback: Callback): void {
    this.#job = { steps: this.#session?.code(input, boundary), callback };
    if (!this.#isWorking) this.#work();
  }

  /** Goes on until there is no job, the reader is full, or it is time to pause. */
  #work(): void {
    let pause: Pause | undefined;
    this.#isWorking = true;
    this.#budget.start();
    for (let job = this.#job; job && !pause; job = this.#job) {
      if (this.#output.length > 0) {
        if (!this.#readerWantsMore) break;
        // A 'data' handler may read, and so ask for more, before push() returns.
        this.#readerWantsMore = false;
        if (this.push(this.#output.shift())) this.#readerWantsMore = true;
      } else if (job.steps) {
        if (this.#budget.isSpent()) pause = setImmediate;
        else this.#step(job, job.steps);
      } else if (job.error && !this.#readerHasAll()) {
        if (this.readableLength > 0) break;
        pause = pollDestinations;
      } else {
        this.#job = undefined;
        job.callback(job.error);
      }
    }
    this.#isWorking = false;
    if (pause) this.#workAfter(pause);
  }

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

  /** An error destroys this stream and a pipeline's others, with whatever good bytes they still hold. */
  #readerHasAll(): boolean {
    const destinations = this._readableState.pipes as { writableLength?: number }[];
    return this.readableLength === 0 && destinations.every((destination) => !destination.writableLength);
  }
}
