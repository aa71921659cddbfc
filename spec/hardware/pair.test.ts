import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readStages } from '../../lib/codecs/pair/stage.js';
import { PayloadEncoder } from '../../lib/hardware/pair/payload.js';
import { PairDecoder, PairEncoder } from '../../lib/hardware.js';
import { decodeSync, encodeSync, trainPairStages } from '../../lib/index.js';
import { applyStage } from '../reference/pair.js';
import { BARE, data } from '../support/arbitraries.js';
import { bytesIn, drive, inputsOf } from '../support/circuits.js';
import { prose, randomSource } from '../support/samples.js';
import { tries } from '../support/tries.js';

const TEXT = prose(4000);
const consecutive = (clocks) => clocks.map((_, index) => clocks[0] + index);

test.each([
  ['slide', 1],
  ['fixed', 1],
  ['boundary', 2],
])(
  'with %s pairing, a symbol enters each clock, and each stage answers two clocks after the last that it needs',
  (pairing, needed) => {
    const stages = trainPairStages([TEXT], { pairing, entries: 60 });
    const { outputs, outputClocks, inputClocks } = drive(
      new PayloadEncoder(readStages(stages, 'stages'), 4),
      inputsOf(TEXT),
    );
    expect(inputClocks).toEqual(consecutive(inputClocks));

    let arrivals = inputClocks;
    for (const stage of stages.keys()) {
      const written = [...outputs.keys()].filter((index) => (outputs[index].strobes >> stage) & 1);
      const delays = new Set();
      let first = 0;
      for (const index of written) {
        if (first + needed < arrivals.length) delays.add(outputClocks[index] - arrivals[first + needed]);
        first += 1 + ((outputs[index].flags >> stage) & 1);
      }
      expect([...delays]).toEqual([2]);
      arrivals = written.map((index) => outputClocks[index]);
    }
  },
);

describe('the joined circuits', () => {
  const stages = trainPairStages([TEXT]);
  const raw = (blockSize) => ({ codec: 'pair', format: 'raw', stages, blockSize });

  test('the decoder reads a block, and then gives a byte each clock, after one clock a stage', () => {
    const packed = encodeSync(TEXT, raw());
    const run = drive(new PairDecoder({ stages }), inputsOf(packed));
    expect(bytesIn(run)).toEqual(TEXT);
    expect(run.inputClocks).toEqual(consecutive(run.inputClocks));
    expect(run.outputClocks).toEqual(consecutive(run.outputClocks));
    // One more clock swaps the banks.
    expect(run.outputClocks[0]).toBe(packed.length + 1 + stages.length);
  });

  test('each takes one block while the one before leaves', () => {
    const packed = encodeSync(TEXT, raw(250));
    for (const [circuit, input] of [
      [new PairEncoder({ stages, blockSize: 250 }), TEXT],
      [new PairDecoder({ stages, blockSize: 250 }), packed],
    ]) {
      drive(circuit, inputsOf(input));
      expect(circuit.cycles).toBeGreaterThan(TEXT.length);
      expect(circuit.cycles).toBeLessThan(1.12 * TEXT.length);
    }
  });

  test('equal the software under stalls, and the decoder recovers from damage', () => {
    const packet = fc.tuple(
      data(150).filter(({ length }) => length > 0),
      fc.nat(),
      fc.constantFrom(0, 0, 1, 8, 0x80),
      fc.boolean(),
    );
    const packets = fc.array(packet, { minLength: 3, maxLength: 5 });
    const property = fc.property(
      BARE['raw pair'],
      fc.integer({ min: 16, max: 90 }),
      packets,
      (given, blockSize, list) => {
        const options = { ...given, blockSize };
        const settings = { stages: options.stages, blockSize };
        const [encoder, decoder] = [new PairEncoder(settings), new PairDecoder(settings)];
        const random = randomSource(blockSize);
        const stalls = { pauses: () => random(4) === 0 };
        for (const [plain, place, flip, isCut] of list) {
          const packed = bytesIn(drive(encoder, inputsOf(plain), stalls));
          expect(packed).toEqual(encodeSync(plain, options));
          const at = place % packed.length;
          packed[at] ^= flip;
          const received = isCut && flip === 0 ? packed.subarray(0, at + 1) : packed;
          const output = bytesIn(drive(decoder, inputsOf(received), stalls));
          if (decoder.hasFault) expect(() => decodeSync(received, options)).toThrow();
          else expect(output).toEqual(decodeSync(received, options));
        }
      },
    );
    fc.assert(property, tries(40));
  });

  test.each([PairEncoder, PairDecoder])('%o checks its options and its inputs', (Model) => {
    expect(() => new Model()).toThrow(/"options.stages" must be an array of stages/);
    expect(() => new Model({ stages, blockSize: 15 })).toThrow(/"options.blockSize" must be/);
    expect(() => new Model({ stages, lanes: 2 })).toThrow(/"options.lanes" is not an option/);
    const circuit = new Model({ stages });
    for (const input of [{}, { last: true }, { byte: 256 }, { byte: 1, flag: 1 }, 7])
      expect(() => circuit.tick(input)).toThrow(/"input/);
    expect(circuit.cycles).toEqual(0);
    expect(circuit.idle).toBe(true);
  });

  test('the encoder shows that a stage without flags has met its own code', () => {
    const circuit = new PairEncoder({ stages: [{ table: [[97, 98, 88]], flags: false }] });
    drive(circuit, inputsOf('abab'));
    expect(circuit.hasFault).toBe(false);
    drive(circuit, inputsOf('abX'));
    expect(circuit.hasFault).toBe(true);
  });

  test("a frame's decoder takes a clock for each byte of its flag columns", () => {
    const options = { codec: 'pair', stages: stages.slice(0, 1), engine: 'hardware', info: true };
    const columnBytes = Math.ceil(applyStage(TEXT, stages[0]).flags.length / 8);
    const { cycles } = decodeSync(encodeSync(TEXT, options).buffer, options).stats;
    expect(cycles).toBe(columnBytes + 1 + 1 + TEXT.length);
  });
});

test('stats has the hit rates, and counts the framer and the header parser apart', () => {
  const options = {
    codec: 'pair',
    format: 'raw',
    engine: 'hardware',
    info: true,
    stages: [{ table: [[97, 98, 0]], pairing: 'fixed' }, { table: [[0, 0, 0]] }],
  };
  const { buffer, stats } = encodeSync('ababxyab', options);
  expect(stats).toMatchObject({ hitRates: [3 / 4, 1 / 3], framerCycles: buffer.length });
  expect(stats.cycles).toBeLessThan(8 + 11);
  expect(decodeSync(buffer, options).stats).toMatchObject({ cycles: 1 + 2 + 8, parserCycles: buffer.length });
});
