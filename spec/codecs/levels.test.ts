import { expect, test } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import { events, prose } from '../support/samples.js';

const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const PLAIN = Buffer.concat([prose(300_000), Buffer.from(events(1500).join(''))]);

const sizesWith = (options) => LEVELS.map((level) => encodeSync(PLAIN, { ...options, level }).length);

test.each([{ codec: 'lzss' }, { format: 'raw' }, { format: 'lz11' }, { format: 'gzip' }])(
  'with %j, each level gives smaller output than the one before',
  (options) => {
    const sizes = sizesWith(options);
    expect(sizes).toEqual([...new Set(sizes)].sort((a, b) => b - a));
  },
);

// These parses go by estimated prices, or are chosen by a sample, so on one input a level may lose to a near neighbour.
test.each([
  ['lzRange', 4],
  ['lzHuffman', 5],
])('no two levels of %s are the same, and %i levels more give less', (codec, step) => {
  const sizes = sizesWith({ codec });
  expect(new Set(sizes).size).toBe(LEVELS.length);
  for (const [index, size] of sizes.slice(step).entries()) expect(size).toBeLessThan(sizes[index]);
});
