import { blockDecoder, rawDecoder } from '../codecs/lzss/decoder.js';
import { LZSS, RAW_LZSS } from '../codecs/lzss/definition.js';
import type { Decoding, OwnLzssOptions } from '../core/options.js';
import { bare, type Decoder, decodeEntry, framesOf } from './entry.js';

const entry = decodeEntry<Decoding<OwnLzssOptions>>(LZSS.name, {
  frame: framesOf({ ...LZSS, decoder: { fast: blockDecoder } }),
  raw: bare(RAW_LZSS, rawDecoder),
});

/** Restores LZSS frames or raw LZSS at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = entry.decodeSync;

/** Restores LZSS frames or raw LZSS, and is used like `DecompressionStream`. */
export const DecoderStream = entry.DecoderStream;
export type DecoderStream = Decoder;
