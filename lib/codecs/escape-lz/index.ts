import type { EscapeSettings } from '../../hardware/escape/settings.js';
import type { BareFormat, Codec } from '../codec.js';
import { blockDecoder, rawDecoder } from './decoder.js';
import { ESCAPE_LZ, RAW_ESCAPE_LZ } from './definition.js';
import { blockEncoder, rawEncoder } from './encoder.js';
import * as circuits from './hardware.js';

const raw: BareFormat<EscapeSettings> = {
  ...RAW_ESCAPE_LZ,
  encoder: { fast: rawEncoder, hardware: circuits.rawEncoder },
  decoder: { fast: rawDecoder, hardware: circuits.rawDecoder },
};

export const escapeLz: Codec<EscapeSettings> = {
  ...ESCAPE_LZ,
  encoder: { fast: blockEncoder, hardware: circuits.blockEncoder },
  decoder: { fast: blockDecoder, hardware: circuits.blockDecoder },
  bareFormats: [raw],
};
