import { describe, expect, test } from 'vitest';
import { createLzssDecoder, decodeSync, encodeSync } from '../../lib/index.js';
import { complzssOf, otaOf } from '../support/containers.js';
import { prose } from '../support/samples.js';
import { chunksOf, collect, through, thrownBy, turns } from '../support/streams.js';

const PLAIN = prose(150);
const MORE = Buffer.from('other data');
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const codeOf = (file, options) => thrownBy(() => decodeSync(file, options))?.code;

describe.each([
  ['arduino', otaOf, { knownFrom: 20, checked: [...range(0, 3), ...range(4, 20)], headerBytes: 20 }],
  ['okumura', complzssOf, { knownFrom: 8, checked: range(8, 20), headerBytes: 384 }],
])('%s in its container', (format, containerOf, { knownFrom, checked, headerBytes }) => {
  const file = containerOf(PLAIN);

  test('decodes, however it is cut', async () => {
    for (const [plain, sizes] of [
      [PLAIN, [1]],
      [Buffer.alloc(0), [7]],
      [prose(200_000), [3, 70_000]],
    ]) {
      const restored = await through(createLzssDecoder({ format }), chunksOf(containerOf(plain), sizes));
      expect(restored.equals(plain)).toBe(true);
    }
  });

  test('is truncated at every cut', () => {
    const codes = range(knownFrom, file.length).map((length) => codeOf(file.subarray(0, length), { format }));
    expect(new Set(codes)).toEqual(new Set(['ERR_LATCHPACK_TRUNCATED']));
  });

  test('gives no wrong bytes for a changed length, checksum or token', () => {
    for (const at of [...checked, ...range(headerBytes, file.length)]) {
      for (const bit of [1, 0x40]) {
        const damaged = Buffer.concat([file, format === 'okumura' ? MORE : Buffer.alloc(0)]);
        damaged[at] ^= bit;
        const code = codeOf(damaged, { format });
        // A flag bit after the last token means nothing.
        if (code === undefined && at >= headerBytes) expect(decodeSync(damaged, { format })).toEqual(PLAIN);
        else expect(code, `at ${at}`).toMatch(/^ERR_LATCHPACK_/);
      }
    }
  });

  test('gives its start, or comes out of a larger file, with size', () => {
    expect(decodeSync(file, { format, size: 9 })).toEqual(PLAIN.subarray(0, 9));
    const { buffer, stats } = decodeSync(Buffer.concat([file, MORE]), { format, size: PLAIN.length, info: true });
    expect([buffer, stats.bytesIn]).toEqual([PLAIN, file.length]);
  });

  test('holds up no bare stream of text', async () => {
    const decoder = createLzssDecoder({ format });
    const received = collect(decoder);
    decoder.write(encodeSync('comp', { format }));
    await turns();
    expect(String(Buffer.concat(received))).toBe('comp');
  });
});

test('other data may follow complzss, but not an ota file', () => {
  expect(decodeSync(Buffer.concat([complzssOf(PLAIN), MORE]), { format: 'okumura' })).toEqual(PLAIN);
  expect(codeOf(Buffer.concat([otaOf(PLAIN), MORE]), { format: 'arduino' })).toBe('ERR_LATCHPACK_FORMAT');
});

test.each([{ board: 0x12345678 }, { version: '0102030405060740' }])('an ota file is known with %j', (header) => {
  expect(decodeSync(otaOf(PLAIN, header), { format: 'arduino' })).toEqual(PLAIN);
});

test('an ota file that is not compressed says so', () => {
  expect(() => decodeSync(otaOf(PLAIN, { version: '00'.repeat(8) }), { format: 'arduino' })).toThrow(/not compressed/);
});
