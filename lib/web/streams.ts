// A TransformStream cannot pause within one chunk, so a small input that expands hugely would fill
// the heap. These pairs are built from the two halves instead.

import type { Boundary, Direction } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { readerOf, STREAM_OPTIONS } from '../core/common-options.js';
import { drive } from '../core/host.js';
import type { DecoderOptions, EncoderOptions, LinkOptions } from '../core/options.js';
import type { Stats } from '../core/results.js';
import { Session } from '../core/session.js';
import { WorkBudget } from '../core/work-budget.js';
import { type BytesLike, concat, NO_BYTES, toBytes } from '../support/bytes.js';
import { WEB } from './host.js';

type Bytes = Uint8Array<ArrayBuffer>;

const HIGH_WATER_MARK = 65536;

abstract class CodecPair {
  readonly readable: ReadableStream<Bytes>;
  readonly writable: WritableStream<BytesLike>;
  readonly #session: Session;
  readonly #output: Bytes[] = [];
  readonly #budget = new WorkBudget();
  #reader!: ReadableStreamDefaultController<Bytes>;
  #writer!: WritableStreamDefaultController;
  #onPull: (() => void) | undefined;
  /** Set once either side has failed or given up. */
  #failure: { readonly reason: unknown } | undefined;

  /** @internal */
  constructor(values: unknown, direction: Direction) {
    const options = readerOf(values);
    for (const name of STREAM_OPTIONS)
      options.forbid(name, 'is for Node streams; pipeTo() and pipeThrough() take a signal');
    this.#session = new Session(
      options,
      { coding: CODINGS[direction] },
      { write: (...pieces) => this.#output.push(concat(pieces)) },
    );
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
    this.writable = new WritableStream({
      start: (controller) => {
        this.#writer = controller;
        // `abort` below waits for the write in hand, which may be waiting for the reader.
        controller.signal?.addEventListener('abort', () => this.#fail(controller.signal.reason));
      },
      write: (chunk) => this.#code(chunk, 'more'),
      close: () => this.#code(NO_BYTES, 'end').then(() => this.#reader.close()),
      abort: (reason) => this.#fail(reason),
    });
  }

  /** How much has been coded so far. */
  get stats(): Stats {
    return this.#session.stats;
  }

  async #code(chunk: unknown, boundary: Boundary): Promise<void> {
    try {
      await drive(this.#session.code(toBytes(chunk, 'chunk'), boundary), {
        host: WEB,
        budget: this.#budget,
        output: this.#output,
        deliver: (bytes) => this.#deliver(bytes),
        isCancelled: () => this.#failure !== undefined,
      });
    } catch (error) {
      this.#fail(error);
    }
    if (this.#failure) throw this.#failure.reason;
  }

  async #deliver(bytes: Bytes): Promise<void> {
    while (!this.#failure && (this.#reader.desiredSize ?? 1) <= 0) {
      await new Promise<void>((resolve) => {
        this.#onPull = resolve;
      });
    }
    if (!this.#failure) this.#reader.enqueue(bytes);
  }

  #fail(reason: unknown): void {
    this.#failure ??= { reason };
    this.#wake();
  }

  /** An error empties the queue, so it waits until the good bytes in it have been read. */
  #wake(): void {
    this.#onPull?.();
    if (this.#failure && this.#reader.desiredSize === HIGH_WATER_MARK) this.#reader.error(this.#failure.reason);
  }
}

/** Compresses, and is used like `CompressionStream`. */
export class EncoderStream extends CodecPair {
  constructor(options?: EncoderOptions | readonly LinkOptions[]) {
    super(options, 'encode');
  }
}

/** Restores any frame, or the bare format that the options name, and is used like `DecompressionStream`. */
export class DecoderStream extends CodecPair {
  constructor(options?: DecoderOptions | readonly LinkOptions[]) {
    super(options, 'decode');
  }
}
