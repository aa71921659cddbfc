import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createDecoder, createEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { encodePahl, fewestBits, startingText } from '../reference/pahl.js';
import { data, lz77Sizes, lzssSizes } from '../support/arbitraries.js';
import { letters, noise, periodic, prose, runs } from '../support/samples.js';
import { collect, hex, outcomeOf, thrownBy, turns } from '../support/streams.js';
import { tries } from '../support/tries.js';

const TINY = { format: 'raw', windowSize: 4, lookahead: 4, fill: 0x61 };

describe.each(['fast', 'hardware'])('the %s engine', (engine) => {
  test.each([
    ['ababbababaa', { codec: 'lz77' }, '16 2a 62 66 12 61'],
    ['ababbababaa', { threshold: 1 }, '30 98 b5 7d 98 40'],
    ['abababababa', { threshold: 1 }, '30 98 b1 03 08'],
  ])('codes the worked example %s %j', (text, sizes, packed) => {
    const options = { ...TINY, ...sizes, engine };
    expect(encodeSync(text, options)).toEqual(hex(packed));
    expect(decodeSync(hex(packed), options).toString()).toBe(text);
  });

  test.each([
    ['lzss', 'a cut token', { threshold: 1 }, '30 98', 'ERR_LATCHPACK_TRUNCATED', 2, 'a'],
    ['lzss', 'a length at the threshold', { threshold: 1 }, '30 c4', 'ERR_LATCHPACK_CORRUPT', 1, 'a'],
    ['lzss', 'a length past M', { threshold: 1, lookahead: 3 }, '30 c0', 'ERR_LATCHPACK_CORRUPT', 1, 'a'],
    ['lz77', 'a cut token', {}, '16 2a', 'ERR_LATCHPACK_TRUNCATED', 2, 'ab'],
    ['lz77', 'a length past M − 1', { lookahead: 3 }, '16 23 62', 'ERR_LATCHPACK_CORRUPT', 1, 'ab'],
  ])('refuses raw %s with %s', async (codec, _, sizes, packed, code, offset, before) => {
    const { bytes, error } = await outcomeOf(createDecoder({ ...TINY, ...sizes, codec, engine }), [hex(packed)]);
    expect(error).toMatchObject({ code, offset });
    expect(bytes.toString()).toBe(before);
  });

  test.each(['lzss', 'lz77'])('stops raw %s at its size, and says where the packed data ended', (codec) => {
    const options = { codec, engine, format: 'raw', windowSize: 64 };
    const plain = prose(500);
    const packed = encodeSync(plain, options);
    const { buffer, stats } = decodeSync(Buffer.concat([packed, hex('ff ff ff')]), {
      ...options,
      size: 500,
      info: true,
    });
    expect(buffer).toEqual(plain);
    expect(stats.bytesIn).toBe(packed.length);
    expect(decodeSync(packed, { ...options, size: 333 })).toEqual(plain.subarray(0, 333));
    expect(thrownBy(() => decodeSync(packed, { ...options, size: 501 })).code).toBe('ERR_LATCHPACK_TRUNCATED');
    for (const size of [499, 501])
      expect(thrownBy(() => encodeSync(plain, { ...options, size })).code).toBe('ERR_LATCHPACK_MISMATCH');
  });

  test('hands on each token as soon as it has arrived', async () => {
    const decoder = createDecoder({ ...TINY, codec: 'lz77', engine });
    const received = collect(decoder);
    decoder.write(hex('16 2a'));
    await turns();
    expect(Buffer.concat(received).toString()).toBe('ab');
  });
});

