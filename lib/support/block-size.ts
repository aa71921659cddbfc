import type { Option } from './option-reader.js';

/** The usual limit on a block's plain bytes. */
export const BLOCK_BYTES: number = 65536;
/** The limit in a frame whose header allows long blocks. */
export const LONG_BLOCK_BYTES: number = 2 ** 20;

export const BLOCK_SIZE = {
  name: 'blockSize',
  kind: 'integer',
  least: 16,
  greatest: BLOCK_BYTES,
  default: BLOCK_BYTES,
  unit: 'bytes',
} as const satisfies Option;

/** The same option for a frame, where its codecs set the default and may lower the limit. */
export const FRAME_BLOCK_SIZE = {
  name: BLOCK_SIZE.name,
  kind: 'integer',
  least: BLOCK_SIZE.least,
  greatest: LONG_BLOCK_BYTES,
  unit: 'bytes',
} as const satisfies Option;
