// The kernels of latchpack/strings.

export { crc32, SUMMED } from './checksums';
export { PACKED, START, TEXT } from './memory';
export { FOUND_ROWS, findEqualRows, findPrefixRows, spellPackedSymbols } from './pair/spell';
export { applyWideStage, packWideRows, WIDE_INDEX, WIDE_SYMBOLS, WIDE_TABLE, widenBytes } from './pair/wide';
export { STATUS } from './tokens/status';
