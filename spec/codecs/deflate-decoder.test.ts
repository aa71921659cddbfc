// The decoders of gzip, deflate and deflate-raw, with node:zlib as the judge.
import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createDecoder, createLzssDecoder, decodeSync } from '../../lib/index.js';
import { run } from '../fuzz/outcome.js';
import { fuzzAgainstZlib } from '../fuzz/zlib.js';
import { anyData, chunkSizes, data } from '../support/arbitraries.js';
import { noise, prose, randomSource } from '../support/samples.js';
import { chunksOf, collect, hex, through, thrownBy, turns } from '../support/streams.js';
import { tries } from '../support/tries.js';
import {
  bytesOfBits,
  dynamicHeader,
  FIXED_CODES,
  field,
  HEADER_CODES,
  oddStream,
  verdictOfZlib,
  ZLIB,
  zlibCase,
} from '../support/zlib.js';

const GZIP = { format: 'gzip' };
const RAW = { format: 'deflate-raw' };
const TEXT = prose(300);
const MEMBER = zlib.gzipSync(TEXT);
const join = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const codeOf = (packed, options) => thrownBy(() => decodeSync(packed, options))?.code;

test('reads what zlib writes, with any tuning and flushes, however it is cut', () => {
  const flushKinds = fc.array(fc.constantFrom('Z_PARTIAL_FLUSH', 'Z_SYNC_FLUSH', 'Z_FULL_FLUSH', 'Z_BLOCK'), {
    maxLength: 3,
  });
  return fc.assert(
    fc.asyncProperty(
      zlibCase,
      anyData,
      flushKinds,
      chunkSizes,
      async ({ options, zlibOptions }, plain, kinds, sizes) => {
        const encoder = ZLIB[options.format].createEncoder(zlibOptions);
        const share = Math.floor(plain.length / 4);
        for (const [index, kind] of kinds.entries()) {
          encoder.write(plain.subarray(index * share, (index + 1) * share));
          encoder.flush(zlib.constants[kind]);
        }
        const packed = await through(encoder, [plain.subarray(kinds.length * share)]);
        expect(decodeSync(packed, options)).toEqual(plain);
        const decoder = createLzssDecoder(options);
        expect(await through(decoder, chunksOf(packed, packed.length > 3000 ? [...sizes, 900] : sizes))).toEqual(plain);
        expect(decoder.stats).toEqual({ bytesIn: packed.length, bytesOut: plain.length });
      },
    ),
    tries(80),
  );
});

test('reads codes of every shape', () => {
  fc.assert(
    fc.property(fc.nat(), chunkSizes, (seed, sizes) => {
      const packed = oddStream(seed);
      const chunks = [packed.subarray(0, 32_770), ...chunksOf(packed.subarray(32_770), sizes)];
      const expected = { bytes: zlib.inflateRawSync(packed), bytesIn: packed.length };
      expect(run('decode', RAW, [packed])).toEqual(expected);
      expect(run('decode', RAW, chunks)).toEqual(expected);
    }),
    tries(40),
  );
});

test("reads a stored block that does not fit in the rest of the kernel's output", () => {
  const [zeros, stored] = [Buffer.alloc(130_000), noise(30_000)];
  const first = zlib.deflateRawSync(zeros, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
  expect(decodeSync(join(first, zlib.deflateRawSync(stored, { level: 0 })), RAW)).toEqual(join(zeros, stored));
});

test('refuses the damaged streams that zlib refuses, and accepts those that it accepts', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => fuzzAgainstZlib(seed, randomSource(seed))),
    tries(30),
  );
});

