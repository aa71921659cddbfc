import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { trainPairStages } from '../../lib/index.js';
import { createStringCodec, loadStrings, packStrings } from '../../lib/strings.js';
import { applyWideStages, packedSymbols } from '../reference/pair.js';
import { checksumOf, readStrings } from '../reference/strings.js';
import { wideStages } from '../support/arbitraries.js';
import { DATA, readData } from '../support/data.js';
import { noise, prose } from '../support/samples.js';
import { hex, thrownBy } from '../support/streams.js';
import { tries } from '../support/tries.js';

const PHRASES = String(prose(40_000)).match(/\S+ \S+/g);
const STAGES = [{ table: [[97, 98, 256]], symbolBits: 9 }];

const unit = fc.constantFrom('a', 'a', 'b', 'e', 't', ' ', '\x01', 'é', '€', '😀', '\ufeff', '\x7f');
const anyText = fc.oneof(
  { weight: 8, arbitrary: fc.string({ unit, maxLength: 12 }) },
  fc.string({ unit: 'binary' }),
  fc.tuple(unit, fc.nat(1200)).map(([text, count]) => text.repeat(count)),
);
const anyStrings = fc.array(anyText, { maxLength: 60, size: 'max' });
const anyOptions = fc.oneof(
  fc.constant(undefined),
  fc.record({ stages: wideStages }),
  fc.record({ stages: wideStages }),
);
const indicesWhere = (strings, matches) => strings.flatMap((text, index) => (matches(text) ? index : []));

