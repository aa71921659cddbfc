import { tailOf } from '../../support/bytes.js';
import type { BareFormat, Codec, Link } from '../codec.js';
import { checkingSize } from '../lz/sized-encoder.js';
import * as fast from './fast.js';
import { fromParameters, type LzssSettings, readLzssSettings, toParameters, USUAL_PARAMETERS } from './settings.js';

function linkOf(settings: LzssSettings): Link {
  return {
    codec: lzss,
    parameters: toParameters(settings),
    shared: settings.dictionary && tailOf(settings.dictionary, settings.windowSize),
    windowBytes: settings.windowSize,
    adopt(parameters, usesShared) {
      const recorded = fromParameters(parameters);
      return recorded && linkOf({ ...settings, ...recorded, dictionary: usesShared ? settings.dictionary : undefined });
    },
    blockEncoder: () => fast.blockEncoder(settings),
    blockDecoder: () => fast.blockDecoder(settings),
  };
}

export const lzss: Codec = {
  name: 'lzss',
  id: 1,
  usualParameters: USUAL_PARAMETERS,
  sharedName: 'dictionary',
  bareFormats: ['raw'],
  link: (options): Link => linkOf(readLzssSettings(options)),
  bare(options): BareFormat {
    const settings = readLzssSettings(options);
    const size = options.integer('size', 0, Number.MAX_SAFE_INTEGER);
    return {
      canFlush: false,
      encoder: () => checkingSize(fast.rawEncoder(settings), size),
      decoder: () => fast.rawDecoder(settings, size),
    };
  },
};
