import { expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { noise, prose } from '../support/samples.js';
import { thrownBy } from '../support/streams.js';

const plain = Buffer.concat([prose(300), noise(100)]);
const first = encodeSync(plain, { blockSize: 200 });

test.each([
  ['a short frame', encodeSync('second run\n')],
  ['a long frame', encodeSync(prose(20_000))],
  ['a frame without checksums', encodeSync('second run\n', { checksum: false })],
])('with partial, a frame cut anywhere and followed by %s is an error that points to salvage', (_, second) => {
  for (let cut = 1; cut < first.length; cut++) {
    const error = thrownBy(() => decodeSync(Buffer.concat([first.subarray(0, cut), second]), { partial: true }));
    expect(error?.message, `cut at ${cut}`).toMatch(/salvage.*\(at input offset \d+\)$/);
  }
});

test('with partial, a cut at the end gives the whole blocks before it', () => {
  const lengths = Array.from(first, (_, cut) => decodeSync(first.subarray(0, cut), { partial: true }).length);
  expect([...new Set(lengths)]).toEqual([0, 200, 400]);
});

test('with partial, a cut in the padding after a frame in the data is only a cut', () => {
  const inner = encodeSync(noise(50));
  const packed = encodeSync(Buffer.concat([inner, Buffer.alloc(4), noise(900, 2)]));
  expect(decodeSync(packed.subarray(0, packed.indexOf(inner) + inner.length + 3), { partial: true })).toHaveLength(0);
});
