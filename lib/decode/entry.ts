// Makes the two exports of a `latchpack/decode/*` entry point. It plans for one codec and the fast engine,
// which takes far less code than core/plan.ts does.
import type { Coder } from '../codecs/codec.js';
import { CHECKSUM } from '../core/common-options.js';
import { syncCall } from '../core/one-shot.js';
import type { Stats, SyncCall } from '../core/results.js';
import type { Coding } from '../core/session.js';
import { kernels } from '../kernels/instance.js';
import type { BytesLike } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import { allocate, type Bytes } from '../web/bytes.js';
import { CodecPair } from '../web/codec-pair.js';

/** It is used like `DecompressionStream`. */
export interface Decoder {
  readonly readable: ReadableStream<Bytes>;
  readonly writable: WritableStream<BytesLike>;
  /** How much has been decoded so far. */
  readonly stats: Stats;
}

interface DecodeEntry<Options> {
  readonly decodeSync: SyncCall<Options, Bytes>;
  readonly DecoderStream: new (options?: Options) => Decoder;
}

/** For each value of `format`, what reads its options and makes its decoder. The first is the default. */
type Formats = Readonly<Record<string, (options: OptionReader) => Coder>>;

export function decodeEntry<Options>(codecName: string, formats: Formats): DecodeEntry<Options> {
  const formatNames = Object.keys(formats);
  const coding: Coding = {
    direction: 'decode',
    plan(options) {
      options.oneOf('codec', [codecName]);
      options.oneOf('engine', ['fast']);
      options.read(CHECKSUM);
      options.take('threads');
      options.take('flushInterval');
      const coder = formats[options.oneOf('format', formatNames) ?? formatNames[0]](options);
      options.refuseUnasked('this decoder');
      return { coder, canFlush: true };
    },
  };
  return {
    decodeSync: syncCall(allocate, { coding }),
    DecoderStream: class DecoderStream extends CodecPair {
      constructor(options?: Options) {
        super(options, coding);
        // This gives a host that compiles only at start-up a way to do so.
        kernels();
      }
    },
  };
}
