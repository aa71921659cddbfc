// The encoders of gzip, deflate and deflate-raw, with node:zlib as the judge.
import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createLzssEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { run } from '../fuzz/outcome.js';
import { anyData, chunkSizes, DEFLATE, data } from '../support/arbitraries.js';
import { events, letters, noise, periodic, prose, runs } from '../support/samples.js';
import { scribble } from '../support/scribble.js';
import { chunksOf, collect, flushed, hex, through, turns } from '../support/streams.js';
import { tries } from '../support/tries.js';
import { ZLIB } from '../support/zlib.js';

const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const anyOptions = fc.oneof(...Object.values(DEFLATE));
const raw = (plain, options) => encodeSync(plain, { format: 'deflate-raw', ...options });

test('zlib reads what is written, up to its last byte', () => {
  fc.assert(
    fc.property(anyOptions, anyData, (options, plain) => {
      const packed = encodeSync(plain, options);
      const { buffer, engine } = ZLIB[options.format].decode(packed, { dictionary: options.dictionary, info: true });
      expect(buffer).toEqual(plain);
      expect(engine.bytesWritten).toBe(packed.length);
    }),
    tries(100),
  );
});

test("a flush is zlib's sync flush: it ends in an empty stored block, and all before it can be read", () =>
  fc.assert(
    fc.asyncProperty(
      anyOptions,
      fc.array(fc.oneof(data(200), anyData), { maxLength: 4 }),
      async (options, messages) => {
        const encoder = createLzssEncoder(options);
        const wire = collect(encoder);
        const decode = (finishFlush) =>
          ZLIB[options.format].decode(Buffer.concat(wire), { dictionary: options.dictionary, finishFlush });
        for (const [index, message] of messages.entries()) {
          encoder.write(message);
          await flushed(encoder);
          await turns(1);
          expect(Buffer.concat(wire).subarray(-4)).toEqual(hex('00 00 ff ff'));
          expect(decode(zlib.constants.Z_SYNC_FLUSH)).toEqual(Buffer.concat(messages.slice(0, index + 1)));
        }
        await through(encoder, []);
        expect(decode(zlib.constants.Z_FINISH)).toEqual(Buffer.concat(messages));
      },
    ),
    tries(25),
  ));

test.each([{}, { parse: 'circuit' }])('a second flush writes nothing, with %j', async (options) => {
  const encode = (chunks) => through(createLzssEncoder({ format: 'gzip', ...options }), chunks);
  expect(await encode(['flush', 'flush', 'ab', 'flush', 'flush'])).toEqual(await encode(['flush', 'ab', 'flush']));
});

test('input that ends with a full block gives the same bytes however it is cut', () => {
  const plain = prose(2 * 65_536);
  fc.assert(
    fc.property(chunkSizes, (sizes) => {
      expect(run('encode', { format: 'deflate-raw' }, chunksOf(plain, [...sizes, 5000])).bytes).toEqual(raw(plain));
    }),
    tries(3),
  );
});

describe.each(LEVELS)('level %i', (level) => {
  test('codes each 64 KiB from nothing but the 32 KiB before it', () => {
    const plain = prose(80_000);
    const alone = raw(plain.subarray(65_536), { level, dictionary: plain.subarray(32_768, 65_536) });
    expect(raw(plain, { level }).subarray(-alone.length)).toEqual(alone);
  });

  test('picks the type of block that is shortest', () => {
    const typeOf = (plain) => (raw(plain, { level })[0] >> 1) & 3;
    expect([noise(1000), Buffer.from('a short text'), prose(1000)].map(typeOf)).toEqual([0, 1, 2]);
  });

  test('writes the header that zlib writes, but for the operating system', () => {
    expect(encodeSync('', { format: 'deflate', level })).toEqual(zlib.deflateSync('', { level }));
    expect(encodeSync('', { format: 'gzip', level })).toEqual(zlib.gzipSync('', { level }).fill(255, 9, 10));
  });

  test('takes runs in matches of the greatest length, and a match from the far end of the window', () => {
    expect(raw(Buffer.alloc(65_000), { level }).length).toBeLessThan(100);
    const start = noise(300);
    const far = Buffer.concat([start, Buffer.alloc(32_760 - 300), start]);
    expect(raw(far, { level }).length).toBeLessThan(500);
  });
});

