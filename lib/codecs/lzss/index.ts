import type { BareFormat, Codec } from '../codec.js';
import type { Sized } from '../lz/settings.js';
import { blockDecoder, rawDecoder } from './decoder.js';
import { LZSS, RAW_LZSS, type Settings } from './definition.js';
import { blockEncoder, rawEncoder } from './encoder.js';
import * as circuits from './hardware.js';

const raw: BareFormat<Sized<Settings>> = {
  ...RAW_LZSS,
  encoder: { fast: rawEncoder, hardware: circuits.rawEncoder },
  decoder: { fast: rawDecoder, hardware: circuits.rawDecoder },
};

export const lzss: Codec<Settings> = {
  ...LZSS,
  encoder: { fast: blockEncoder, hardware: circuits.blockEncoder },
  decoder: { fast: blockDecoder, hardware: circuits.blockDecoder },
  raw,
};
