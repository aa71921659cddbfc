// The kernels of latchpack/decode/lzRange.

export { setMatchRules } from '../lz/rules';
export { readLzRangePayload } from '../lz-range/payload-reader';
export { PACKED, START, TEXT } from '../memory';
export { MODEL_BYTES, MODELS, resetModels } from '../range/model';
export { STATUS } from '../tokens/status';
export { xxh64Low } from '../xxh64';
