import { expect, test } from 'vitest';
import { RangeCircuit } from '../../lib/hardware/range/circuit.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { drive } from '../support/circuits.js';
import { noise, prose, randomSource } from '../support/samples.js';

const circuitOf = (lanes, coderLatency = 8) => new RangeCircuit({ lanes, coderLatency, models: 1, maxSymbols: 65_536 });
const symbolsOf = (plain) => [{ count0: plain.length }, ...Array.from(plain, (symbol) => ({ symbol }))];
const digitsOf = (plain, words) => [
  { decode: true, count0: plain.length },
  ...words.map((word, index) => ({ ...word, last: index === words.length - 1 })),
];

function statsOf(plain, settings) {
  const options = { codec: 'range', format: 'raw', engine: 'hardware', info: true, ...settings };
  const { buffer, stats } = encodeSync(plain, options);
  return [stats, decodeSync(buffer, options).stats];
}

test.each([
  [16, undefined],
  [9, 1],
  [12, 4],
  [32, 24],
])(
  '%i lanes at a latency of %s take a symbol a clock both ways, and one lane fewer slows the decoder',
  (lanes, coderLatency) => {
    const [short, long] = [prose(3000), prose(9000)].map((plain) => statsOf(plain, { lanes, coderLatency }));
    for (const direction of [0, 1]) {
      expect(long[direction].stalls).toBe(0);
      // The tails differ only by what the queues still hold.
      expect(Math.abs(long[direction].cycles - short[direction].cycles - 6000)).toBeLessThan(direction ? 1 : 30);
    }
    const [, slowed] = statsOf(prose(9000), { lanes: lanes - 1, coderLatency });
    expect(slowed.stalls).toBe(Math.ceil(9000 / (lanes - 1)) - 1);
    expect(slowed.cycles).toBeGreaterThan(long[1].cycles + 200);
  },
);

test('the encoder stalls only with fewer lanes than its latency', () => {
  expect([8, 7].map((lanes) => statsOf(prose(700), { lanes })[0].stalls)).toEqual([0, 99]);
});

test.each([
  ['text', prose(1500)],
  ['a lane that settles nothing', noise(1500).map((byte, at) => (at % 3 ? byte : 0))],
])("keeps the paper's queue invariant at every clock, on %s", (_, plain) => {
  const circuit = circuitOf(3);
  const read = (name, cell) => circuit.read(`aligner.${name}`, cell);
  let checks = 0;
  drive(circuit, symbolsOf(plain), {
    onTick() {
      const indices = [0, 0, 0];
      for (let at = read('index_queue.popped'); at < read('index_queue.pushed'); at++)
        indices[read('index_queue.cells', at)]++;
      const [phase, turn] = [circuit.read('phase'), circuit.read('lane')];
      for (const lane of [0, 1, 2]) {
        const isOpen = phase === 2 || (phase === 1 && lane < turn) || (phase === 3 && lane >= turn);
        expect(read(`data_queue${lane}.pushed`) - read(`data_queue${lane}.popped`) + (isOpen ? 4 : 0)).toBe(
          indices[lane],
        );
        checks += Number(isOpen);
      }
    },
  });
  expect(checks).toBeGreaterThan(3 * plain.length);
});

test("stats has the queues' greatest depths", () => {
  const [{ maxIndexQueueDepth, maxDataQueueDepth }] = statsOf(
    noise(6000).map((byte, at) => (at % 2 ? byte : 0)),
    { lanes: 2 },
  );
  expect(maxIndexQueueDepth).toBeGreaterThan(maxDataQueueDepth);
  expect(maxDataQueueDepth).toBeGreaterThan(20);
});

test('halving travels down the tree a level a clock', () => {
  const circuit = circuitOf(8);
  const fell = [];
  let before = [];
  drive(circuit, symbolsOf(Buffer.alloc(4200)), {
    onTick() {
      const counts = Array.from({ length: 9 }, (_, depth) => circuit.read(`pe${depth}.nodes`));
      for (const [depth, count] of counts.entries()) if (count < before[depth]) fell[depth] = circuit.cycles;
      before = counts;
    },
  });
  expect(fell).toEqual(Array.from({ length: 9 }, (_, depth) => fell[0] + depth));
});

test('one circuit encodes and then decodes, however either handshake pauses', () => {
  const [plain, circuit, random] = [prose(2000), circuitOf(5, 3), randomSource(1)];
  const pauses = () => random(2) === 0;
  const restoreModels = circuit.pipeline.saveModels();
  const { outputs } = drive(circuit, symbolsOf(plain), { pauses });
  restoreModels();
  const decoded = drive(circuit, digitsOf(plain, outputs), { pauses, isDone: () => circuit.idle || circuit.hasFault });
  expect(Buffer.from(decoded.outputs.map(({ symbol }) => symbol))).toEqual(plain);
});
