export type { PairStage } from './codecs/pair/stage.js';
export { createStringCodec, type StringCodec } from './strings/codec.js';
export { type PackOptions, packStrings } from './strings/pack.js';
export { loadStrings, type PackedStrings } from './strings/packed.js';
export { LatchpackError, type LatchpackErrorCode } from './support/errors.js';
