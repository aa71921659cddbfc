// A TransformStream cannot pause within one chunk, so a small input that expands hugely would fill
// the heap. This pair is built from the two halves instead.
import type { Boundary } from '../codecs/codec.js';
import { readerOf, STREAM_OPTIONS } from '../core/common-options.js';
import { Driver } from '../core/driver.js';
import type { Stats } from '../core/results.js';
import { type Coding, Session } from '../core/session.js';
import { type BytesLike, concat, NO_BYTES, toBytes } from '../support/bytes.js';
import { cannotFlush } from '../support/errors.js';
import type { Bytes } from './bytes.js';

const HIGH_WATER_MARK = 65536;

export abstract class CodecPair {
  readonly readable: ReadableStream<Bytes>;
  readonly writable: WritableStream<BytesLike>;
  readonly #session: Session;
  readonly #driver = new Driver<Bytes>({ push: (bytes) => this.#push(bytes) });
  #reader!: ReadableStreamDefaultController<Bytes>;
  #writer!: WritableStreamDefaultController;
  /** Set once either side has failed or given up. */
  #failure: { readonly reason: unknown } | undefined;
  #hasEnded = false;
  /** For each chunk in the writable side's own queue, the flushes that were asked for behind it. */
  readonly #flushesBehind: (() => void)[][] = [];

  /** @internal */
  constructor(values: unknown, coding: Coding) {
    const options = readerOf(values);
    for (const name of STREAM_OPTIONS)
      options.forbid(name, 'is for Node streams; pipeTo() and pipeThrough() take a signal');
    const { output } = this.#driver;
    this.#session = new Session(options, { coding }, { write: (...pieces) => output.push(concat(pieces)) });
    this.readable = new ReadableStream<Bytes>(
      {
        start: (controller) => {
          this.#reader = controller;
        },
        pull: () => this.#wake(),
        cancel: (reason) => {
          this.#writer.error(reason);
          this.#fail(reason);
        },
      },
      { highWaterMark: HIGH_WATER_MARK, size: (bytes) => bytes.length },
    );
    const abort = (reason: unknown): void => {
      this.#reader.error(reason);
      this.#fail(reason);
    };
    this.writable = new WritableStream(
      {
        start: (controller) => {
          this.#writer = controller;
          // `abort` below waits for the write in hand, which may be waiting for the reader.
          controller.signal?.addEventListener('abort', () => abort(controller.signal.reason));
        },
        write: (chunk) => {
          const written = this.#code(chunk, 'more');
          for (const flush of this.#flushesBehind.shift() ?? []) flush();
          return written;
        },
        close: () => this.#code(NO_BYTES, 'end').then(() => this.#reader.close()),
        abort,
      },
      // This is the only call that comes at once for a chunk that must queue.
      {
        size: () => {
          this.#flushesBehind.push([]);
          return 1;
        },
      },
    );
  }

  /** How much has been coded so far. */
  get stats(): Stats {
    return this.#session.stats;
  }

  /** @internal */
  protected flushInOrder(): Promise<void> {
    if (!this.#session.canFlush) return Promise.reject(cannotFlush());
    return new Promise((resolve) => {
      const flush = (): void => resolve(this.#code(NO_BYTES, 'flush'));
      const behindLast = this.#failure ? undefined : this.#flushesBehind.at(-1);
      if (behindLast) behindLast.push(flush);
      else flush();
    });
  }

  async #code(chunk: unknown, boundary: Boundary): Promise<void> {
    if (this.#failure) throw this.#failure.reason;
    try {
      // A flush after the end has nothing left to do but wait for it.
      const steps = this.#hasEnded ? (function* () {})() : this.#session.code(toBytes(chunk, 'chunk'), boundary);
      this.#hasEnded ||= boundary === 'end';
      await this.#driver.settle(steps);
    } catch (error) {
      this.#fail(error);
      throw error;
    }
  }

  #push(bytes: Bytes): boolean {
    this.#reader.enqueue(bytes);
    return (this.#reader.desiredSize ?? 0) > 0;
  }

  #fail(reason: unknown): void {
    if (this.#failure) return;
    this.#failure = { reason };
    this.#driver.cancel(reason);
    for (const flush of this.#flushesBehind.splice(0).flat()) flush();
    this.#wake();
  }

  /** An error empties the readable side's queue, so it waits until the good bytes there have been read. */
  #wake(): void {
    if (!this.#failure) this.#driver.resume();
    else if (this.#reader.desiredSize === HIGH_WATER_MARK) this.#reader.error(this.#failure.reason);
  }
}
