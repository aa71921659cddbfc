import { blockDecoder, COLUMNAR } from '../codecs/columnar/decoder.js';
import type { ColumnarOptions, DecoderLimits } from '../core/options.js';
import { type Decoder, decodeEntry, framesOf } from './entry.js';

const entry = decodeEntry<ColumnarOptions & DecoderLimits>(COLUMNAR.name, {
  frame: framesOf({ ...COLUMNAR, decoder: { fast: blockDecoder } }),
});

/** Restores columnar frames at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = entry.decodeSync;

/** Restores columnar frames, and is used like `DecompressionStream`. */
export const DecoderStream = entry.DecoderStream;
export type DecoderStream = Decoder;
