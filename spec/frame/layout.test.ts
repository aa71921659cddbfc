// Where blocks and frames end.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEncoder, decodeSync, encodeSync, trainPairStages } from '../../lib/index.js';
import { CODEC_NAMES } from '../support/arbitraries.js';
import { partsOf } from '../support/frames.js';
import { prose } from '../support/samples.js';
import { chunksOf, through } from '../support/streams.js';

/** For each frame, the plain sizes of its blocks. */
function layoutOf(packed) {
  const frames = [];
  for (const { kind, head } of partsOf(packed)) {
    if (kind === 'header') frames.push([]);
    else if (head.plainBytes > 0) frames.at(-1).push(head.plainBytes);
  }
  return frames;
}

const bodiesOf = (packed) =>
  partsOf(packed).flatMap(({ head, bytes, bodyAt }) => (head ? [bytes.subarray(bodyAt)] : []));

test.each([
  [0, [[]]],
  [250, [[100, 100, 50]]],
  [251, [[100, 100, 50], [1]]],
])('%i bytes fill blocks and frames, and no frame but the first is empty', (length, layout) => {
  expect(layoutOf(encodeSync(prose(length), { blockSize: 100, frameSize: 250 }))).toEqual(layout);
});

test('a flush ends a block, but does not move the ends of frames', async () => {
  const packed = await through(createEncoder({ blockSize: 100, frameSize: 250 }), [prose(30), 'flush', prose(270)]);
  expect(layoutOf(packed)).toEqual([[30, 100, 100, 20], [50]]);
});

test('frames share no history, however the input is chunked', async () => {
  const sizes = fc.record({
    codec: fc.constantFrom(...CODEC_NAMES),
    blockSize: fc.integer({ min: 16, max: 2000 }),
    frameSize: fc.integer({ min: 500, max: 4000 }),
  });
  await fc.assert(
    fc.asyncProperty(sizes, fc.integer({ min: 1, max: 3000 }), async ({ frameSize, ...options }, chunkBytes) => {
      const plain = prose(5000);
      const packed = await through(createEncoder({ ...options, frameSize }), chunksOf(plain, [chunkBytes]));
      const alone = chunksOf(plain, [frameSize]).map((part) => encodeSync(part, options));
      expect(bodiesOf(packed)).toEqual(alone.flatMap(bodiesOf));
      expect(decodeSync(packed, { ...options, frameSize })).toEqual(plain);
    }),
  );
});

test('raw pair and raw range take a block size, and any decoder of theirs reads the result', () => {
  const plain = prose(1000);
  const [range, pair] = [{ codec: 'range' }, { codec: 'pair', stages: trainPairStages([plain]) }].map((codec) => {
    const packed = encodeSync(plain, { ...codec, format: 'raw', blockSize: 100 });
    expect(decodeSync(packed, { ...codec, format: 'raw' })).toEqual(plain);
    return packed;
  });
  expect(range[0]).toBe(100);
  expect(pair.readUInt32BE(0) / 8).toBeLessThan(100);
});
