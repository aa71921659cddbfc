// lzHuffman aims at small output that still decodes quickly. Its kernels are in kernels/assembly/lz-huffman, and
// docs/format.md specifies its payload.
//
// - Runs of literals, lengths, distances and literals each form a column with its own Huffman code, so the decoder
//   works in flat passes (payload-reader.ts).
// - A code has at most 11 bits, so one table look-up decodes a symbol (code-reader.ts).
// - Each column takes its shortest form (column-writer.ts). One form is a fixed code, which needs no description, so a
//   flushed line stays small.
// - Levels 1 to 6 have quick parses (parse.ts). Levels 7 to 9 use lzRange's priced parse. The two codecs also share
//   their long windows and their distance symbols. The builder of the codes is shared with gzip.
// - Nothing but the window carries over from block to block, so threads can code stretches side by side.
import type { Codec } from '../codec.js';
import { blockDecoder } from './decoder.js';
import { LZ_HUFFMAN, type LzHuffmanSettings } from './definition.js';
import { blockEncoder } from './encoder.js';

export const lzHuffman: Codec<LzHuffmanSettings> = {
  ...LZ_HUFFMAN,
  encoder: { fast: blockEncoder },
  decoder: { fast: blockDecoder },
};
