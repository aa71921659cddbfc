// The kernels of latchpack/strings.

export { crc32, SUMMED } from './checksums';
export { PACKED, START, TEXT } from './memory';
export { applyWideStage, WIDE_INDEX, WIDE_SYMBOLS, WIDE_TABLE } from './pair/wide';
export { STATUS } from './tokens/status';
