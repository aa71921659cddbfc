import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checksum } from '../../lib/frame/checksum.js';
import { createEncoder, createLz77Decoder, createLzssDecoder, decodeSync, encodeSync } from '../../lib/index.js';
import { xxh64Low } from '../../lib/support/xxh64.js';
import { CODEC_NAMES, LINKS } from '../support/arbitraries.js';
import { noise, prose } from '../support/samples.js';
import { collect, hex, outcomeOf, through, thrownBy } from '../support/streams.js';
import { tries } from '../support/tries.js';

const codeOf = (packed, options) => thrownBy(() => decodeSync(packed, options))?.code;

function headerOf(fields) {
  const header = hex(`894c504b ${fields} 00000000`);
  header.writeUInt32LE(checksum(header.subarray(0, -4), 0), header.length - 4);
  return header;
}

test('both checksums give the low half of the published XXH64 values, and agree', () => {
  for (const hash of [checksum, xxh64Low]) {
    expect(hash(Buffer.alloc(0), 0)).toBe(0x51d8e999);
    expect(hash(Buffer.from('abc'), 0)).toBe(0xad770999);
    expect(hash(Buffer.from('Nobody inspects the spammish repetition'), 0)).toBe(0x8a378bf1);
  }
  fc.assert(
    fc.property(
      fc.uint8Array({ maxLength: 200, size: 'max' }),
      fc.nat(),
      (bytes, seed) => checksum(bytes, seed) === xxh64Low(bytes, seed),
    ),
  );
});

test('random input grows by at most 0.1% and 32 bytes', () => {
  const lengths = fc.oneof(fc.nat(300), fc.constantFrom(16_384, 65_536, 65_537, 200_000));
  fc.assert(
    fc.property(fc.oneof(...Object.values(LINKS)), lengths, ({ dictionary, stages, ...options }, length) => {
      expect(encodeSync(noise(length), options).length).toBeLessThanOrEqual(length * 1.001 + 32);
    }),
    tries(300),
  );
});

test.each(CODEC_NAMES)('a flushed %s block under 4 KiB costs at most 8 bytes', async (codec) => {
  const encoder = createEncoder({ codec });
  const wire = collect(encoder);
  await through(encoder, ['first', 'flush', noise(4095), 'flush']);
  expect(wire[1].length).toBeLessThanOrEqual(4095 + 8);
});

test('a flush keeps the history', async () => {
  const message = noise(500);
  expect((await through(createEncoder(), [message, 'flush', message])).length).toBeLessThan(560);
});

describe('is corrupt with', async () => {
  const encoder = createEncoder({ codec: 'lzss' });
  const wire = collect(encoder);
  await through(encoder, ['one', 'flush', 'two', 'flush', 'six', 'flush']);
  const [one, two, six, end] = wire;

  test.each([
    ['a lost block', [one, six, end], 'one'],
    ['a lost last block', [one, two, end], 'onetwo'],
    ['a repeated block', [one, two, two, six, end], 'onetwo'],
    ['swapped blocks', [one, six, two, end], 'one'],
    ['another valid header', [headerOf('01 08 01 01 0c'), one.subarray(12)], ''],
    ['a block of absurd size', [one, hex('ff ff ff 7f')], 'one'],
  ])('%s', async (_, chunks, before) => {
    const { bytes, error } = await outcomeOf(createLzssDecoder(), chunks);
    expect([error.code, bytes.toString()]).toEqual(['ERR_LATCHPACK_CORRUPT', before]);
  });
});

test.each([
  ['a window of 2^40', '01 08 01 01 28', 'ERR_LATCHPACK_CORRUPT'],
  ['a threshold at M', '01 08 01 04 0d 04 00 04', 'ERR_LATCHPACK_CORRUPT'],
  ['no lanes', '01 08 04 01 00', 'ERR_LATCHPACK_CORRUPT'],
  ['a newer version', '02 08 01 00', 'ERR_LATCHPACK_UNSUPPORTED'],
  ['a spare flag', '01 18 01 00', 'ERR_LATCHPACK_UNSUPPORTED'],
  ['an unknown codec', '01 08 63 00', 'ERR_LATCHPACK_UNSUPPORTED'],
])('a header with %s is refused', (_, fields, code) => {
  expect(codeOf(headerOf(fields))).toBe(code);
});

test('maxWindowSize refuses a larger window', () => {
  expect(codeOf(encodeSync('a', { codec: 'lzRange' }), { maxWindowSize: 65_536 })).toBe('ERR_BUFFER_TOO_LARGE');
  expect(codeOf(encodeSync('a', { codec: 'lzss' }), { maxWindowSize: 8192 })).toBeUndefined();
});

test('names gzip, and gives the offset of junk', () => {
  expect(() => decodeSync(gzipSync('a'))).toThrow(/looks like gzip/);
  expect(thrownBy(() => decodeSync(Buffer.concat([encodeSync(''), hex('00')])))).toMatchObject({
    code: 'ERR_LATCHPACK_FORMAT',
    offset: 18,
  });
});

test.each(['lzss', 'lz77', 'lzRange', 'lzHuffman'])(
  '%s needs its own dictionary, and ignores one that it did not use',
  (codec) => {
    const dictionary = noise(3000);
    const packed = encodeSync(dictionary.subarray(500, 1500), { codec, dictionary });
    expect(packed.length).toBeLessThan(200);
    expect(decodeSync(packed, { dictionary })).toEqual(dictionary.subarray(500, 1500));
    expect(codeOf(packed)).toBe('ERR_LATCHPACK_MISMATCH');
    expect(codeOf(packed, { dictionary: noise(3000, 2) })).toBe('ERR_LATCHPACK_MISMATCH');
    expect(decodeSync(encodeSync(Buffer.alloc(99), { codec }), { dictionary })).toEqual(Buffer.alloc(99));
  },
);

test("a codec's own decoder refuses another's frame", async () => {
  expect((await outcomeOf(createLz77Decoder(), [encodeSync('a')])).error.code).toBe('ERR_LATCHPACK_MISMATCH');
});

test('a chain pays for one frame, skips a link that does not help, and leaves a frame in the data alone', () => {
  const plain = prose(100_000);
  const size = (...codecs) =>
    encodeSync(
      plain,
      codecs.map((codec) => ({ codec })),
    ).length;
  expect(size('pair', 'range')).toBeLessThan(Math.min(size('pair'), size('range')));
  expect(size('lzRange', 'lz77') - size('lzRange')).toBe(2 + 2);
  const inner = encodeSync(plain);
  expect(decodeSync(encodeSync(inner, [{}, { codec: 'range' }]))).toEqual(inner);
});
