import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createLzssDecoder, createLzssEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { fewestBits } from '../reference/pahl.js';
import { anyData, data } from '../support/arbitraries.js';
import { DATA, readData } from '../support/data.js';
import { prose } from '../support/samples.js';
import { chunksOf, collect, hex, outcomeOf, through, thrownBy, turns } from '../support/streams.js';

const SZDD = '535a444488f02733 41 00';
const YAZ0 = '59617a30';
const ABAB = `${'ab'.repeat(12)}X`;
const W8L4 = { format: 'heatshrink', windowBits: 8, lookaheadBits: 4 };

test.each([
  [{ format: 'okumura' }, 'abcabcabcX', '17 61 62 63 ee f3 58'],
  [{ format: 'arduino' }, 'abcabcabcX', 'b0 d8 ac 6f de 95 80'],
  [W8L4, 'abcabcabcX', 'b0 d8 ac 60 25 ac 00'],
  [{ format: 'szdd' }, 'abcabcabcX', `${SZDD} 0a000000 17 61 62 63 f0 f3 58`],
  [{ format: 'lz10' }, 'abcabcabcX', '10 0a0000 10 61 62 63 30 02 58 00'],
  [{ format: 'lz10' }, '', '10 000000 00000000'],
  [{ format: 'lz11' }, ABAB, '11 190000 20 61 62 00 50 01 58 00'],
  [{ format: 'lz11', vram: false }, 'a'.repeat(300), '11 2c0100 40 61 10 01 a0 00 00 00'],
  [{ format: 'yaz0' }, ABAB, `${YAZ0} 00000019 00000000 00000000 d0 61 62 00 01 04 58`],
  [
    { format: 'yaz0', alignment: 0x2000, padTo: 32 },
    'a',
    `${YAZ0} 00000001 00002000 00000000 80 61 ${'00'.repeat(14)}`,
  ],
])('%j codes a small example (%#)', (options, text, packed) => {
  expect(encodeSync(text, options)).toEqual(hex(packed));
  expect(decodeSync(hex(packed), options).toString()).toBe(text);
});

test.each([
  ['the fill', 'okumura', '06 ed f1 61 62 f2 f3', '    abababab'],
  ['a Wii prefix', 'lz10', '4c5a3737 10 010000 00 61', 'a'],
  ['the short empty file', 'lz10', '10 000000', ''],
  ['a last match that passes the size', 'lz10', '10 030000 40 61 30 00', 'aaa'],
  ["QBasic's header", 'szdd', '535a2088f02733d1 04000000 01 61 ee f0', 'aaaa'],
])('reads %s', (_, format, packed, text) => {
  expect(decodeSync(hex(packed), { format }).toString()).toBe(text);
});

test.each([
  ['okumura', 'a cut match', '01 61 ee', 'TRUNCATED', 3],
  ['arduino', 'a 1 among the last bits', 'b0 d8', 'TRUNCATED', 2],
  ['szdd', 'a wrong mode', '535a444488f02733 42', 'FORMAT', 0],
  ['szdd', 'a match past the size', `${SZDD} 02000000 01 61 f0 f0`, 'CORRUPT', 16],
  ['lz10', 'a wrong magic', '11 010000 00 61', 'FORMAT', 0],
  ['lz10', 'a reference before the start', '10 090000 40 61 00 01', 'CORRUPT', 6],
  ['lz11', 'a cut long match', '11 000100 40 61 10 01 a0', 'TRUNCATED', 9],
  ['lz11', 'a cut header', '11 00', 'TRUNCATED', 2],
  ['yaz0', 'a promise of gigabytes', `${YAZ0} ffffffff 00000000 00000000 80 61`, 'TRUNCATED', 18],
  ['yaz0', 'a match past the size', `${YAZ0} 00000002 00000000 00000000 80 61 10 00`, 'CORRUPT', 18],
])('%s refuses %s', (format, _, packed, code, offset) => {
  expect(thrownBy(() => decodeSync(hex(packed), { format }))).toMatchObject({ code: `ERR_LATCHPACK_${code}`, offset });
});

