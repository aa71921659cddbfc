import { blockDecoder } from '../codecs/lz-huffman/decoder.js';
import { LZ_HUFFMAN } from '../codecs/lz-huffman/definition.js';
import type { Decoding, LzHuffmanOptions } from '../core/options.js';
import { type Decoder, decodeEntry, framesOf } from './entry.js';

const entry = decodeEntry<Decoding<LzHuffmanOptions>>(LZ_HUFFMAN.name, {
  frame: framesOf({ ...LZ_HUFFMAN, decoder: { fast: blockDecoder } }),
});

/** Restores lzHuffman frames at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = entry.decodeSync;

/** Restores lzHuffman frames, and is used like `DecompressionStream`. */
export const DecoderStream = entry.DecoderStream;
export type DecoderStream = Decoder;
