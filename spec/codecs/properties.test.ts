// What holds for every codec and format.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createDecoder, createEncoder, decodeSync, encodeSync, LatchpackError } from '../../lib/index.js';
import { anyData, BARE, chunkSizes, data, FRAMES } from '../support/arbitraries.js';
import { noise } from '../support/samples.js';
import { chunksOf, collect, flushed, outcomeOf, through, thrownBy, turns } from '../support/streams.js';
import { tries } from '../support/tries.js';

const FEW = tries(15);

/** Single bytes for a whole megabyte would only be slow. */
function cut(bytes, sizes) {
  return chunksOf(bytes, bytes.length > 5000 ? [...sizes, 3000] : sizes);
}

describe.each(Object.entries({ ...FRAMES, ...BARE }))('%s', (_, anyOptions) => {
  test('restores what it was given', () => {
    fc.assert(
      fc.property(anyOptions, anyData, (options, plain) => {
        expect(decodeSync(encodeSync(plain, options), options)).toEqual(plain);
      }),
    );
  });

  test('ignores how the input is cut, on both sides', () =>
    fc.assert(
      fc.asyncProperty(anyOptions, anyData, chunkSizes, async (options, plain, sizes) => {
        const packed = encodeSync(plain, options);
        const encoder = createEncoder(options);
        expect(await through(encoder, cut(plain, sizes))).toEqual(packed);
        expect(encoder.stats).toEqual({ bytesIn: plain.length, bytesOut: packed.length });
        expect(await through(createDecoder(options), cut(packed, sizes))).toEqual(plain);
      }),
      FEW,
    ));
});

describe.each(Object.entries({ ...FRAMES, 'raw pair': BARE['raw pair'] }))('%s', (_, anyOptions) => {
  test('a flush delivers all that was written, and it decodes with no more input', () =>
    fc.assert(
      fc.asyncProperty(
        anyOptions,
        fc.array(fc.oneof(data(200), data(200), data(90_000)), { maxLength: 6 }),
        async (options, messages) => {
          const [encoder, decoder] = [createEncoder(options), createDecoder(options)];
          const [wire, received] = [collect(encoder), collect(decoder)];
          for (const message of messages) {
            encoder.write(message);
            await flushed(encoder);
            await turns(1);
            await new Promise((resolve) => decoder.write(Buffer.concat(wire.splice(0)), resolve));
            await turns(1);
            expect(Buffer.concat(received.splice(0))).toEqual(message);
          }
        },
      ),
      FEW,
    ));
});

describe.each(Object.entries(FRAMES))('a %s frame', (_, anyOptions) => {
  const twoBlocks = (options, plain) =>
    through(createEncoder(options), [plain.subarray(0, 150), 'flush', plain.subarray(150)]);

  test('is reported as truncated at every proper prefix, unless partial is set', () =>
    fc.assert(
      fc.asyncProperty(anyOptions, data(600), fc.boolean(), async (options, plain, checksum) => {
        const packed = await twoBlocks({ ...options, checksum }, plain);
        for (let length = 0; length < packed.length; length++) {
          const prefix = packed.subarray(0, length);
          expect(thrownBy(() => decodeSync(prefix, options))).toMatchObject({
            code: 'ERR_LATCHPACK_TRUNCATED',
            offset: length,
          });
          const whole = decodeSync(prefix, { ...options, partial: true });
          expect(whole).toEqual(plain.subarray(0, whole.length));
        }
      }),
      tries(5),
    ));

  test('with a flipped bit gives a coded error after true data, or all the data', () =>
    fc.assert(
      fc.asyncProperty(
        anyOptions,
        data(1500),
        fc.array(fc.nat(), { minLength: 30, maxLength: 30 }),
        async (options, plain, flips) => {
          const packed = await twoBlocks(options, plain);
          for (const flip of flips) {
            const damaged = Buffer.from(packed);
            damaged[(flip >> 3) % damaged.length] ^= 1 << (flip & 7);
            const { bytes, error } = await outcomeOf(createDecoder(options), [damaged]);
            if (error) expect(error).toBeInstanceOf(LatchpackError);
            expect(bytes).toEqual(error ? plain.subarray(0, bytes.length) : plain);
          }
        },
      ),
      FEW,
    ));
});

/** The cuts lie closest at both ends, where headers and trailers are. */
function nextCut(length, packedBytes) {
  return length + 1 + Math.min(length >> 4, (packedBytes - length) >> 2);
}

describe.each(Object.entries(BARE))('%s that is cut short', (name, anyOptions) => {
  const hasBlocks = ['raw pair', 'raw range'].includes(name);
  const knowsItsEnd = /gzip|deflate|szdd|lz1[01]|yaz0|escapeLz/.test(name);
  const NOISE_BYTES = 300;
  /** What a token or a block that has not arrived whole may hold back, and what chance matches in the noise save. */
  const HELD_BYTES = 48;

  test('gives all the data that has arrived and nothing else, and no error but truncation', () =>
    fc.assert(
      fc.asyncProperty(anyOptions, data(400), async (given, start) => {
        const options = hasBlocks ? { ...given, blockSize: 32 } : given;
        const plain = Buffer.concat([start, noise(NOISE_BYTES, 0)]);
        const packed = encodeSync(plain, options);
        for (let length = 0; length < packed.length; length = nextCut(length, packed.length)) {
          const { bytes, error } = await outcomeOf(createDecoder(options), [packed.subarray(0, length)]);
          expect(bytes).toEqual(plain.subarray(0, bytes.length));
          // Noise does not shrink, so each byte that is cut off holds at most one byte of it.
          const mostMissing = packed.length - length + HELD_BYTES;
          if (mostMissing <= NOISE_BYTES) expect(plain.length - bytes.length).toBeLessThanOrEqual(mostMissing);
          if (error || (knowsItsEnd && bytes.length < plain.length))
            expect(error?.code).toBe('ERR_LATCHPACK_TRUNCATED');
        }
      }),
      tries(5),
    ));
});