test('at every byte, it has handed on as much as zlib has, and says that the input is truncated', () => {
  fc.assert(
    fc.property(zlibCase, data(300), ({ options, zlibOptions }, plain) => {
      const { encode, decode } = ZLIB[options.format];
      const packed = encode(plain, zlibOptions);
      for (let length = 1; length < packed.length; length++) {
        const prefix = packed.subarray(0, length);
        const bytes = decode(prefix, { ...zlibOptions, finishFlush: zlib.constants.Z_SYNC_FLUSH });
        expect(run('decode', options, [prefix])).toEqual({ bytes, code: 'ERR_LATCHPACK_TRUNCATED', offset: length });
        expect(decodeSync(prefix, { ...options, partial: true })).toEqual(bytes);
      }
    }),
    tries(10),
  );
});

describe.each(['fast', 'hardware'])('the %s engine', (engine) => {
  const lengthsWith = (count, used) => Object.assign(Array(count).fill(0), used);
  const block = (literals, distances, body) => dynamicHeader(lengthsWith(258, literals), distances) + body;
  const fixed = (...codes) => `110${codes.join('')}`;
  const [A, THREE] = [FIXED_CODES[0x61], FIXED_CODES[257]];
  const A_END_THREE = { 97: 1, 256: 2, 257: 2 };
  /** Its list of lengths begins and ends with a zero and three repeats of it. */
  const onlyA = block({ 97: 1, 256: 1 }, [0, 0, 0], '001');
  const [DISTANCES_AT, LIST_AT] = [8, 74];
  const spliced = (at, old, bits) => onlyA.slice(0, at) + bits + onlyA.slice(at + old.length);

  test.each([
    ['a lone end of block', block({ 256: 1 }, [0], '0'), ''],
    ['no distance code', block({ 97: 1, 256: 1 }, [0], '001'), 'aa'],
    ['repeated lengths at both ends of the list', onlyA, 'aa'],
    ['a lone distance code', block(A_END_THREE, [1], '011010'), 'aaaa'],
    ['258 as the longest of 284', fixed(A, FIXED_CODES[284], '11111', '00000', FIXED_CODES[256]), 'a'.repeat(259)],
  ])('accepts %s, as zlib does', (_, bits, text) => {
    expect(String(zlib.inflateRawSync(bytesOfBits(bits)))).toBe(text);
    expect(String(decodeSync(bytesOfBits(bits), { ...RAW, engine }))).toBe(text);
  });

  test.each([
    ['the reserved block type', '111', /reserved type/, 0],
    ['a wrong stored length', `10000000${'1'.repeat(32)}`, /complement/, 0],
    ['an incomplete code', block({ 97: 2, 256: 1 }, [1], ''), /no valid code/, 0],
    ['an oversubscribed code', block({ 97: 1, 98: 1, 256: 1 }, [1], ''), /no valid code/, 0],
    ['a lone code of two bits', block(A_END_THREE, [2], ''), /no valid code/, 0],
    ['no end of block', block({ 97: 1, 98: 1 }, [1], ''), /no code for its end/, 0],
    ['287 literal codes', dynamicHeader(lengthsWith(287, { 0: 1, 256: 1 }), [1]), /too many codes/, 0],
    ['31 distance codes', block(A_END_THREE, lengthsWith(31, [1, 1]), ''), /too many codes/, 0],
    [
      'a repeat of no length',
      spliced(LIST_AT, `${HEADER_CODES[0]}${HEADER_CODES[16]}00`, HEADER_CODES[16] + field(1, 2)),
      /passes an end/,
      0,
    ],
    ['a repeat past the last length', spliced(DISTANCES_AT, field(2, 5), field(1, 5)), /passes an end/, 0],
    ['a header code with no symbols', `101${'0'.repeat(290)}`, /no code for its end/, 0],
    ['an incomplete header code', `101${'0'.repeat(14)}1${'0'.repeat(11)}`, /written in no valid code/, 0],
    ['the unused half of a lone code', block(A_END_THREE, [1], '0111'), /no symbol/, 86],
    ['symbol 286', fixed(A, A, FIXED_CODES[286]), /no symbol/, 2],
    ['distance symbol 30', fixed(A, THREE, '11110'), /no symbol/, 1],
    ['a distance before the start', fixed(A, A, A, THREE, '00011'), /reaches back/, 3],
  ])('refuses %s, as zlib does', (_, bits, message, offset) => {
    // With the longer padding, the kernel's quick loop meets the fault first.
    for (const padding of [1, 100]) {
      const packed = join(bytesOfBits(bits), Buffer.alloc(padding));
      expect(verdictOfZlib(packed, RAW)).toEqual({ isTruncated: false });
      const error = thrownBy(() => decodeSync(packed, { ...RAW, engine }));
      expect(error.fault).toBe(thrownBy(() => zlib.inflateRawSync(packed)).message);
      expect(error).toMatchObject({ code: 'ERR_LATCHPACK_CORRUPT', offset, message: expect.stringMatching(message) });
    }
  });

  test('lets no match reach into the member before', () => {
    const body = zlib.deflateRawSync(TEXT, { dictionary: TEXT });
    const packed = join(MEMBER, MEMBER.subarray(0, 10), body, MEMBER.subarray(-8));
    expect(() => decodeSync(packed, { ...GZIP, engine })).toThrow(/reaches back/);
  });
});

