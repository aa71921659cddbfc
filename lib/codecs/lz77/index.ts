import type { PahlSettings } from '../../hardware/pahl/settings.js';
import type { BareFormat, Codec } from '../codec.js';
import type { Sized } from '../lz/settings.js';
import { blockDecoder, rawDecoder } from './decoder.js';
import { LZ77, RAW_LZ77 } from './definition.js';
import { blockEncoder, rawEncoder } from './encoder.js';
import * as circuits from './hardware.js';

const raw: BareFormat<Sized<PahlSettings>> = {
  ...RAW_LZ77,
  encoder: { fast: rawEncoder, hardware: circuits.rawEncoder },
  decoder: { fast: rawDecoder, hardware: circuits.rawDecoder },
};

export const lz77: Codec<PahlSettings> = {
  ...LZ77,
  encoder: { fast: blockEncoder, hardware: circuits.blockEncoder },
  decoder: { fast: blockDecoder, hardware: circuits.blockDecoder },
  bareFormats: [raw],
};
