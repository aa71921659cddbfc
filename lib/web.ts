export type { PairStage } from './codecs/pair/stage.js';
export type { MessageCodec } from './core/messages.js';
export type { DecoderOptions, EncoderOptions, LinkOptions, MessageOptions } from './core/options.js';
export type { Stats } from './core/results.js';
export { LatchpackError, type LatchpackErrorCode } from './support/errors.js';
export { createMessageCodec, decode, decodeSync, encode, encodeSync } from './web/one-shot.js';
export { DecoderStream, EncoderStream } from './web/streams.js';
