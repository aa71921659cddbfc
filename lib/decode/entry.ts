// Makes the two exports of a `latchpack/decode/*` entry point. It plans for one codec and the fast engine,
// which takes far less code than core/plan.ts does.
import type { BareFormat, Codec, Coder, Purpose } from '../codecs/codec.js';
import { CHECKSUM, FRAME_SIZE, MAX_WINDOW_SIZE, PARTIAL, readerOf } from '../core/common-options.js';
import { linkResolver } from '../core/link-resolver.js';
import { syncCall } from '../core/one-shot.js';
import type { Stats, SyncCall } from '../core/results.js';
import type { Coding } from '../core/session.js';
import { FrameDecoder } from '../frame/decoder.js';
import { kernels } from '../kernels/instance.js';
import { FRAME_BLOCK_SIZE } from '../support/block-size.js';
import type { BytesLike } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import { readDictionary } from '../support/window-options.js';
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
  readonly DecoderStream: new (options?: Options | string) => Decoder;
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
      constructor(options?: Options | string) {
        super(readerOf(typeof options === 'string' ? { format: options } : options), coding);
        // This gives a host that compiles only at start-up a way to do so.
        kernels();
      }
    },
  };
}

// The two kinds of format that a small entry point can read.

const DECODING: Purpose = { direction: 'decode', isHardware: false };

export function framesOf<Settings extends object>(codec: Codec<Settings>): (options: OptionReader) => Coder {
  return (options) => {
    // A decoder accepts its encoder's options unchanged, and takes the parameters from the header.
    codec.readSettings(options, DECODING);
    options.read(FRAME_SIZE);
    const maxWindowSize = options.read(MAX_WINDOW_SIZE);
    const supply = { hardware: undefined, values: { dictionary: readDictionary(options, maxWindowSize) } };
    const resolve = linkResolver(() => [supply], { codecs: [codec], only: codec, maxWindowSize });
    return new FrameDecoder(resolve, { blockSize: options.read(FRAME_BLOCK_SIZE), isPartial: options.read(PARTIAL) });
  };
}

export function bare<Settings>(
  format: BareFormat<Settings>,
  decoderOf: (settings: Settings) => Coder,
): (options: OptionReader) => Coder {
  return (options) => decoderOf(format.readSettings(options, DECODING));
}
