import type { Codec } from '../codec.js';
import { blockDecoder } from './decoder.js';
import { LZ_HUFFMAN, type LzHuffmanSettings } from './definition.js';
import { blockEncoder } from './encoder.js';

export const lzHuffman: Codec<LzHuffmanSettings> = {
  ...LZ_HUFFMAN,
  encoder: { fast: blockEncoder },
  decoder: { fast: blockDecoder },
};
