import { batchLz } from '../codecs/batch-lz.js';
import type { BareFormat, Codec, Direction } from '../codecs/codec.js';
import { columnar } from '../codecs/columnar/encoder.js';
import { DEFLATE_FORMATS } from '../codecs/deflate/index.js';
import { DIALECTS } from '../codecs/dialects/index.js';
import { escapeLz } from '../codecs/escape-lz.js';
import { lzHuffman } from '../codecs/lz-huffman/index.js';
import { lzRange } from '../codecs/lz-range/index.js';
import { lz77 } from '../codecs/lz77.js';
import { lzss } from '../codecs/lzss/index.js';
import { pair } from '../codecs/pair/index.js';
import { range } from '../codecs/range/index.js';
import { includeExtras } from '../frame/extras.js';
import type { Catalog } from './links.js';
import { codingOf } from './plan.js';
import type { Coding } from './session.js';

includeExtras();

/** Every codec. The first is the default of sockets, messages and a chain's links. */
export const CODECS: readonly Codec[] = [lzss, lz77, pair, range, lzRange, batchLz, escapeLz, lzHuffman, columnar];

export const CODEC_NAMES: readonly string[] = CODECS.map((codec) => codec.name);

/** The formats that are not ours, and need no codec. */
const FORMATS: readonly BareFormat[] = [...DIALECTS, ...DEFLATE_FORMATS];

export const CATALOG: Catalog = { codecs: CODECS, formats: FORMATS, preferred: columnar };

/** Each direction with every codec, for the entry points that offer them all. */
export const CODINGS: Readonly<Record<Direction, Coding>> = {
  encode: codingOf('encode', CATALOG),
  decode: codingOf('decode', CATALOG),
};