describe('windowSize', () => {
  const logs = Buffer.from(JSON.stringify(events(900)));
  test.each(LEVELS)('bounds every match at level %i, and the zlib header states it', (level) => {
    for (const [windowBits, plain] of [
      [8, prose(9000)],
      [10, logs],
      [13, logs],
      [9, periodic(9000, 513, 90)],
    ]) {
      const packed = encodeSync(plain, { format: 'deflate', level, windowSize: 2 ** windowBits });
      expect(packed[0] >> 4).toBe(windowBits - 8);
      expect(zlib.inflateSync(packed, { windowBits, chunkSize: 64 })).toEqual(plain);
    }
  });
});

test("level 0 stores the data, in zlib's bytes", () => {
  for (const plain of ['', 'text', prose(30_000)])
    expect(raw(plain, { level: 0 })).toEqual(zlib.deflateRawSync(plain, { level: 0 }));
  expect(raw(prose(3 * 65_535), { level: 0 }).length).toBe(3 * (65_535 + 5) + 5);
});

test.each(['Z_FILTERED', 'Z_HUFFMAN_ONLY', 'Z_RLE', 'Z_FIXED'])("the strategy %s gives about zlib's size", (name) => {
  const strategy = zlib.constants[name];
  for (const plain of [prose(70_000), runs(70_000, 20)]) {
    const packed = raw(plain, { strategy });
    expect(zlib.inflateRawSync(packed)).toEqual(plain);
    expect(Math.abs(packed.length / zlib.deflateRawSync(plain, { strategy }).length - 1)).toBeLessThan(0.1);
  }
});

test('from level 6 up, no level is larger than the one below it', () => {
  fc.assert(
    fc.property(
      fc.oneof(
        data(20_000),
        fc.nat().map((seed) => periodic(20_000, 1 + (seed % 40), 500, seed)),
      ),
      (plain) => {
        const sizes = [6, 7, 8, 9].map((level) => raw(plain, { level }).length);
        // The end of the last block may fall into another byte.
        for (const rank of [1, 2, 3]) expect(sizes[rank]).toBeLessThanOrEqual(sizes[rank - 1] + 1);
      },
    ),
    tries(25),
  );
});

test.each([1, 6])('the parse that level %i picks for each block depends on no chunk and no other stream', (level) => {
  const plain = Buffer.concat([Buffer.from(JSON.stringify(events(1500))), prose(70_000), periodic(70_000, 300, 40)]);
  const options = { format: 'deflate-raw', level };
  const packed = encodeSync(plain, options);
  expect(zlib.inflateRawSync(packed)).toEqual(plain);
  scribble(0x22);
  raw(plain.subarray(999), { level: 7 - level });
  expect(run('encode', options, chunksOf(plain, [7001])).bytes).toEqual(packed);
});

test.each([1, 3, 6, 7, 8, 9])(
  "level %i matches neither another stream's bytes before its own, nor the zeros after them",
  (level) => {
    for (let seed = 1; seed <= 12; seed++) {
      const body = seed % 2 ? periodic(6000, 60, 9 * seed, seed) : letters(1500, 2 + (seed % 3), seed);
      const plain = Buffer.concat([body, Buffer.alloc(40), body.subarray(0, 30), Buffer.alloc(seed)]);
      // This leaves the bytes that would fit best right before the text.
      const stale = Buffer.concat([body, Buffer.from(seed % 4 ? [] : [body[0]])]);
      for (const strategy of [0, zlib.constants.Z_RLE]) {
        const text = strategy ? Buffer.concat([stale.subarray(-1), Buffer.alloc(5, stale.at(-1)), plain]) : plain;
        raw('a', { dictionary: stale });
        expect(zlib.inflateRawSync(raw(text, { level, strategy }))).toEqual(text);
      }
    }
  },
);

