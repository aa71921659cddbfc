// The small decoders as they are built, with their own kernels.
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import { ROOT } from '../support/command.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, thrownBy, turns } from '../support/streams.js';

const require = createRequire(import.meta.url);
const PLAIN = Buffer.concat([prose(200_000), noise(70_000), prose(100_000)]);
const dictionary = prose(3000, 2);

describe.each([
  [
    'lzss',
    16_000,
    { codec: 'lzss' },
    [
      { level: 1, windowSize: 256, fill: 7, dictionary },
      { format: 'raw', size: PLAIN.length },
    ],
  ],
  [
    'lzHuffman',
    16_000,
    { codec: 'lzHuffman' },
    [
      { dictionary, checksum: false },
      { frameSize: 99_999, blockSize: 999, threads: 0, flushInterval: 5 },
    ],
  ],
  [
    'columnar',
    26_000,
    { codec: 'columnar', blockSize: 65_536 },
    [
      { dictionary, checksum: false },
      { blockSize: undefined, level: 1 },
    ],
  ],
  [
    'lzRange',
    18_000,
    { codec: 'lzRange' },
    [
      { lanes: 3, dictionary },
      { parse: 'circuit', lookahead: 20 },
    ],
  ],
  ['gzip', 16_000, { format: 'gzip' }, [{ format: 'deflate', dictionary }, { format: 'deflate-raw' }]],
])('latchpack/decode/%s', (name, mostBytes, usual, variants) => {
  const { decodeSync, DecoderStream } = require(`latchpack/decode/${name}`);
  const packed = encodeSync(PLAIN, usual);

  test(`is at most ${mostBytes} bytes, minified and gzipped`, async () => {
    const stdin = { contents: `export * from 'latchpack/decode/${name}';`, resolveDir: ROOT };
    const { outputFiles, warnings } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
    expect(warnings).toEqual([]);
    expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(mostBytes);
  });

  test("takes its encoder's options unchanged", () => {
    const { buffer: plain, stats } = decodeSync(packed, { info: true });
    expect([plain.constructor, plain, stats]).toEqual([
      Uint8Array,
      PLAIN,
      { bytesIn: packed.length, bytesOut: PLAIN.length },
    ]);
    for (const options of variants.map((variant) => ({ ...usual, ...variant })))
      expect(decodeSync(encodeSync(PLAIN, options), options)).toEqual(PLAIN);
  });

  test('streams, waits for its reader, and takes turns with another stream', async () => {
    const streams = [1, 2].map(() => new DecoderStream());
    const outputs = streams.map((stream) => ReadableStream.from(chunksOf(packed, [999])).pipeThrough(stream));
    await turns(50);
    expect(streams[0].stats.bytesOut).toBeLessThan(PLAIN.length);
    expect(await Promise.all(outputs.map((output) => buffer(output)))).toEqual([PLAIN, PLAIN]);
  });

  test("gives the package's own errors, and honours the limits", async () => {
    const { LatchpackError } = require('latchpack/web');
    const cut = packed.subarray(0, -1);
    expect(thrownBy(() => decodeSync(cut))).toBeInstanceOf(LatchpackError);
    expect(thrownBy(() => decodeSync(cut))).toMatchObject({ code: 'ERR_LATCHPACK_TRUNCATED', offset: cut.length });
    expect(decodeSync(cut, { partial: true })).toEqual(PLAIN);
    expect(thrownBy(() => decodeSync(packed, { maxOutputLength: 9 })).code).toBe('ERR_BUFFER_TOO_LARGE');
    const damaged = packed.map((byte, at) => (at === 5000 ? ~byte : byte));
    await expect(buffer(new Blob([damaged]).stream().pipeThrough(new DecoderStream()))).rejects.toMatchObject({
      code: 'ERR_LATCHPACK_CORRUPT',
    });
  });

  test('refuses other codecs, chains, the hardware engine and misspelt options', () => {
    const code = name === 'gzip' ? 'ERR_LATCHPACK_FORMAT' : 'ERR_LATCHPACK_MISMATCH';
    for (const options of [{ codec: 'range' }, [{ codec: usual.codec }, { codec: usual.codec }]])
      expect(thrownBy(() => decodeSync(encodeSync('a', options))).code).toBe(code);
    for (const options of [{ engine: 'hardware' }, { codec: 'pair' }, { windowsize: 4 }])
      expect(thrownBy(() => new DecoderStream(options)).code).toBe('ERR_INVALID_ARG_VALUE');
  });
});
