import type { Option } from './option-reader.js';

/** The frame's limit on a block's plain bytes. */
export const BLOCK_BYTES: number = 65536;

export const BLOCK_SIZE = {
  name: 'blockSize',
  kind: 'integer',
  least: 16,
  greatest: BLOCK_BYTES,
  default: BLOCK_BYTES,
  unit: 'bytes',
} as const satisfies Option;
