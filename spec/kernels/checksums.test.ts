import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { adler32, crc32 } from '../../lib/kernels/checksums.js';
import { plainAdler32, plainCrc32 } from '../../lib/support/checksums.js';
import { noise } from '../support/samples.js';
import { tries } from '../support/tries.js';

const zlibCrc32 = (bytes) => gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();
const zlibAdler32 = (bytes) => deflateSync(bytes, { level: 0 }).subarray(-4).readUInt32BE();
const NOISE = noise(140_000);

describe.each([
  ['crc32', crc32, 0, zlibCrc32],
  ['plainCrc32', plainCrc32, 0, zlibCrc32],
  ['adler32', adler32, 1, zlibAdler32],
  ['plainAdler32', plainAdler32, 1, zlibAdler32],
])('%s', (_, sum, start, expected) => {
  test('equals zlib’s, however the bytes are cut', () => {
    const length = fc.oneof(fc.nat(1400), fc.integer({ min: 8400, max: 8600 }), fc.nat(NOISE.length / 2));
    fc.assert(
      fc.property(length, length, (first, second) => {
        const whole = NOISE.subarray(0, first + second);
        expect(sum(whole.subarray(first), sum(whole.subarray(0, first), start))).toBe(expected(whole));
      }),
      tries(60),
    );
  });

  test('does not overflow on the greatest bytes', () => {
    const bytes = Buffer.alloc(200_000, 0xff);
    expect(sum(bytes, start)).toBe(expected(bytes));
  });
});
