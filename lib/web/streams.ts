import { CODINGS } from '../core/codecs.js';
import { readerOf, STREAM_OPTIONS } from '../core/common-options.js';
import type { DecoderOptions, EncoderOptions, LinkOptions } from '../core/options.js';
import { NO_BYTES } from '../support/bytes.js';
import { cannotFlush } from '../support/errors.js';
import type { OptionReader } from '../support/option-reader.js';
import { CodecPair, type QueueObserver } from './codec-pair.js';

/** As with `CompressionStream`, a format's name may stand for the options. */
type FormatName = 'gzip' | 'deflate' | 'deflate-raw';

/** Holds each flush back until the chunks that were written before it have left the writable side's queue. */
class FlushQueue implements QueueObserver {
  /** For each chunk in that queue, the flushes that were asked for behind it. */
  readonly #behind: (() => void)[][] = [];
  #isClosed = false;

  add(flush: () => void): void {
    const behindLast = this.#isClosed ? undefined : this.#behind.at(-1);
    if (behindLast) behindLast.push(flush);
    else flush();
  }

  readonly size = (): number => {
    this.#behind.push([]);
    return 1;
  };

  onTaken(): void {
    for (const flush of this.#behind.shift() ?? []) flush();
  }

  /** The flushes run, and end as their stream has. `size` also counts writes that came too late and were refused. */
  onClosed(): void {
    this.#isClosed = true;
    while (this.#behind.length > 0) this.onTaken();
  }
}

function webReaderOf(values: unknown): OptionReader {
  const options = readerOf(typeof values === 'string' ? { format: values } : values);
  for (const name of STREAM_OPTIONS)
    options.forbid(name, 'is for Node streams; pipeTo() and pipeThrough() take a signal');
  return options;
}

/** Compresses, and is used like `CompressionStream`. */
export class EncoderStream extends CodecPair {
  readonly #flushes: FlushQueue;

  constructor(options?: FormatName | EncoderOptions | readonly LinkOptions[]) {
    const flushes = new FlushQueue();
    super(webReaderOf(options), CODINGS.encode, flushes);
    this.#flushes = flushes;
  }

  /**
   * Hands the readable side all that was written before it, in a form that decodes with no further input.
   * History is kept. A format that cannot do this rejects with ERR_LATCHPACK_UNSUPPORTED, and goes on.
   */
  flush(): Promise<void> {
    if (!this.session.plan.canFlush) return Promise.reject(cannotFlush());
    return new Promise((resolve) => this.#flushes.add(() => resolve(this.code(NO_BYTES, 'flush'))));
  }
}

/** Restores any frame, or the bare format that the options name, and is used like `DecompressionStream`. */
export class DecoderStream extends CodecPair {
  constructor(options?: FormatName | DecoderOptions | readonly LinkOptions[]) {
    super(webReaderOf(options), CODINGS.decode);
  }
}