describe('gzip', () => {
  function withFields(flags) {
    const fields = [
      flags & 4 ? join([44, 1], noise(300)) : [],
      flags & 8 ? 'name\0' : [],
      flags & 16 ? 'comment\0' : [],
    ];
    const header = join([0x1f, 0x8b, 8, flags, 1, 2, 3, 4, 0, 3], ...fields);
    return join(header, flags & 2 ? zlib.gzipSync(header).subarray(-8, -6) : [], MEMBER.subarray(10));
  }

  test('reads every header field, and verifies their CRC', () => {
    for (let flags = 0; flags < 32; flags++) {
      const packed = withFields(flags);
      expect(zlib.gunzipSync(packed)).toEqual(TEXT);
      expect(run('decode', GZIP, chunksOf(join(packed, packed), [1, 7])).bytes).toEqual(join(TEXT, TEXT));
      packed[5] ^= 1;
      expect(codeOf(packed, GZIP)).toBe(flags & 2 ? 'ERR_LATCHPACK_CORRUPT' : undefined);
    }
  });

  test('reads joined members, and zeros after the last', () => {
    const packed = join(MEMBER, zlib.gzipSync(''), MEMBER, Buffer.alloc(70_000));
    expect(run('decode', GZIP, [packed])).toEqual({ bytes: join(TEXT, TEXT), bytesIn: packed.length });
  });

  test('reads a long row of small members, and finds any fault in one where it would find it alone', () => {
    const row = Array.from({ length: 900 }, (_, index) => withFields(index % 32));
    const text = (count) => join(...Array(count).fill(TEXT));
    expect(run('decode', GZIP, [join(...row)])).toEqual({ bytes: text(900), bytesIn: join(...row).length });
    const before = join(MEMBER, MEMBER);
    for (let at = 2; at < MEMBER.length; at++) {
      for (const last of [MEMBER.subarray(0, at), MEMBER.with(at, MEMBER[at] ^ 4)]) {
        // The kernels' memory still holds the whole member.
        run('decode', GZIP, [join(before, MEMBER)]);
        const { bytes, code } = run('decode', GZIP, [join(before, last)]);
        const alone = run('decode', GZIP, [Buffer.from(last)]);
        expect({ bytes, code }).toEqual({ bytes: join(text(2), alone.bytes), code: alone.code });
      }
    }
  });

  test.each([
    ['text', 'junk', 'FORMAT', 0],
    ['text after zeros', '\0\0junk', 'FORMAT', 0],
    ['a member after zeros', join([0], MEMBER), 'FORMAT', 0],
    ['half a magic', [0x1f], 'TRUNCATED', 1],
    ['another method', [0x1f, 0x8b, 7, 0], 'UNSUPPORTED', 0],
    ['reserved flags', withFields(32), 'UNSUPPORTED', 0],
  ])('delivers a member, and then refuses %s', (_, after, code, offset) => {
    expect(run('decode', GZIP, [join(MEMBER, after)])).toEqual({
      bytes: TEXT,
      code: `ERR_LATCHPACK_${code}`,
      offset: MEMBER.length + offset,
    });
  });

  test.each([
    [8, /checksum/],
    [4, /size/],
  ])('verifies the trailer, %i bytes from the end', (fromEnd, message) => {
    const packed = Buffer.from(MEMBER);
    packed[packed.length - fromEnd] ^= 1;
    expect(thrownBy(() => decodeSync(packed, GZIP))).toMatchObject({
      offset: packed.length - 8,
      message: expect.stringMatching(message),
    });
  });

  test('is not recognised without a format', () => {
    expect(() => decodeSync(MEMBER)).toThrow(/not a latchpack frame; it looks like gzip/);
  });
});

