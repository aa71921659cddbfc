import type { Codec } from '../codec.js';
import { blockDecoder } from './decoder.js';
import { LZ_RANGE, type LzRangeSettings } from './definition.js';
import { blockEncoder } from './encoder.js';
import * as circuits from './hardware.js';

export const lzRange: Codec<LzRangeSettings> = {
  ...LZ_RANGE,
  encoder: { fast: blockEncoder, hardware: circuits.blockEncoder },
  decoder: { fast: blockDecoder, hardware: circuits.blockDecoder },
};
