import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMessageCodec, encodeSync } from '../../lib/index.js';
import { BARE, data, FRAMES } from '../support/arbitraries.js';
import { letters, periodic, prose, runs } from '../support/samples.js';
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
