import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { encodeBatch } from '../reference/batch-lz.js';
import { BARE, data } from '../support/arbitraries.js';
import { noise, prose } from '../support/samples.js';
import { hex, thrownBy } from '../support/streams.js';

const RAW = { codec: 'batchLz', format: 'raw' };

test('the kernel writes what the plain version does', () => {
  fc.assert(
    fc.property(BARE['raw batchLz'], data(6000), (options, plain) => {
      expect(encodeSync(plain, options)).toEqual(encodeBatch(plain, options));
    }),
  );
});

test.each([
  ['full', 'basic'],
  ['full', 'extended'],
  ['selective', 'basic'],
  ['selective', 'extended'],
])('and so it does across segments, with the %s search and the %s code', (search, code) => {
  const plain = Buffer.concat([prose(100_000), Buffer.alloc(70_000), prose(30_000)]);
  expect(encodeSync(plain, { ...RAW, search, code })).toEqual(encodeBatch(plain, { search, code }));
});

test('the extended code continues a length in 8-bit steps', () => {
  expect(encodeSync('a'.repeat(1 + 10 + 255 + 7), RAW)).toEqual(hex('40 61 e0 00 ff 07'));
});

test('matches reach back into the block before', () => {
  const first = noise(65_536);
  const packed = encodeSync(Buffer.concat([first, first.subarray(-8000)]), { codec: 'batchLz' });
  expect(packed.length).toBeLessThan(65_536 + 60);
});

test.each([
  ['a distance before the start', '40 61 00 01', 'ERR_LATCHPACK_CORRUPT'],
  ['a cut match', '40 61 e0 00', 'ERR_LATCHPACK_TRUNCATED'],
  ['a length that never ends', `40 61 e0 00 ${'ff'.repeat(400)}`, 'ERR_LATCHPACK_CORRUPT'],
])('refuses %s', (_, packed, code) => {
  expect(thrownBy(() => decodeSync(hex(packed), RAW)).code).toBe(code);
});
