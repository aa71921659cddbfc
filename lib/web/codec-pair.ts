// A TransformStream cannot pause within one chunk, so a small input that expands hugely would fill
// the heap. This pair is built from the two halves instead.
import type { Boundary } from '../codecs/codec.js';
import { Driver } from '../core/driver.js';
import type { Stats } from '../core/results.js';
import { type Coding, Session } from '../core/session.js';
import { type BytesLike, concat, NO_BYTES, toBytes } from '../support/bytes.js';
import { wrongFormat } from '../support/errors.js';
import type { OptionReader } from '../support/option-reader.js';
import type { Bytes } from './bytes.js';

const HIGH_WATER_MARK = 65536;

/** Follows the chunks in the writable side's own queue. */
export interface QueueObserver {
  /** As a queuing strategy's `size`, it is the only call that comes at once for a chunk that must wait. */
  readonly size: () => number;
  onTaken(): void;
  /** No more chunks will be taken, because the stream has ended or failed. */
  onClosed(): void;
}

export abstract class CodecPair {
  readonly readable: ReadableStream<Bytes>;
  readonly writable: WritableStream<BytesLike>;
  /** @internal */
  protected readonly session: Session;
  readonly #queue: QueueObserver | undefined;
  readonly #driver = new Driver<Bytes>({ push: (bytes) => this.#push(bytes) });
  #reader!: ReadableStreamDefaultController<Bytes>;
  #writer!: WritableStreamDefaultController;
  /** Set once either side has failed or given up. */
  #failure: { readonly reason: unknown } | undefined;

  /** @internal */
  constructor(options: OptionReader, coding: Coding, queue?: QueueObserver) {
    this.#queue = queue;
    const { output } = this.#driver;
    this.session = new Session(options, { coding }, { write: (...pieces) => output.push(concat(pieces)) });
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
          const written = this.code(chunk, 'more');
          queue?.onTaken();
          return written;
        },
        close: async () => {
          const ended = this.code(NO_BYTES, 'end');
          queue?.onClosed();
          await ended;
          // The reader may have cancelled meanwhile.
          if (this.#failure) throw this.#failure.reason;
          this.#reader.close();
        },
        abort,
      },
      queue,
    );
  }

  /** How much has been coded so far. */
  get stats(): Stats {
    return this.session.stats;
  }

  /** @internal */
  protected async code(chunk: unknown, boundary: Boundary): Promise<void> {
    if (this.#failure) throw this.#failure.reason;
    try {
      await this.#driver.settle(this.session.code(toBytes(chunk, 'chunk'), boundary));
      // The Compression Streams standard asks for this.
      const { extraAt } = this.session.plan.coder;
      if (extraAt !== undefined) throw wrongFormat('Other bytes follow the end of the compressed data', extraAt);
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
    this.#queue?.onClosed();
    this.#wake();
  }

  /** An error empties the readable side's queue, so it waits until the good bytes there have been read. */
  #wake(): void {
    if (!this.#failure) this.#driver.resume();
    else if (this.#reader.desiredSize === HIGH_WATER_MARK) this.#reader.error(this.#failure.reason);
  }
}
