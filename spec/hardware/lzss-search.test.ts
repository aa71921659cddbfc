import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LzssSearch, PahlLzssC } from '../../lib/hardware.js';
import { data, lzssSizes } from '../support/arbitraries.js';
import { drive, inputsOf } from '../support/circuits.js';
import { prose, randomSource } from '../support/samples.js';

test("it gives the thesis's tokens under stalls, and each packet stands alone", () => {
  const sizes = lzssSizes(6).filter(({ threshold }) => !(threshold > 40));
  const packets = fc.array(data(200), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(sizes, packets, fc.nat(), (options, list, seed) => {
      const random = randomSource(seed);
      const { outputs } = drive(new LzssSearch(options), list.flatMap(inputsOf), { pauses: () => random(4) === 0 });
      expect(outputs).toEqual(list.flatMap((bytes) => drive(new PahlLzssC(options), inputsOf(bytes)).outputs));
    }),
  );
});

test('it takes a byte in every clock, and T + 3 + log2 N more to finish', () => {
  const circuit = new LzssSearch({ windowSize: 256, lookahead: 32, threshold: 3 });
  const { inputClocks } = drive(circuit, inputsOf(prose(2000)));
  expect(inputClocks).toEqual(inputClocks.map((_, index) => index));
  expect(circuit.cycles).toBe(2000 + 3 + 3 + 8);
});

test('it refuses an option that it does not have, and an input without a byte', () => {
  expect(() => new LzssSearch({ moduleCells: 2 })).toThrow(/moduleCells/);
  expect(() => new LzssSearch({ windowSize: 4 }).tick({ last: true })).toThrow(/input\.byte/);
});