describe('packStrings', () => {
  test('gives every string back, also from its bytes and by the format alone', () => {
    const property = fc.property(anyStrings, anyOptions, (strings, options) => {
      const packed = packStrings(strings, options);
      const loaded = loadStrings(packed.toBytes());
      expect([...packed]).toEqual(strings);
      expect([...loaded]).toEqual(strings);
      expect(readStrings(packed.toBytes())).toEqual(strings);
      expect(packStrings(strings, { stages: loaded.stages }).toBytes()).toEqual(packed.toBytes());
    });
    fc.assert(property, tries(40));
  });

  test('finds what a search of the array finds', () => {
    const property = fc.property(anyStrings, anyOptions, anyText, (strings, options, other) => {
      const packed = packStrings(strings, options);
      for (const text of [other, ...strings.slice(0, 6)]) {
        expect(packed.indicesOf(text)).toEqual(indicesWhere(strings, (each) => each === text));
        for (const length of [0, 1, 2, 5, 17, Infinity]) {
          const prefix = [...text].slice(0, length).join('');
          expect(packed.indicesStartingWith(prefix)).toEqual(indicesWhere(strings, (each) => each.startsWith(prefix)));
        }
      }
    });
    fc.assert(property, tries(40));
  });

  test('keeps codes that are longer than 16 bytes', () => {
    const stages = Array.from({ length: 8 }, (_, n) => ({
      table: [n > 0 ? [255 + n, 255 + n, 256 + n] : [97, 97, 256]],
      symbolBits: 9,
    }));
    const strings = [15, 16, 33, 256, 1000].map((count) => `${'a'.repeat(count)}b`);
    const packed = packStrings(strings, { stages });
    expect([...packed]).toEqual(strings);
    expect(packed.indicesStartingWith('a'.repeat(34))).toEqual([3, 4]);
    const long = packStrings(
      ['b', 'c'].map((end) => 'a'.repeat(70_000) + end),
      { stages },
    );
    expect(long.indicesStartingWith(`${'a'.repeat(70_000)}c`)).toEqual([1]);
  });

  test('reads more lists in turn than have room for their tables in the kernels', () => {
    const texts = Array.from({ length: 150 }, (_, list) =>
      String.fromCharCode(48 + (list % 70), 48 + Math.floor(list / 70)),
    );
    const lists = texts.map((text) =>
      packStrings([text], { stages: [{ table: [[...Buffer.from(text), 256]], symbolBits: 12 }] }),
    );
    for (let round = 0; round < 2; round++) expect(lists.map((list) => list.get(0))).toEqual(texts);
  });

  test('keeps empty strings, byte order marks, zeros and very long strings, among many short ones', () => {
    const long = noise(150_000).toString('latin1');
    const odd = ['', '\ufeff', '\ufeffa', '\0', 'a\0\0b', '€'.repeat(21_844), '€'.repeat(21_845), long, ''];
    const strings = [...PHRASES, ...odd, ...PHRASES];
    const packed = loadStrings(packStrings(strings).toBytes());
    expect([...packed]).toEqual(strings);
    expect(packed.indicesOf(long)).toEqual([strings.indexOf(long)]);
    expect(packed.indicesStartingWith(long.slice(0, -1))).toEqual([strings.indexOf(long)]);
  });

  test('packs batches whose UTF-8 is longer than their UTF-16', () => {
    const strings = Array.from({ length: 9000 }, (_, index) => `${'€'.repeat(index % 23)}${index}`);
    expect([...packStrings(strings, { stages: STAGES })]).toEqual(strings);
  });

  test('tells rows apart whose counts of codes differ by 65,536', () => {
    const packed = packStrings(['c'.repeat(65_537), 'c'], { stages: STAGES });
    expect(packed.indicesOf('c')).toEqual([1]);
    expect(packed.indicesOf('c'.repeat(65_537))).toEqual([0]);
  });

  test.each([
    ['few', PHRASES.slice(0, 150)],
    ['many', PHRASES],
  ])('picks the smallest width for %s strings', (_name, strings) => {
    const sizes = [9, 10, 11, 12].map(
      (symbolBits) => packStrings(strings, { stages: trainPairStages(strings, { symbolBits }) }).toBytes().length,
    );
    expect(packStrings(strings).toBytes().length).toBeLessThanOrEqual(Math.min(...sizes));
  });

  test('writes the documented bytes, with one for the length of each short string', () => {
    const body = hex('894c5053 01 23000000 08000000 02000000  20 01 8002 00 309880  01 02  80 40 0c60');
    expect(Buffer.from(packStrings(['ab', 'abc'], { stages: STAGES }).toBytes())).toEqual(
      Buffer.concat([body, checksumOf(body)]),
    );
  });

  test('takes any iterable, and keeps no tie to what it was given', () => {
    const stages = structuredClone(STAGES);
    const bytes = packStrings(new Set(['ab', 'c']), { stages }).toBytes();
    const loaded = loadStrings(bytes);
    bytes.fill(0);
    loaded.stages[0].table.pop();
    expect([...loadStrings(loaded.toBytes())]).toEqual(['ab', 'c']);
  });

  test.skipIf(!DATA).each([
    ['city', 2.03],
    ['hamlet', 3.2],
  ])('packs the column %s by a factor of about %d', (name, factor) => {
    const file = readData('data/strings', name);
    const strings = String(file).split('\n').slice(0, -1);
    const packedBytes = packStrings(strings).toBytes().length - strings.length;
    expect((file.length - strings.length) / packedBytes).toBeGreaterThan(0.98 * factor);
  });
});

test('a string codec writes the packed symbols and nothing else', () => {
  const property = fc.property(wideStages, anyStrings, (stages, strings) => {
    const { encode, decode } = createStringCodec(stages);
    for (const text of strings.slice(0, 10)) {
      const bytes = encode(text);
      expect(Buffer.from(bytes)).toEqual(
        packedSymbols(applyWideStages(Buffer.from(text), stages), stages[0].symbolBits),
      );
      expect(decode(bytes)).toBe(text);
    }
  });
  fc.assert(property, tries(40));
});

