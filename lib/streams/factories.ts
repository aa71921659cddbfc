import { batchLz } from '../codecs/batch-lz.js';
import { columnar } from '../codecs/columnar/encoder.js';
import { escapeLz } from '../codecs/escape-lz.js';
import { lzHuffman } from '../codecs/lz-huffman/index.js';
import { lzRange } from '../codecs/lz-range/index.js';
import { lz77 } from '../codecs/lz77.js';
import { lzss } from '../codecs/lzss/index.js';
import { pair } from '../codecs/pair/index.js';
import { range } from '../codecs/range/index.js';
import { CODINGS } from '../core/codecs.js';
import type {
  BatchLzOptions,
  ColumnarOptions,
  DecoderOptions,
  Decoding,
  EncoderOptions,
  EscapeLzOptions,
  LinkOptions,
  Lz77Options,
  LzHuffmanOptions,
  LzRangeOptions,
  LzssOptions,
  PairOptions,
  RangeOptions,
} from '../core/options.js';
import { CodecStream } from './codec-stream.js';
import type { StreamOptions } from './stream-options.js';

/** Compresses with the `codec` or `chain` that the options name, columnar by default. */
export function createEncoder(options?: (EncoderOptions & StreamOptions) | readonly LinkOptions[]): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode });
}

/** Restores any frame, chains included, or the bare format that the options name. */
export function createDecoder(options?: (DecoderOptions & StreamOptions) | readonly LinkOptions[]): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode });
}

/** Compresses tables, logs and samples by their columns, and anything else as lzHuffman does. */
export function createColumnarEncoder(options?: ColumnarOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: columnar });
}

/** Restores what {@link createColumnarEncoder} wrote. */
export function createColumnarDecoder(options?: Decoding<ColumnarOptions> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: columnar });
}

/** Compresses with LZSS. */
export function createLzssEncoder(options?: LzssOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: lzss });
}

/** Restores what {@link createLzssEncoder} wrote. */
export function createLzssDecoder(options?: Decoding<LzssOptions> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: lzss });
}

/** Compresses with LZ77, in its classic triples. */
export function createLz77Encoder(options?: Lz77Options & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: lz77 });
}

/** Restores what {@link createLz77Encoder} wrote. */
export function createLz77Decoder(options?: Decoding<Lz77Options> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: lz77 });
}

/** Compresses with stages of pair tables, which it trains unless they are given. */
export function createPairEncoder(options?: PairOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: pair });
}

/** Restores what {@link createPairEncoder} wrote. */
export function createPairDecoder(options?: Decoding<PairOptions> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: pair });
}

/** Compresses with the adaptive range coder. */
export function createRangeEncoder(options?: RangeOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: range });
}

/** Restores what {@link createRangeEncoder} wrote. */
export function createRangeDecoder(options?: Decoding<RangeOptions> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: range });
}

/** Compresses with LZ and then range coding, for small output at some cost in speed. */
export function createLzRangeEncoder(options?: LzRangeOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: lzRange });
}

/** Restores what {@link createLzRangeEncoder} wrote. */
export function createLzRangeDecoder(options?: Decoding<LzRangeOptions> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: lzRange });
}

/** Compresses with LZ and then Huffman codes: small output that is quick both ways. */
export function createLzHuffmanEncoder(options?: LzHuffmanOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: lzHuffman });
}

/** Restores what {@link createLzHuffmanEncoder} wrote. */
export function createLzHuffmanDecoder(options?: Decoding<LzHuffmanOptions> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: lzHuffman });
}

/** Compresses with the LZ whose match table is built a block at a time. */
export function createBatchLzEncoder(options?: BatchLzOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: batchLz });
}

/** Restores what {@link createBatchLzEncoder} wrote. */
export function createBatchLzDecoder(options?: Decoding<BatchLzOptions> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: batchLz });
}

/** Compresses with escape-coded LZ. */
export function createEscapeLzEncoder(options?: EscapeLzOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.encode, only: escapeLz });
}

/** Restores what {@link createEscapeLzEncoder} wrote. */
export function createEscapeLzDecoder(options?: Decoding<EscapeLzOptions> & StreamOptions): CodecStream {
  return new CodecStream(options, { coding: CODINGS.decode, only: escapeLz });
}
