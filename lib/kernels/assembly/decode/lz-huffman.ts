// The kernels of latchpack/decode/lzHuffman.

export { readLzHuffmanPayload } from '../lz-huffman/payload-reader';
export { PACKED, START, TEXT } from '../memory';
export { STATUS } from '../tokens/status';
export { xxh64Low } from '../xxh64';
