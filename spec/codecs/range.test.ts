import { describe, expect, test } from 'vitest';
import { createEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { pinning } from '../support/pinning.js';
import { letters, noise, prose } from '../support/samples.js';
import { collect, flushed, hex, through, thrownBy, turns } from '../support/streams.js';

const RAW = { codec: 'range', format: 'raw' };

describe.each(['fast', 'hardware'])('the %s engine', (engine) => {
  test('codes the worked example', () => {
    // The first lane ends on 97 × ⌊(2³² − 1) / 256⌋, and the second on 114 × ⌊(2³² − 1) / 272⌋.
    const packed = hex('02 08 60ffff9f 6b4b4ae0 00');
    expect(encodeSync('ab', { ...RAW, engine })).toEqual(packed);
    expect(decodeSync(packed, { ...RAW, engine }).toString()).toBe('ab');
  });

  test("survives data that pins the interval at a digit's boundary", () => {
    const { bytes, pins } = pinning(4000);
    const packed = encodeSync(bytes, { ...RAW, lanes: 1, engine });
    expect(pins).toBeGreaterThan(500);
    expect(packed).toEqual(encodeSync(bytes, { ...RAW, lanes: 1 }));
    expect(decodeSync(packed, { ...RAW, lanes: 1, engine })).toEqual(bytes);
  });

  test.each([
    ['other lanes', () => encodeSync(prose(500), { ...RAW, lanes: 3 }), 'CORRUPT'],
    ['too many symbols', () => hex('81 80 04 04 00000000 00'), 'CORRUPT'],
    ['too few digits', () => hex('80 80 04 04 00000000 00'), 'CORRUPT'],
    ['a digit to spare', () => hex('02 09 60ffff9f 6b4b4ae0 00 00'), 'CORRUPT'],
    ['no digits', () => hex('05 00 00'), 'CORRUPT'],
    ['a code above every symbol', () => hex('01 05 ffffffffff 00'), 'CORRUPT'],
    ['no end mark', () => encodeSync('abc', RAW).subarray(0, -1), 'TRUNCATED'],
    ['junk after the end', () => hex('00 00'), 'FORMAT'],
  ])('refuses %s', (_, packed, code) => {
    expect(thrownBy(() => decodeSync(packed(), { ...RAW, engine })).code).toBe(`ERR_LATCHPACK_${code}`);
  });
});

test.each([1, 4, 32])('codes long runs and one rare byte in millions, on %i lanes', (lanes) => {
  const plain = Buffer.alloc(4_000_000, 0xff);
  plain[3_000_001] = 0;
  const packed = encodeSync(plain, { codec: 'range', lanes });
  expect(packed.length).toBeLessThan(plain.length / 250);
  expect(decodeSync(packed)).toEqual(plain);
});

test('comes within 1% of the entropy', () => {
  expect(encodeSync(letters(400_000, 16), RAW).length).toBeLessThan(200_000 * 1.01);
});

test('1 lane and 16 differ by under 0.5% on a megabyte of text', () => {
  const [one, sixteen] = [1, 16].map((lanes) => encodeSync(prose(2 ** 20), { codec: 'range', lanes }).length);
  expect(Math.abs(sixteen / one - 1)).toBeLessThan(0.005);
});

test('the model lives on across flushes, and learns from stored blocks', async () => {
  const encoder = createEncoder({ codec: 'range' });
  const wire = collect(encoder);
  for (let seed = 0; seed < 100; seed++) encoder.write(letters(10, 4, seed), () => {}) && encoder.flush();
  encoder.write(letters(200, 4));
  await flushed(encoder);
  await turns();
  expect(wire[50].length).toBe(10 + 6);
  const fresh = createEncoder({ codec: 'range' });
  const freshWire = collect(fresh);
  await through(fresh, [letters(1, 4), 'flush', letters(200, 4), 'flush']);
  expect(wire[100].length).toBeLessThan(freshWire[1].length - 5);
});

describe('lzRange', () => {
  test('reaches a megabyte back, and four with a larger window', () => {
    const [first, gap] = [noise(100_000), noise(900_000, 2)];
    const twice = (filler, options) =>
      encodeSync(Buffer.concat([first, filler, first]), { codec: 'lzRange', ...options }).length - filler.length;
    expect(twice(gap)).toBeLessThan(103_000);
    expect(twice(noise(3_000_000, 2))).toBeGreaterThan(200_000);
    expect(twice(noise(3_000_000, 2), { windowSize: 2 ** 22 })).toBeLessThan(103_000);
  });

  test.each([65_536, 2 ** 22])('restores more than its buffer holds, with a window of %i', (windowSize) => {
    const plain = Buffer.concat(Array.from({ length: 100 }, (_, index) => prose(100_000, index % 30)));
    expect(decodeSync(encodeSync(plain, { codec: 'lzRange', windowSize, level: 1 }))).toEqual(plain);
  });

  test.each([6, 7])(
    'writes the same bytes at level %i, whoever else uses the long window between its blocks',
    async (level) => {
      const options = { codec: 'lzRange', level };
      const messages = [200_000, 300, 70_000, 5, 2000, 140_000].map((length, seed) => prose(length, seed % 2));
      async function encodeAll(disturb) {
        const encoder = createEncoder(options);
        const wire = collect(encoder);
        for (const message of messages) {
          encoder.write(message);
          await flushed(encoder);
          disturb();
        }
        await turns();
        return Buffer.concat(wire);
      }
      expect(await encodeAll(() => encodeSync(prose(9000, 1), options))).toEqual(await encodeAll(() => {}));
    },
  );

  test('gives even and odd bytes their own models where they differ', () => {
    const [low, high] = [noise(50_000), letters(50_000, 2)];
    const samples = Buffer.from(Array.from({ length: 100_000 }, (_, at) => (at % 2 ? high : low)[at >> 1]));
    const packed = encodeSync(samples, { codec: 'lzRange' });
    expect(packed.length).toBeLessThan(100_000 * 0.62);
    expect(decodeSync(packed)).toEqual(samples);
  });
});
