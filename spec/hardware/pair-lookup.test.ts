// The tables of the Verilog pair encoder, read as latchpack_pair_cam.v reads them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { camTablesOf } from '../../lib/analysis/pair-roms.js';
import { readStage } from '../../lib/codecs/pair/stage.js';
import { noise } from '../support/samples.js';
import { tries } from '../support/tries.js';

/** Every group that hits, with its code, in rising order. */
function entriesOf({ slotBits, roms }) {
  const words = roms.flat();
  let found = Array.from({ length: 256 }, (_, symbol) => [symbol, symbol]);
  for (let start = 0; start < words.length; start += 256 + 2 ** slotBits) {
    const longer = [];
    for (const entry of found) {
      const key = entry.at(-1);
      for (let symbol = 0; symbol < 256; symbol++) {
        const slot = words[start + 256 + (words[start + key] ^ symbol)];
        if (slot >> 8 === key) longer.push([...entry.slice(0, -1), symbol, slot & 0xff]);
      }
    }
    found = longer;
  }
  return found;
}

test('exactly the groups of the table hit, however they are spread', () => {
  const sizes = [fc.integer({ min: 2, max: 4 }), fc.constantFrom(0, 1, 40, 256), fc.constantFrom(1, 3, 6, 20, 256)];
  const slotBits = new Set();
  const property = fc.property(...sizes, fc.nat(), (groupSize, count, firstSymbols, seed) => {
    const bytes = noise(groupSize * count, seed).map((byte, at) => (at % groupSize ? byte : byte % firstSymbols));
    const groups = Array.from({ length: count }, (_, index) =>
      bytes.toString('hex', groupSize * index, groupSize * (index + 1)),
    );
    const table = [...new Set(groups)].sort().map((group, index) => [...Buffer.from(group, 'hex'), 255 - index]);
    const tables = camTablesOf(readStage({ table }, 'stage'));
    slotBits.add(tables.slotBits);
    expect(entriesOf(tables)).toEqual(table);
  });
  fc.assert(property, { ...tries(100), examples: [[2, 256, 6, 1]] });
  expect(Math.max(...slotBits)).toBeGreaterThan(9);
});
