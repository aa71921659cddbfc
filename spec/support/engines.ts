import { expect } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { onHardware } from './arbitraries.js';
import { noise, prose } from './samples.js';

const SIZES = { windowSize: 32, lookahead: 600 };

/** One of each circuit, at sizes that simulate long input quickly. */
export const SMALL_CIRCUITS = [
  SIZES,
  { codec: 'lz77', windowSize: 256 },
  { codec: 'pair' },
  { codec: 'range', lanes: 16 },
  { codec: 'escapeLz', windowSize: 8 },
  { codec: 'lzRange', parse: 'circuit', ...SIZES },
];

/** The input has a block of text, one that is stored, and a mixed rest. */
export function expectEnginesAgreeOverBlocks(options) {
  const { blockSize = 65_536 } = options;
  const plain = Buffer.concat([prose(blockSize), noise(blockSize), Buffer.alloc(5000), prose(9000, 2)]);
  const packed = encodeSync(plain, options);
  expect(encodeSync(plain, onHardware(options))).toEqual(packed);
  expect(decodeSync(packed, onHardware(options))).toEqual(plain);
}
