import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import { BARE, data, FRAMES } from '../support/arbitraries.js';
import { letters } from '../support/samples.js';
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
