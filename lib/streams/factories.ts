import { lzss } from '../codecs/lzss/index.js';
import type { DecoderLimits, DecoderOptions, EncoderOptions, LinkOptions, LzssOptions } from '../core/types.js';
import { CodecStream, type StreamOptions } from './codec-stream.js';

/** Compresses with the `codec` or `chain` that the options name, LZSS by default. */
export function createEncoder(options?: (EncoderOptions & StreamOptions) | readonly LinkOptions[]): CodecStream {
  return new CodecStream(options, { direction: 'encode' });
}

/** Restores any frame, chains included, or the bare format that the options name. */
export function createDecoder(options?: (DecoderOptions & StreamOptions) | readonly LinkOptions[]): CodecStream {
  return new CodecStream(options, { direction: 'decode' });
}

/** Compresses with LZSS. */
export function createLzssEncoder(options?: LzssOptions & StreamOptions): CodecStream {
  return new CodecStream(options, { direction: 'encode', only: lzss });
}

/** Restores what {@link createLzssEncoder} wrote. */
export function createLzssDecoder(options?: LzssOptions & DecoderLimits & StreamOptions): CodecStream {
  return new CodecStream(options, { direction: 'decode', only: lzss });
}