test("heatshrink's parameters are required", () => {
  expect(() => createLzssDecoder({ format: 'heatshrink' })).toThrow(/windowBits" is required/);
  expect(() => createLzssEncoder({ ...W8L4, lookaheadBits: 8 })).toThrow(/3 to 7/);
});

test.each([
  { format: 'okumura' },
  { format: 'arduino' },
  W8L4,
  { format: 'szdd' },
  { format: 'lz11', padTo: 1 },
  { format: 'yaz0' },
])('%j can be taken out of a larger file', (options) => {
  const plain = prose(70_000);
  const packed = encodeSync(plain, options);
  const { buffer, stats } = decodeSync(Buffer.concat([packed, prose(999)]), {
    ...options,
    size: plain.length,
    info: true,
  });
  expect(buffer).toEqual(plain);
  expect(stats.bytesIn).toBe(packed.length);
});

describe.each(['szdd', 'lz10', 'lz11', 'yaz0'])('the %s encoder', (format) => {
  const plain = prose(200_000);

  test('streams if it is given the size, and otherwise waits for the end', async () => {
    for (const size of [plain.length, undefined]) {
      const encoder = createLzssEncoder({ format, size, level: 1 });
      const early = collect(encoder);
      await new Promise((resolve) => encoder.write(plain, resolve));
      await turns();
      expect(early.length > 1).toBe(size !== undefined);
      await through(encoder, []);
      expect(Buffer.concat(early)).toEqual(encodeSync(plain, { format, level: 1 }));
    }
  });

  test('refuses a wrong size, and one that the format cannot hold', async () => {
    for (const size of [2, 4])
      expect((await outcomeOf(createLzssEncoder({ format, size }), ['abc'])).error.code).toBe('ERR_LATCHPACK_MISMATCH');
    expect(thrownBy(() => createLzssEncoder({ format, size: 2 ** 32 })).code).toBe('ERR_OUT_OF_RANGE');
  });
});

test('lz11 has the long header from 16 MiB on', () => {
  const packed = encodeSync(Buffer.alloc(2 ** 24), { format: 'lz11' });
  expect(packed.subarray(0, 8)).toEqual(hex('11 000000 00000001'));
  expect(decodeSync(packed, { format: 'lz11' }).length).toBe(2 ** 24);
});

function nintendoDistances(packed, size) {
  const distances = new Set();
  for (let at = 4, written = 0; written < size; ) {
    for (let flags = packed[at++], bit = 0x80; bit > 0 && written < size; bit >>= 1) {
      const form = packed[at] >> 4;
      const bytes = !(flags & bit) ? 1 : packed[0] === 0x11 && form < 2 ? 3 + form : 2;
      const lengthField = packed.readUIntBE(at, bytes) >>> 12;
      written += [1, lengthField + (packed[0] === 0x11 ? 1 : 3), lengthField + 17, (lengthField & 0xffff) + 273][
        bytes - 1
      ];
      at += bytes;
      if (bytes > 1) distances.add((packed.readUInt16BE(at - 2) & 0xfff) + 1);
    }
  }
  return distances;
}

test.each(['lz10', 'lz11'])('%s has no distance 1 under vram, at any level', (format) => {
  fc.assert(
    fc.property(anyData, fc.integer({ min: 1, max: 9 }), (plain, level) => {
      expect(nintendoDistances(encodeSync(plain, { format, level }), plain.length).has(1)).toBe(false);
    }),
  );
  expect(nintendoDistances(encodeSync('aaaa', { format, vram: false }), 4).has(1)).toBe(true);
});

test.each([
  [{ format: 'okumura' }, 0, 0x20, { maxDistance: 4078, minLength: 3, maxLength: 18, bitsOf: () => 17 }],
  [{ format: 'arduino' }, 0, 0x20, { maxDistance: 2031, minLength: 2, maxLength: 17, bitsOf: () => 16 }],
  [
    { ...W8L4, windowBits: 4, lookaheadBits: 3 },
    0,
    0,
    { maxDistance: 16, minLength: 1, maxLength: 8, bitsOf: () => 8 },
  ],
  [
    { format: 'lz11', padTo: 1 },
    4,
    null,
    {
      minDistance: 2,
      maxDistance: 4096,
      minLength: 3,
      maxLength: 65_808,
      bitsOf: (n) => (n > 272 ? 33 : n > 16 ? 25 : 17),
    },
  ],
  [
    { format: 'yaz0' },
    16,
    null,
    { maxDistance: 4096, minLength: 3, maxLength: 273, bitsOf: (n) => (n > 17 ? 25 : 17) },
  ],
])('%j is as short as any parse can be', (options, headerBytes, fill, rules) => {
  fc.assert(
    fc.property(
      data(700).filter((plain) => plain.length > 0),
      (plain) => {
        const before = Buffer.alloc(fill === null ? 0 : 32, fill ?? 0);
        const fewest = fewestBits(Buffer.concat([before, plain]), before.length, rules);
        expect(encodeSync(plain, options).length - headerBytes).toBe(Math.ceil(fewest / 8));
      },
    ),
  );
});

describe.skipIf(!DATA)("the original tools' files", () => {
  const vectors = DATA ? JSON.parse(readData('dialects/vectors/manifest.json')) : [];
  const read = (name) => readData('dialects/vectors', name);

  test('decode, however they are cut', async () => {
    expect(vectors.length).toBeGreaterThan(100);
    for (const { format, options, packed, plain } of vectors) {
      for (const sizes of [[Infinity], [1, 2, 3, 61]]) {
        expect(await through(createLzssDecoder({ format, ...options }), chunksOf(read(packed), sizes)), packed).toEqual(
          read(plain),
        );
      }
    }
  });

  test('are never smaller than ours', () => {
    for (const { format, options, packed, plain } of vectors.filter(
      ({ madeBy }) => !madeBy.startsWith('constructed'),
    )) {
      const nintendo = format.startsWith('lz1') ? { padTo: 1, vram: packed.includes('vram') } : {};
      if (read(plain).length === 0) continue;
      expect(encodeSync(read(plain), { format, ...options, ...nintendo }).length, packed).toBeLessThanOrEqual(
        read(packed).length,
      );
    }
  });
});

test('a size that ends within a group of literals takes only those literals', () => {
  const { buffer, stats } = decodeSync(hex('ff 6162636465666768'), { format: 'okumura', size: 3, info: true });
  expect([String(buffer), stats.bytesIn]).toEqual(['abc', 4]);
});
