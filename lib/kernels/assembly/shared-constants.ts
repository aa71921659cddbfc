// The constants that the host spells out too, so that it need not load the kernels to know them.
// They are exported so that a test can check that both sides agree.

export { SECTION_BYTES } from './columnar/format';
export { MAX_LENGTH as DEFLATE_MAX_LENGTH, WINDOW_BYTES as DEFLATE_WINDOW_BYTES } from './deflate/alphabet';
export { FAR_HISTORY_BYTES, FAR_UNIT_BYTES, FAR_UNITS } from './far';
export { HAS_SKIPPED, STAYS_SPARSE } from './lz-huffman/parse';
export { COLUMN_COUNT } from './lz-range/columns';
export { MAX_HISTORY, MAX_SEGMENT } from './memory';
export { MAX_LANES } from './range/lanes';
export { BAD_DISTANCE, BAD_LENGTH, OVERRUN } from './tokens/status';
