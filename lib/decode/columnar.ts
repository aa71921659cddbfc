import { blockDecoder, COLUMNAR } from '../codecs/columnar/decoder.js';
import type { ColumnarOptions, Decoding } from '../core/options.js';
import { type Decoder, decodeEntry, framesOf } from './entry.js';

const entry = decodeEntry<Decoding<ColumnarOptions>>(COLUMNAR.name, {
  frame: framesOf({ ...COLUMNAR, decoder: { fast: blockDecoder } }),
});

/** Restores columnar frames at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = entry.decodeSync;

/** Restores columnar frames, and is used like `DecompressionStream`. */
export const DecoderStream = entry.DecoderStream;
export type DecoderStream = Decoder;
