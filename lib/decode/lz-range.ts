import { blockDecoder } from '../codecs/lz-range/decoder.js';
import { LZ_RANGE } from '../codecs/lz-range/definition.js';
import type { Decoding, LzRangeOptions } from '../core/options.js';
import { type Decoder, decodeEntry, framesOf } from './entry.js';

const entry = decodeEntry<Decoding<LzRangeOptions>>(LZ_RANGE.name, {
  frame: framesOf({ ...LZ_RANGE, decoder: { fast: blockDecoder } }),
});

/** Restores lzRange frames at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = entry.decodeSync;

/** Restores lzRange frames, and is used like `DecompressionStream`. */
export const DecoderStream = entry.DecoderStream;
export type DecoderStream = Decoder;