describe.each([
  ['lzss', lzssSizes],
  ['lz77', lz77Sizes],
])('%s', (codec, anySizes) => {
  test("makes the circuit's choices, ties included", () => {
    fc.assert(
      fc.property(anySizes(), data(2500), (sizes, plain) => {
        expect(encodeSync(plain, { ...sizes, codec, format: 'raw' })).toEqual(encodePahl(plain, sizes).bytes);
      }),
      tries(150),
    );
  });

  test.each([
    ['text', prose(140_000)],
    ['two letters', letters(70_000, 2)],
    ['runs', runs(140_000, 700)],
    ['a period with changes', periodic(140_000, 3, 150)],
  ])('makes them on long %s, where the search changes its method', (_, plain) => {
    const sizes = { windowSize: 2048, lookahead: 256, ...(codec === 'lzss' && { threshold: 2 }) };
    expect(encodeSync(plain, { ...sizes, codec, format: 'raw' })).toEqual(encodePahl(plain, sizes).bytes);
  });

  test('makes them where one window comes again and again, and its index is kept', () => {
    fc.assert(
      fc.property(
        anySizes(),
        data(3000),
        fc.array(data(200), { minLength: 4, maxLength: 6 }),
        (given, dictionary, messages) => {
          const sizes = { ...given, dictionary };
          for (const plain of [...messages, dictionary.subarray(-90, -20)]) {
            expect(encodeSync(plain, { ...sizes, codec, format: 'raw' })).toEqual(encodePahl(plain, sizes).bytes);
          }
        },
      ),
    );
  });

  test("takes the thesis's clocks, and 1 + log2 N more to fill and drain the encoder", () => {
    fc.assert(
      fc.property(
        anySizes(9),
        data(800).filter((plain) => plain.length > 0),
        (sizes, plain) => {
          const options = { ...sizes, codec, format: 'raw', engine: 'hardware', info: true };
          const { bytes, encodeClocks, decodeClocks } = encodePahl(plain, sizes);
          const surplus = encodeSync(plain, options).stats.cycles - encodeClocks - Math.log2(sizes.windowSize);
          // LZSS's last shift back overlaps the draining.
          expect(codec === 'lzss' ? [0, 1] : [1]).toContain(surplus);
          expect(decodeSync(bytes, options).stats.cycles).toBe(decodeClocks);
        },
      ),
    );
  });
});

test.each([17, 40, 200, 299])('makes the same choices where a threshold of %i lets it skip searches', (threshold) => {
  const sizes = { windowSize: 512, lookahead: 300, threshold };
  for (const plain of [periodic(70_000, 2, threshold), runs(9000, 2 * threshold)]) {
    expect(encodeSync(plain, { ...sizes, format: 'raw' })).toEqual(encodePahl(plain, sizes).bytes);
    expect(decodeSync(encodeSync(plain, { ...sizes, level: 9 }))).toEqual(plain);
  }
});

test('makes the same choices where a long text is parsed in lanes, which must then be joined', () => {
  const sizes = fc.record({
    windowSize: fc.constantFrom(4, 64, 256),
    lookahead: fc.constantFrom(16, 17, 256, 4096),
    threshold: fc.constantFrom(2, 3, 15),
  });
  const text = fc.tuple(fc.integer({ min: 8192, max: 70_000 }), fc.nat()).chain(([length, seed]) =>
    fc
      .constantFrom(
        prose,
        (n) => letters(n, 3, seed),
        (n) => runs(n, 90, seed),
        (n) => periodic(n, 50, 40, seed),
        (n) => periodic(n, 3, 3000, seed),
      )
      .map((make) => make(length)),
  );
  fc.assert(
    fc.property(sizes, text, (options, plain) => {
      expect(encodeSync(plain, { ...options, format: 'raw' }).equals(encodePahl(plain, options).bytes)).toBe(true);
    }),
    tries(15),
  );
});

test('level 9 finds the shortest raw LZSS', () => {
  fc.assert(
    fc.property(
      lzssSizes(8).filter(({ threshold }) => threshold < 32),
      data(900),
      (sizes, plain) => {
        const { windowSize, lookahead, threshold } = sizes;
        const bits = 1 + Math.log2(windowSize) + Math.ceil(Math.log2(lookahead));
        const rules = { maxDistance: windowSize, minLength: threshold + 1, maxLength: lookahead, bitsOf: () => bits };
        const fewest = fewestBits(startingText(plain, sizes), windowSize, rules);
        expect(encodeSync(plain, { ...sizes, format: 'raw', level: 9 }).length).toBe(Math.ceil(fewest / 8));
      },
    ),
  );
});

test.each([1, 2, 3, 4, 5])(
  'level %i finds a repeat at the far edge of the window, after a long stretch without any',
  (level) => {
    const start = noise(30_000);
    const plain = Buffer.concat([start, start.subarray(-8192)]);
    expect(encodeSync(plain, { level, format: 'raw' }).length).toBeLessThan((30_000 * 9) / 8 + 200);
  },
);

test('a raw format refuses to flush, and goes on', async () => {
  const encoder = createEncoder({ format: 'raw' });
  encoder.write('abc');
  expect(await new Promise((resolve) => encoder.flush(resolve))).toMatchObject({ code: 'ERR_LATCHPACK_UNSUPPORTED' });
  expect((await outcomeOf(encoder, ['def'])).bytes).toEqual(encodeSync('abcdef', { format: 'raw' }));
});
