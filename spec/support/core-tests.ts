// The tests that every Verilog stream core must pass. KEEP_RTL=1 keeps their folders.
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rtlFiles } from '../../lib/rtl/files.js';
import { sidesOf } from '../../lib/rtl/stream-bench.js';
import { data } from './arbitraries.js';
import { corpusFiles, DATA, readData } from './data.js';
import { tries } from './tries.js';
import { checkStructure, designOf, lint, runBench, simulate } from './verilog.js';

const byte = fc.integer({ min: 0, max: 255 });
const stall = fc.constantFrom(0, 0, 15, 50, 85);

/** Ways to damage a packet. Each is given its bytes, a place among them and a byte. */
const DAMAGES = {
  flip: (bytes, at, value) => bytes.with(at, bytes[at] ^ (1 << (value % 8))),
  flipEarly: (bytes, at, value) => bytes.with(at % 16, bytes[at % 16] ^ (1 << (value % 8))),
  replace: (bytes, at, value) => bytes.with(at, value),
  replaceLast: (bytes, _, value) => bytes.with(-1, value),
  cut: (bytes, at) => bytes.slice(0, at + 1),
  drop: (bytes, at) => (bytes.length > 1 ? bytes.toSpliced(at, 1) : bytes),
  append: (bytes, _, value) => [...bytes, value],
  appendZero: (bytes) => [...bytes, 0],
  alone: (_, __, value) => [value],
};

function packetsOf(bytes) {
  const plain = fc.oneof(
    { weight: 3, arbitrary: data(bytes).filter(({ length }) => length > 0) },
    { weight: 1, arbitrary: fc.uint8Array({ minLength: 1, maxLength: 1 }) },
    { weight: 1, arbitrary: fc.uint8Array({ minLength: 2, maxLength: 6, max: 2 }) },
  );
  const damage = fc.tuple(fc.constantFrom(...Object.keys(DAMAGES)), fc.nat(), byte);
  const packet = fc.oneof(
    { weight: 3, arbitrary: fc.record({ plain }) },
    { weight: 3, arbitrary: fc.record({ plain, damage }) },
    { weight: 1, arbitrary: fc.record({ plain, resetAfter: fc.nat() }) },
  );
  return fc.array(packet, { minLength: 8, maxLength: 14 });
}

function damaged(packed, [kind, place, value]) {
  return { packed: Uint8Array.from(DAMAGES[kind]([...packed], place % packed.length, value)) };
}

/** Each try starts a simulator, so shrinking a failure would take minutes. */
export function simulatorTries(count) {
  return { ...tries(count), endOnFailure: true, includeErrorInReport: true };
}

/** For each of `optionSets`: the lint is clean, the ports are registered, and the bench that users get passes. */
export function testWrittenFiles(optionSets) {
  test.each(optionSets.map((options) => [designOf(options).title, options]))(
    '%s is clean, and passes its bench',
    (_, options) => {
      const files = rtlFiles(options);
      const tops = sidesOf(designOf(options)).map((side) => `latchpack_${side}`);
      expect(lint(files, tops)).toBe('');
      for (const top of tops) checkStructure(files, top);
      expect(runBench(files, { stalls: [20, 20] })).toMatch(/encoder packet 3/);
    },
  );
}

/** Generated options, packets of up to `bytes`, damage, resets and stalls, in Icarus. */
export function testGeneratedPackets(anyOptions, { runs = 20, bytes = 300 } = {}) {
  test('equals the software under stalls, resets and damage', () => {
    const property = fc.property(
      anyOptions,
      packetsOf(bytes),
      fc.tuple(stall, stall),
      fc.nat(),
      (options, list, stalls, seed) => {
        const { encode } = designOf(options);
        const packets = list.map((packet) => (packet.damage ? damaged(encode(packet.plain), packet.damage) : packet));
        const { encoder } = simulate(options, packets, { stalls, seed });
        expect(encoder).toHaveLength(list.filter((packet) => Object.keys(packet).length === 1).length);
      },
    );
    fc.assert(property, simulatorTries(runs));
  });
}

/**
 * Each corpus file, or its first `bytes`, as a packet in Verilator. `limits` gives the most clocks that the `encoder`
 * and the `decoder` may take for each byte of their busier port. `restore` is a command that must turn the encoder's
 * output back into the files. `heldBytes` is how much output the format makes the encoder keep until its input has
 * ended. The clocks that send those bytes are not counted.
 */
export function testCorpus(options, limits, { bytes = Infinity, restore = '', heldBytes = 0 } = {}) {
  test.skipIf(!DATA)(
    `${designOf(options).title} codes the corpus within ${JSON.stringify(limits)} clocks a byte`,
    () => {
      const names = corpusFiles();
      const packets = names.map((name) => readData(name).subarray(0, bytes));
      const afterwards =
        restore && `tr -d '\\n' < bench/encoder_seen.hex | tr a-f A-F | basenc -d --base16 | ${restore} | sha256sum`;
      const only = Object.keys(limits).length === 1 ? Object.keys(limits)[0] : undefined;
      const figures = simulate(options, packets, { simulator: 'verilator', afterwards, only });
      if (restore) expect(figures.log).toContain(createHash('sha256').update(Buffer.concat(packets)).digest('hex'));
      for (const [side, limit] of Object.entries(limits)) {
        const held = side === 'encoder' ? heldBytes : 0;
        const rates = figures[side].map(
          ({ bytesIn, bytesOut, clocks }) => (clocks - Math.min(held, bytesOut)) / Math.max(bytesIn, bytesOut),
        );
        const worst = Math.max(...rates);
        console.log(`The ${side} takes at most ${worst.toFixed(3)} clocks a byte, on ${names[rates.indexOf(worst)]}.`);
        expect(worst).toBeLessThanOrEqual(limit);
      }
    },
  );
}

export function plantBug(files, [module, right, wrong]) {
  const path = `rtl/${module}.v`;
  expect(files[path]).toContain(right);
  return { ...files, [path]: files[path].replace(right, wrong) };
}

/** Each bug is `[module, right text, wrong text]`, and the bench that users get must notice it. */
export function testPlantedBugs(options, bugs) {
  test.each(bugs)('the bench notices when %s has not %j but %j', (...bug) => {
    expect(() => runBench(plantBug(rtlFiles(options), bug), { stalls: [20, 20] })).toThrow(/FAIL (en|de)coder/);
  });
}
