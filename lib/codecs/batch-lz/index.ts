import type { BareFormat, Codec } from '../codec.js';
import { blockDecoder, rawDecoder } from './decoder.js';
import { BATCH_LZ, type BatchSettings, RAW_BATCH_LZ } from './definition.js';
import { blockEncoder, rawEncoder } from './encoder.js';

const raw: BareFormat<BatchSettings> = {
  ...RAW_BATCH_LZ,
  encoder: { fast: rawEncoder },
  decoder: { fast: rawDecoder },
};

export const batchLz: Codec<BatchSettings> = {
  ...BATCH_LZ,
  encoder: { fast: blockEncoder },
  decoder: { fast: blockDecoder },
  bareFormats: [raw],
};