describe('a mistake', () => {
  const packed = packStrings(['a', 'b'], { stages: STAGES });
  const codec = createStringCodec(STAGES);
  test.each([
    [
      () => packStrings(['a', 'b', 'c😀\ud83d']),
      'ERR_INVALID_ARG_VALUE',
      /"strings\[2\]" has a lone surrogate at index 3/,
    ],
    [() => packStrings(['\ud83d', '\ude00']), 'ERR_INVALID_ARG_VALUE', /"strings\[0\]"/],
    [() => codec.encode('\ude00'), 'ERR_INVALID_ARG_VALUE', /lone surrogate at index 0/],
    [() => packed.indicesStartingWith('\ud83d'), 'ERR_INVALID_ARG_VALUE', /lone surrogate/],
    [() => packed.indicesOf(1), 'ERR_INVALID_ARG_TYPE', /"text" must be a string/],
    [() => packStrings(['a', null]), 'ERR_INVALID_ARG_TYPE', /"strings\[1\]" must be a string/],
    [() => packStrings('text'), 'ERR_INVALID_ARG_TYPE', /iterable of strings/],
    [() => packStrings([], { stage: STAGES }), 'ERR_INVALID_ARG_VALUE', /not an option/],
    [() => createStringCodec([{ table: [] }]), 'ERR_INVALID_ARG_VALUE', /only wide stages/],
    [() => packed.get(2), 'ERR_OUT_OF_RANGE', /below the length, 2/],
    [() => packed.get(-1), 'ERR_OUT_OF_RANGE', /"index"/],
    [() => packed.get(0.5), 'ERR_OUT_OF_RANGE', /"index"/],
    [() => loadStrings('text'), 'ERR_INVALID_ARG_TYPE', /"bytes"/],
  ])('%# is refused with its reason', (action, code, message) => {
    expect(thrownBy(action)).toMatchObject({ code, message: expect.stringMatching(message) });
  });
});

describe('damage', () => {
  const bytes = Buffer.from(packStrings(['ab', 'abc'], { stages: STAGES }).toBytes());
  const codeOf = (damaged) => thrownBy(() => [...loadStrings(damaged)])?.code;

  test('is noticed at every cut and every bit', () => {
    for (let length = 0; length < bytes.length; length++)
      expect(codeOf(bytes.subarray(0, length))).toBe('ERR_LATCHPACK_TRUNCATED');
    for (let bit = 0; bit < 8 * bytes.length; bit++)
      expect(codeOf(bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7))))).toMatch(/^ERR_LATCHPACK_/);
    expect(codeOf(Buffer.concat([bytes, bytes]))).toBe('ERR_LATCHPACK_CORRUPT');
    expect(codeOf(Buffer.from('plain text'))).toBe('ERR_LATCHPACK_FORMAT');
    expect(codeOf(bytes.with(4, 2))).toBe('ERR_LATCHPACK_UNSUPPORTED');
  });

  test.each([
    ['too many rows', 16, 0x7f],
    ['tables that are too long', 12, 0x7f],
    ['8-bit tables', 17, 0],
    ['a code that stands for itself', 22, 0x80],
    ['lengths that do not add up', 25, 5],
    ['a code that is in no table', 27, 0xc0],
  ])('is noticed under a right checksum: %s', (_name, at, value) => {
    const body = bytes.with(at, value).subarray(0, -4);
    expect(codeOf(Buffer.concat([body, checksumOf(body)]))).toBe('ERR_LATCHPACK_CORRUPT');
  });

  test.each([
    ['80', 'ERR_LATCHPACK_TRUNCATED'],
    ['80 01', 'ERR_LATCHPACK_TRUNCATED'],
    ['c0 00', 'ERR_LATCHPACK_CORRUPT'],
    ['7f 80', 'ERR_LATCHPACK_CORRUPT'],
  ])('in the single string %s gives %s', (text, code) => {
    expect(thrownBy(() => createStringCodec(STAGES).decode(hex(text)))).toMatchObject({ code });
  });
});