describe('deflate', () => {
  const dictionary = prose(40_000, 2);

  test('needs the dictionary that its header names, and uses no other', () => {
    const packed = zlib.deflateSync(TEXT, { dictionary });
    expect(decodeSync(packed, { format: 'deflate', dictionary })).toEqual(TEXT);
    expect(codeOf(packed, { format: 'deflate' })).toBe('ERR_LATCHPACK_MISMATCH');
    expect(codeOf(packed, { format: 'deflate', dictionary: dictionary.subarray(1) })).toBe('ERR_LATCHPACK_MISMATCH');
    expect(codeOf(join(hex('78 9c'), packed.subarray(6)), { format: 'deflate', dictionary })).toBe(
      'ERR_LATCHPACK_CORRUPT',
    );
  });

  test('names the format that it was probably given', () => {
    expect(() => decodeSync(MEMBER, { format: 'deflate' })).toThrow(/'gzip'/);
  });
});

test.each(['deflate', 'deflate-raw'])('%s stops at its end, and says where that was', (format) => {
  const packed = ZLIB[format].encode(TEXT);
  for (const size of [1, 1000]) {
    const chunks = chunksOf(join(packed, packed), [size]);
    expect(run('decode', { format }, chunks)).toEqual({ bytes: TEXT, bytesIn: packed.length });
  }
});

describe.each(Object.keys(ZLIB))('%s', (format) => {
  const bomb = ZLIB[format].encode(Buffer.alloc(20_000_000), { level: 1 });

  test('honours maxOutputLength', () => {
    expect(codeOf(bomb, { format, maxOutputLength: 1000 })).toBe('ERR_BUFFER_TOO_LARGE');
    expect(decodeSync(ZLIB[format].encode(TEXT), { format, maxOutputLength: TEXT.length })).toEqual(TEXT);
  });

  test('waits for its reader', async () => {
    const decoder = createDecoder({ format }).end(bomb);
    await turns();
    expect(decoder.stats.bytesOut).toBeGreaterThan(0);
    expect(decoder.stats.bytesOut).toBeLessThan(300_000);
    decoder.destroy();
  });

  test('has no empty stream', () => {
    expect(codeOf('', { format })).toBe('ERR_LATCHPACK_TRUNCATED');
  });
});

test('streams that take turns keep their own windows and codes', async () => {
  const plains = [prose(60_000, 1), prose(60_000, 2).toString().toUpperCase()].map((text) => Buffer.from(text));
  const inputs = plains.map((plain) => chunksOf(zlib.gzipSync(plain), [999]));
  const decoders = plains.map(() => createDecoder(GZIP));
  const outputs = decoders.map(collect);
  while (inputs.some(({ length }) => length > 0)) {
    for (const [index, decoder] of decoders.entries())
      await new Promise((done) => decoder.write(inputs[index].shift() ?? '', done));
  }
  await turns();
  expect(outputs.map((chunks) => Buffer.concat(chunks))).toEqual(plains);
});
