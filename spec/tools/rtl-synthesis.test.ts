// Needs Yosys and nextpnr. `npm run synth` places the larger designs, which take minutes.
import { expect, test } from 'vitest';
import { rtlFiles } from '../../lib/hardware.js';
import { DESIGNS } from '../synth/designs.js';
import { place } from '../synth/place.js';

test('the LZSS decoder with N = 1024 keeps its window in block RAM, takes at most 400 LUTs, and runs at 90 MHz', () => {
  const { luts, rams, mhz } = place(rtlFiles({ windowSize: 1024, lookahead: 32 }), 'latchpack_decoder');
  expect(rams).toBe(2);
  expect(luts).toBeLessThanOrEqual(400);
  expect(mhz).toBeGreaterThanOrEqual(90);
});

test.each(DESIGNS.filter(({ name }) => name.startsWith('Wide')))(
  '$name fits an HX8K at 80 MHz',
  ({ options, side }) => {
    expect(place(rtlFiles(options), `latchpack_${side}`).mhz).toBeGreaterThanOrEqual(80);
  },
);
