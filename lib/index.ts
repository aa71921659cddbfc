/// <reference types="node" preserve="true" />
export type { DictionaryOptions } from './analysis/dictionary/train.js';
export type { PairBlock } from './codecs/pair/composed.js';
export type { PairStageDescription } from './codecs/pair/describe.js';
export type { PairStage } from './codecs/pair/stage.js';
export { type TrainOptions, trainPairStages } from './codecs/pair/train.js';
export type { MessageCodec } from './core/messages.js';
export type {
  BatchLzOptions,
  ColumnarOptions,
  DecoderLimits,
  DecoderOptions,
  EncoderOptions,
  EscapeLzOptions,
  LinkOptions,
  Lz77Options,
  LzHuffmanOptions,
  LzRangeOptions,
  LzssOptions,
  MessageOptions,
  PairOptions,
  RangeOptions,
} from './core/options.js';
export type { Stats } from './core/results.js';
export type { CodecStream } from './streams/codec-stream.js';
export * from './streams/factories.js';
export { createMessageCodec, decode, decodeSync, encode, encodeSync } from './streams/one-shot.js';
export {
  createPairDeframer,
  createPairFramer,
  createPairStage,
  createPairUnstage,
  describePairStages,
} from './streams/pair-streams.js';
export { type CompressedSocket, wrapSocket } from './streams/socket.js';
export type { SteppedStream as PairStream } from './streams/stepped-stream.js';
export type { StreamOptions } from './streams/stream-options.js';
export { trainDictionary } from './streams/train-dictionary.js';
export { LatchpackError, type LatchpackErrorCode } from './support/errors.js';
