import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { noise, prose } from '../support/samples.js';
import { tries } from '../support/tries.js';

/** Long enough for the model to halve, and for some intervals to be pinned. */
const PLAIN = Buffer.concat([prose(4500), noise(500)]);

function outcome(packed, options) {
  try {
    return decodeSync(packed, options);
  } catch (error) {
    return error.code;
  }
}

test.each([4, 8, 12, 32])('%i lanes, decoded as vectors, accept and refuse what the circuit does', (lanes) => {
  const packed = encodeSync(PLAIN, { codec: 'range', lanes, checksum: false });
  expect(decodeSync(packed)).toEqual(PLAIN);
  fc.assert(
    fc.property(fc.integer({ min: 20, max: packed.length - 3 }), fc.integer({ min: 1, max: 255 }), (at, flip) => {
      const damaged = Buffer.from(packed);
      damaged[at] ^= flip;
      expect(outcome(damaged)).toEqual(outcome(damaged, { engine: 'hardware' }));
    }),
    tries(8),
  );
});
