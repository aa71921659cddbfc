import { batchLz } from '../codecs/batch-lz.js';
import type { Codec, Direction } from '../codecs/codec.js';
import { columnar } from '../codecs/columnar/encoder.js';
import { escapeLz } from '../codecs/escape-lz.js';
import { lzHuffman } from '../codecs/lz-huffman/index.js';
import { lzRange } from '../codecs/lz-range/index.js';
import { lz77 } from '../codecs/lz77.js';
import { lzss } from '../codecs/lzss/index.js';
import { pair } from '../codecs/pair/index.js';
import { range } from '../codecs/range/index.js';
import { codingOf } from './plan.js';
import type { Coding } from './session.js';

/** Every codec. The first is the default of sockets, messages and a chain's links. */
export const CODECS: readonly Codec[] = [lzss, lz77, pair, range, lzRange, batchLz, escapeLz, lzHuffman, columnar];

export const CODEC_NAMES: readonly string[] = CODECS.map((codec) => codec.name);

/** Each direction with every codec, for the entry points that offer them all. */
export const CODINGS: Readonly<Record<Direction, Coding>> = {
  encode: codingOf('encode', CODECS, columnar),
  decode: codingOf('decode', CODECS, columnar),
};
