// The kernels of latchpack/decode/columnar.

export { COLUMNAR_BLOCK, COLUMNAR_BODY, reserveColumnar } from '../columnar/format';
export { readRecords, readTable } from '../columnar/segment-reader';
export * from './lz-huffman';
