import { expect, test } from 'vitest';
import { readStages } from '../../lib/codecs/pair/stage.js';
import { PairDecoder } from '../../lib/hardware/pair/decoder.js';
import { PairEncoder } from '../../lib/hardware/pair/encoder.js';
import { decodeSync, encodeSync, trainPairStages } from '../../lib/index.js';
import { packBits } from '../../lib/support/pair-table.js';
import { applyStage } from '../reference/pair.js';
import { bytesIn, drive, inputsOf } from '../support/circuits.js';
import { prose } from '../support/samples.js';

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
      new PairEncoder(readStages(stages, 'stages'), 4),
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

test('the decoder gives a byte each clock, after one clock a stage', () => {
  const stages = trainPairStages([TEXT]);
  const circuit = new PairDecoder(readStages(stages, 'stages'), 4);
  let symbols = TEXT;
  for (const [index, stage] of stages.entries()) {
    const output = applyStage(symbols, stage);
    circuit.stages[index].loadColumn({ bits: packBits(output.flags), count: output.flags.length });
    symbols = output.symbols;
  }
  const run = drive(circuit, inputsOf(symbols));
  expect(bytesIn(run)).toEqual(TEXT);
  expect(run.outputClocks).toEqual(consecutive(run.outputClocks));
  expect(run.outputClocks[0]).toBe(4);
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
  expect(stats).toMatchObject({ hitRates: [3 / 4, 1 / 3], framerCycles: 5 + buffer.length });
  expect(stats.cycles).toBeLessThan(8 + 10);
  expect(decodeSync(buffer, options).stats).toMatchObject({ cycles: 8 + 2, parserCycles: buffer.length });
});
