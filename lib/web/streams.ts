import { CODINGS } from '../core/codecs.js';
import { readerOf, STREAM_OPTIONS } from '../core/common-options.js';
import type { DecoderOptions, EncoderOptions, LinkOptions } from '../core/options.js';
import { NO_BYTES } from '../support/bytes.js';
import { cannotFlush } from '../support/errors.js';
import type { OptionReader } from '../support/option-reader.js';
import { CodecPair } from './codec-pair.js';
import { FlushQueue } from './flush-queue.js';

function webReaderOf(values: unknown): OptionReader {
  const options = readerOf(values);
  for (const name of STREAM_OPTIONS)
    options.forbid(name, 'is for Node streams; pipeTo() and pipeThrough() take a signal');
  return options;
}

/** Compresses, and is used like `CompressionStream`. */
export class EncoderStream extends CodecPair {
  readonly #flushes: FlushQueue;

  constructor(options?: EncoderOptions | readonly LinkOptions[]) {
    const flushes = new FlushQueue();
    super(webReaderOf(options), CODINGS.encode, flushes);
    this.#flushes = flushes;
  }

  /**
   * Hands the readable side all that was written before it, in a form that decodes with no further input.
   * History is kept. A format that cannot do this rejects with ERR_LATCHPACK_UNSUPPORTED, and goes on.
   */
  flush(): Promise<void> {
    if (!this.session.canFlush) return Promise.reject(cannotFlush());
    return new Promise((resolve) => this.#flushes.add(() => resolve(this.code(NO_BYTES, 'flush'))));
  }
}

/** Restores any frame, or the bare format that the options name, and is used like `DecompressionStream`. */
export class DecoderStream extends CodecPair {
  constructor(options?: DecoderOptions | readonly LinkOptions[]) {
    super(webReaderOf(options), CODINGS.decode);
  }
}
