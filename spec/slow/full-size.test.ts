// Larger copies of tests in spec/codecs.
import { expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { corpusFiles, DATA, readData } from '../support/data.js';
import { expectEnginesAgreeOverBlocks, SMALL_CIRCUITS } from '../support/engines.js';
import { noise } from '../support/samples.js';

test.each(SMALL_CIRCUITS)('the engines agree over full blocks, with %j', expectEnginesAgreeOverBlocks);

test.skipIf(!DATA).each(['calgary', 'modern'])(
  'each level of lzHuffman is smaller than the one before on %s',
  (folder) => {
    const files = corpusFiles()
      .filter((file) => file.includes(folder))
      .map((file) => readData(file));
    const totals = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((level) =>
      files.reduce((total, file) => total + encodeSync(file, { codec: 'lzHuffman', level }).length, 0),
    );
    expect(totals).toEqual([...new Set(totals)].sort((a, b) => b - a));
  },
);

test('salvage gives nothing of the inner frames, however far past a damaged head they go on', () => {
  const frames = Array.from({ length: 50 }, (_, seed) => [encodeSync(noise(1500, seed + 1)), Buffer.alloc(9, 1)]);
  const packed = encodeSync(Buffer.alloc(70 * 2 ** 20, Buffer.concat(frames.flat())), { codec: 'lzss', level: 1 });
  packed[12] ^= 1;
  expect(decodeSync(packed, { salvage: true })).toHaveLength(0);
});
