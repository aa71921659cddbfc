import { CODINGS } from '../core/codecs.js';
import type { DecoderOptions, EncoderOptions, LinkOptions } from '../core/options.js';
import { CodecPair } from './codec-pair.js';

/** Compresses, and is used like `CompressionStream`. */
export class EncoderStream extends CodecPair {
  constructor(options?: EncoderOptions | readonly LinkOptions[]) {
    super(options, CODINGS.encode);
  }

  /**
   * Hands the readable side all that was written before it, in a form that decodes with no further input.
   * History is kept. A format that cannot do this rejects with ERR_LATCHPACK_UNSUPPORTED, and goes on.
   */
  flush(): Promise<void> {
    return this.flushInOrder();
  }
}

/** Restores any frame, or the bare format that the options name, and is used like `DecompressionStream`. */
export class DecoderStream extends CodecPair {
  constructor(options?: DecoderOptions | readonly LinkOptions[]) {
    super(options, CODINGS.decode);
  }
}
