export type { DecoderOptions, EncoderOptions, LinkOptions, LzssOptions, Stats } from './core/types.js';
export type { CodecStream } from './streams/codec-stream.js';
export { createDecoder, createEncoder, createLzssDecoder, createLzssEncoder } from './streams/factories.js';
export { decode, decodeSync, encode, encodeSync } from './streams/one-shot.js';
export { LatchpackError, type LatchpackErrorCode } from './support/errors.js';
