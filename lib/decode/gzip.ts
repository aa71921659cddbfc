import { decoderOf } from '../codecs/deflate/decoder.js';
import { formatOf } from '../codecs/deflate/definition.js';
import { WRAPPERS } from '../codecs/deflate/wrapper.js';
import type { Decoding, DeflateOptions } from '../core/options.js';
import { bare, type Decoder, decodeEntry } from './entry.js';

const formats = WRAPPERS.map((wrapper) => [
  wrapper.name,
  bare(formatOf(wrapper), (settings) => decoderOf(wrapper, settings)),
]);

const entry = decodeEntry<Decoding<DeflateOptions>>('lzss', Object.fromEntries(formats));

/** Restores gzip, or either deflate format, at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = entry.decodeSync;

/** Restores gzip, or either deflate format, and is used like `DecompressionStream`. */
export const DecoderStream = entry.DecoderStream;
export type DecoderStream = Decoder;
