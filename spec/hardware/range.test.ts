import { expect, test } from 'vitest';
import { RangeCircuit } from '../../lib/hardware/range/circuit.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { bytesIn, drive, inputsOf } from '../support/circuits.js';
import { noise, prose, randomSource } from '../support/samples.js';

const circuitOf = (lanes, coderLatency = 8) => new RangeCircuit({ lanes, coderLatency, models: 1, maxSymbols: 65_536 });

function statsOf(plain, settings) {
  const options = { codec: 'range', format: 'raw', engine: 'hardware', info: true, ...settings };
  const { buffer, stats } = encodeSync(plain, options);
  return [stats, decodeSync(buffer, options).stats];
}

test.each([
  [16, undefined],
  [9, 1],
  [10, 2],
  [12, 4],
  [32, 24],
])(
  '%i lanes at a latency of %s take a symbol a clock both ways, and one lane fewer slows the decoder',
  (lanes, coderLatency) => {
    const [short, long] = [prose(3000), prose(9000)].map((plain) => statsOf(plain, { lanes, coderLatency }));
    for (const direction of [0, 1]) {
      expect(long[direction].stalls).toBe(0);
      // The tails differ only by what the queues still hold.
      expect(Math.abs(long[direction].cycles - short[direction].cycles - 6000)).toBeLessThan(direction ? 1 : 3 * lanes);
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
  drive(circuit, inputsOf(plain), {
    onTick() {
      const indices = [0, 0, 0];
      for (let at = read('index_queue.head'); at < read('index_queue.tail'); at++) {
        const entry = read('entries.cells', at);
        indices[entry >> 2] += (entry & 3) + 1;
      }
      const [phase, turn] = [circuit.read('encoding.phase'), circuit.read('encoding.lane')];
      for (const lane of [0, 1, 2]) {
        const isOpen = phase === 2 || (phase === 1 && lane < turn) || (phase === 3 && lane >= turn);
        expect(read(`data_queue${lane}.tail`) - read(`data_queue${lane}.head`) + (isOpen ? 4 : 0)).toBe(indices[lane]);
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

test.each([
  { codec: 'range', format: 'raw' },
  { codec: 'range' },
  { codec: 'lzRange', parse: 'circuit', windowSize: 16 },
])('queues that are sized for small blocks hold the worst of them: %j', (settings) => {
  // Once the zeros have been learnt, one lane settles nothing while the other takes two digits a symbol.
  const plain = Buffer.concat([Buffer.alloc(3000), Buffer.alloc(500).map((_, at) => (at % 2 ? at >> 1 : 0))]);
  const options = { ...settings, lanes: 2, blockSize: 17 };
  expect(encodeSync(plain, { ...options, engine: 'hardware' })).toEqual(encodeSync(plain, options));
});

test('halving travels down the tree a level a clock, and no element writes two nodes in one', () => {
  const circuit = circuitOf(8);
  const counts = circuit.top.clock.signals.filter(({ name }) => /^pe[1-8].nodes$/.test(name));
  const halvedAt = [];
  let [before, mostWrites] = [counts.map(({ cells }) => cells.slice()), 0];
  drive(circuit, inputsOf(noise(4200)), {
    onTick() {
      for (const [level, { cells }] of counts.entries()) {
        mostWrites = Math.max(mostWrites, cells.filter((count, node) => count !== before[level][node]).length);
        if (circuit.read(`pe${level + 1}.epochs`) === 1) halvedAt[level] ??= circuit.cycles;
      }
      before = counts.map(({ cells }) => cells.slice());
    },
  });
  expect(mostWrites).toBe(1);
  expect(halvedAt).toEqual(Array.from({ length: 8 }, (_, level) => halvedAt[0] + level));
});

test('a node that no symbol visits stays right while the epoch wraps round', () => {
  // With blocks this small the epoch has two bits, so the noise returns after exactly one turn of it.
  const plain = Buffer.concat([noise(4000), Buffer.alloc(7000), noise(2000)]);
  const options = { codec: 'range', format: 'raw', blockSize: 256 };
  expect(encodeSync(plain, { ...options, engine: 'hardware' })).toEqual(encodeSync(plain, options));
});

test("a decoder's divisions pass through the lane's latency before the tree", () => {
  const [plain, circuit] = [prose(1), circuitOf(1, 24)];
  const clocks = { dividing: 0, searching: 0, narrowing: 0 };
  drive(circuit, [{ count0: 1 }, ...drive(circuitOf(1), inputsOf(plain)).outputs], {
    onTick() {
      clocks.dividing += Math.sign(circuit.read('coder0.dividing'));
      clocks.narrowing += Math.sign(circuit.read('coder0.narrowing'));
      for (let level = 1; level <= 8; level++) clocks.searching += circuit.read(`pe${level}.in.valid`);
    },
  });
  expect(clocks).toEqual({ dividing: 18, searching: 8, narrowing: 6 });
});

test('one circuit encodes and then decodes, however either handshake pauses', () => {
  const [plain, circuit, random] = [prose(2000), circuitOf(5, 3), randomSource(1)];
  const pauses = () => random(2) === 0;
  const restoreModels = circuit.pipeline.saveModels();
  const { outputs } = drive(circuit, inputsOf(plain), { pauses });
  restoreModels();
  const isDone = () => circuit.idle || circuit.hasFault;
  expect(bytesIn(drive(circuit, [{ count0: plain.length }, ...outputs], { pauses, isDone }))).toEqual(plain);
});