test("a better match that would start in another stream's bytes changes nothing in repetitive text", () => {
  const long = noise(250);
  const plain = Buffer.concat([long.subarray(100), long.subarray(0, 104), noise(9, 2), long, periodic(9000, 50)]);
  const [fitting, other] = [long.subarray(0, 100), noise(100, 3)].map((dictionary) => {
    raw('a', { dictionary });
    return raw(plain);
  });
  expect(fitting).toEqual(other);
});

test.each([8, 9])('level %i does not let its last match run on into the zeros of another stream', (level) => {
  for (const tail of [3, 5, 200]) {
    const plain = Buffer.alloc(1 + 20 * 258 + tail);
    raw(Buffer.alloc(1 + 21 * 258), { level });
    expect(zlib.inflateRawSync(raw(plain, { level }))).toEqual(plain);
  }
});

test('adds at most 15 bytes to 64 KiB that it cannot compress', () => {
  expect(raw(noise(3 * 65_536)).length).toBe(3 * (65_536 + 15) + 2);
});

test('starts a new block where the data changes its kind', () => {
  const parts = [prose(24_576), noise(16_384), letters(24_000, 20)];
  const apart = parts.reduce((sum, part) => sum + raw(part).length, 0);
  expect(raw(Buffer.concat(parts)).length).toBeLessThan(1.01 * apart);
});

test.each([
  ['text', prose(150_000)],
  ['four letters', letters(60_000, 4)],
  ['sparse data', periodic(100_000, 1, 30)],
  ['counted lines', Buffer.from(Array.from({ length: 20_000 }, (_, line) => line).join('\n'))],
])('on %s, levels 1, 6 and 9 are at most 6 percent larger than zlib’s, and 9 is no larger than 6', (_, plain) => {
  const sizes = [1, 6, 9].map((level) => raw(plain, { level }).length / plain.length);
  const zlibSizes = [1, 6, 9].map((level) => zlib.deflateRawSync(plain, { level }).length / plain.length);
  for (const [index, size] of sizes.entries()) expect(size).toBeLessThan(1.06 * zlibSizes[index]);
  expect(sizes[2]).toBeLessThanOrEqual(sizes[1]);
});

test('a dictionary that is longer than the window is named by the checksum of all of it', () => {
  const dictionary = prose(50_000);
  const plain = dictionary.subarray(-200);
  const packed = encodeSync(plain, { format: 'deflate', dictionary });
  expect(packed.length).toBeLessThan(20);
  expect(zlib.inflateSync(packed, { dictionary })).toEqual(plain);
});

test.each([
  [{ dictionary: 'words' }, /no place in gzip/],
  [{ lookahead: 32 }, /needs parse: 'circuit'/],
  [{ windowSize: 128 }, /from 256 to 32768/],
  [{ parse: 'circuit', strategy: 1 }, /no place in the circuit's parse/],
  [{ parse: 'circuit', windowSize: 65_536 }, /from 4 to 32768/],
  [{ parse: 'circuit', lookahead: 259 }, /from 3 to 258/],
  [{ parse: 'circuit', threshold: 3 }, /threshold" is not an option/],
  [{ parse: 'circuit', level: 9 }, /circuit's parse/],
  [{ parse: 'priced', engine: 'hardware' }, /cannot be 'priced'/],
  [{ checksum: false }, /always has one/],
])('gzip refuses %j', (options, message) => {
  expect(() => createLzssEncoder({ format: 'gzip', ...options })).toThrow(message);
});

test("a decoder accepts its encoder's options, and the hardware one reads any level", () => {
  const options = { format: 'gzip', level: 9, parse: 'priced', checksum: true };
  expect(String(decodeSync(encodeSync('text', options), { ...options, engine: 'hardware' }))).toBe('text');
});

test.each([2, 3, 4, 5, 6, 7, 8, 9])('level %i cuts a long match that it finds only behind shorter ones', (level) => {
  const long = noise(600);
  const decoys = [60, 30, 8].flatMap((length) =>
    Array.from({ length: 70 }, (_, index) => [long.subarray(0, length), noise(3, 100 * length + index)]).flat(),
  );
  const plain = Buffer.concat([long, ...decoys, long]);
  expect(zlib.gunzipSync(encodeSync(plain, { format: 'gzip', level }))).toEqual(plain);
});
