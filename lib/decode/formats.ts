// The two kinds of format that a small entry point can read.

import type { BareFormat, Codec, Coder, Purpose } from '../codecs/codec.js';
import { FRAME_SIZE, MAX_WINDOW_SIZE } from '../core/common-options.js';
import { linkResolver } from '../core/link-resolver.js';
import { FrameDecoder } from '../frame/decoder.js';
import { BLOCK_SIZE } from '../support/block-size.js';
import type { OptionReader } from '../support/option-reader.js';
import { readDictionary } from '../support/window-options.js';

const DECODING: Purpose = { direction: 'decode', isHardware: false };

export function framesOf<Settings extends object>(codec: Codec<Settings>): (options: OptionReader) => Coder {
  return (options) => {
    // A decoder accepts its encoder's options unchanged, and takes the parameters from the header.
    codec.readSettings(options, DECODING);
    for (const option of [BLOCK_SIZE, FRAME_SIZE]) options.read(option);
    const maxWindowSize = options.read(MAX_WINDOW_SIZE);
    const supply = { hardware: undefined, values: { dictionary: readDictionary(options, maxWindowSize) } };
    return new FrameDecoder(linkResolver(() => [supply], { codecs: [codec], only: codec, maxWindowSize }));
  };
}

export function bare<Settings>(
  format: BareFormat<Settings>,
  decoderOf: (settings: Settings) => Coder,
): (options: OptionReader) => Coder {
  return (options) => decoderOf(format.readSettings(options, DECODING));
}
