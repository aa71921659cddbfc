import { tailOf } from '../../support/bytes.js';
import type { Codec, Link } from '../codec.js';
import * as fast from './fast.js';
import * as circuits from './hardware.js';
import { type LzRangeSettings, readSettings, toParameters, USUAL_PARAMETERS, withParameters } from './settings.js';

function linkOf(settings: LzRangeSettings): Link {
  const { lz, hardware } = settings;
  return {
    codec: lzRange,
    parameters: toParameters(settings),
    shared: lz.dictionary && tailOf(lz.dictionary, lz.windowSize),
    windowBytes: lz.windowSize,
    adopt(parameters, usesShared) {
      const recorded = withParameters(settings, parameters, usesShared);
      return recorded && linkOf(recorded);
    },
    blockEncoder: () => (hardware ? circuits.blockEncoder(settings, hardware) : fast.blockEncoder(settings)),
    blockDecoder: () => (hardware ? circuits.blockDecoder(settings, hardware) : fast.blockDecoder(settings)),
  };
}

export const lzRange: Codec = {
  name: 'lzRange',
  id: 5,
  usualParameters: USUAL_PARAMETERS,
  sharedName: 'dictionary',
  bareFormats: [],
  link: (options, context) => linkOf(readSettings(options, context)),
};
