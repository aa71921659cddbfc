// The circuit's gzip, whose bytes never change.
import { readFileSync } from 'node:fs';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEncoder, encodeSync } from '../../lib/index.js';
import { circuitBlocks } from '../reference/circuit-gzip.js';
import { chunkSizes, DEFLATE_CIRCUITS, data, onHardware } from '../support/arbitraries.js';
import { prose, runs } from '../support/samples.js';
import { chunksOf, hex, through } from '../support/streams.js';
import { tries } from '../support/tries.js';

const HEADER = '1f 8b 08 00 00 00 00 00 00 ff';
const stored = (name) => readFileSync(new URL(`../circuit-gzip/${name}`, import.meta.url));

test.each([
  ['', '03 00  00 00 00 00 00 00 00 00'],
  ['a', '4a 04 0c 00  43 be b7 e8 01 00 00 00'],
])('%j is written as docs/format.md shows, by both engines', (text, rest) => {
  expect(encodeSync(text, { format: 'gzip', parse: 'circuit' })).toEqual(hex(HEADER + rest));
  expect(encodeSync(text, { format: 'gzip', engine: 'hardware' })).toEqual(hex(HEADER + rest));
});

test('both engines write what the definition says, with any chunks and flushes', () => {
  const flushedParts = fc.array(
    data(300).filter(({ length }) => length > 0),
    { maxLength: 2 },
  );
  return fc.assert(
    fc.asyncProperty(
      DEFLATE_CIRCUITS['deflate-raw'],
      flushedParts,
      data(900),
      chunkSizes,
      async (options, parts, last, sizes) => {
        const chunks = [...parts.flatMap((part) => [...chunksOf(part, sizes), 'flush']), ...chunksOf(last, sizes)];
        const expected = circuitBlocks([...parts, last], options);
        expect(await through(createEncoder(options), chunks)).toEqual(expected);
        expect(await through(createEncoder(onHardware(options)), chunks)).toEqual(expected);
      },
    ),
    tries(40),
  );
});

test('the fast engine does so across its segments', () => {
  const options = { format: 'deflate-raw', parse: 'circuit', windowSize: 64, lookahead: 258 };
  const plain = Buffer.concat([prose(65_400), runs(70_000, 900)]);
  expect(encodeSync(plain, options)).toEqual(circuitBlocks([plain], options));
});

test("the hardware engine takes PAHL-LZSS-C's clocks, and an empty cell matches no byte", () => {
  const sizes = { engine: 'hardware', windowSize: 16, lookahead: 8, info: true };
  const plain = Buffer.concat([Buffer.alloc(20), prose(200)]);
  const { buffer, stats } = encodeSync(plain, { format: 'gzip', ...sizes });
  expect(zlib.gunzipSync(buffer)).toEqual(plain);
  // A fill that the input lacks matches nothing either.
  expect(stats.cycles).toBe(encodeSync(plain, { format: 'raw', fill: 0xff, ...sizes }).stats.cycles);
});

test.each([
  ['defaults.gz', {}],
  ['n4-m3.gz', { windowSize: 4, lookahead: 3 }],
  ['n256-m32.gz', { windowSize: 256, lookahead: 32 }],
  ['n32768-m258.gz', { windowSize: 32_768, lookahead: 258 }],
])('writes %s as release 1.1.0 did', (name, sizes) => {
  const packed = stored(name);
  expect(encodeSync(zlib.gunzipSync(packed), { format: 'gzip', parse: 'circuit', ...sizes })).toEqual(packed);
});
