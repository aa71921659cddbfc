import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMessageCodec, decodeSync, encodeSync } from '../../lib/index.js';
import { BARE, data, FRAMES } from '../support/arbitraries.js';
import { letters, noise, periodic, prose, runs } from '../support/samples.js';
import { scribble } from '../support/scribble.js';
import { tries } from '../support/tries.js';

function encodeAfter(byte, plain, options) {
  scribble(byte);
  return encodeSync(plain, options);
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
  "another stream's bytes past the text's end tip no choice at level %i",
  (level) => {
    for (let seed = 0; seed < 100; seed++) {
      const [plain, options] = [letters(10 + seed, 2, seed), { level, format: 'raw' }];
      expect(encodeAfter(0x61, plain, options)).toEqual(encodeAfter(0x62, plain, options));
    }
  },
);

describe.each([{}, { format: 'gzip' }, { codec: 'lzRange' }, { codec: 'lzHuffman' }])('with %j', (kind) => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])('no match at level %i strays into the zeros around the text', (level) => {
    const options = { ...kind, level };
    for (let seed = 0; seed < 24; seed++) {
      // The text's start comes again after zeros, and its end has come before with zeros after it, or is zeros.
      const ends = letters(4 + seed, 2 + seed, seed);
      const middle = seed % 8 === 0 ? prose(9000, seed) : letters(200, 2, seed).map((byte) => byte & 1);
      const zeros = Buffer.alloc(5 + (seed % 6));
      const decoy = Buffer.concat([zeros, ends.subarray(0, seed % 4), noise(3, seed)]);
      const longRun = Buffer.alloc(seed % 6 === 5 ? 10 * seed : 0);
      const again = [middle.subarray(0, 4 * seed), zeros, ends, zeros, middle, ends];
      const plain = Buffer.concat([ends, middle, decoy, ...again, longRun]);
      const packed = encodeAfter(0, plain, options);
      expect(decodeSync(packed, options)).toEqual(plain);
      expect(encodeAfter(0xff, plain, options)).toEqual(packed);
    }
  });
});

test.each(Object.entries({ ...FRAMES, ...BARE }))('%s ignores what other streams left in memory', (_, anyOptions) => {
  fc.assert(
    fc.property(anyOptions, data(300), (options, plain) => {
      expect(encodeAfter(0x61, plain, options)).toEqual(encodeAfter(0, plain, options));
    }),
    tries(25),
  );
});

test('short messages are the same whether their window is indexed afresh or its index moves on with it', () => {
  const options = fc.record({ windowSize: fc.constantFrom(16, 256, 8192), level: fc.constantFrom(6, 9) });
  const texts = fc.constantFrom(prose(20_000), letters(20_000, 2), runs(20_000, 40), periodic(20_000, 7, 50));
  const shares = fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 10, maxLength: 30 });
  fc.assert(
    fc.property(options, texts, shares, (settings, text, sizes) => {
      let at = 0;
      const messages = sizes.map((size) => {
        const length = Math.ceil((size * Math.min(settings.windowSize, 2048)) / 256);
        at += length;
        return text.subarray(at - length, at);
      });
      const [alone, crowded] = [createMessageCodec(settings), createMessageCodec(settings)];
      const packets = messages.map((message) => alone.encode(message));
      for (const [index, message] of messages.entries()) {
        encodeSync('another window', { windowSize: 4 });
        expect(crowded.encode(message).equals(packets[index])).toBe(true);
      }
    }),
    tries(60),
  );
});
