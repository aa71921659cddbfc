import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ShiftRegister } from '../../lib/hardware/kit/arrays.js';
import { Part } from '../../lib/hardware/kit/clock.js';
import { Register } from '../../lib/hardware/kit/register.js';
import { Pahl, PahlC, PahlD, PahlLzss, PahlLzssC, PahlLzssD } from '../../lib/hardware.js';
import { data, lz77Sizes, lzssSizes } from '../support/arbitraries.js';
import { bytesIn, drive, inputsOf } from '../support/circuits.js';
import { prose, randomSource } from '../support/samples.js';

const TINY = { windowSize: 4, lookahead: 4, fill: 0x61 };

test('a clock computes from the old values, and then commits', () => {
  const top = new Part();
  const [a, b] = [new Register(top, 'a', 2, 1), new Register(top, 'b', 2, 2)];
  const line = new ShiftRegister(top, 'line', 2, 2);
  for (const enable of [true, false]) {
    a.set(b.value);
    b.set(a.value);
    line.shiftForward(a.value);
    top.clock.edge(enable);
    expect([a.value, b.value, ...line.cells]).toEqual([2, 1, 0, 1]);
  }
  expect(() => a.set(4)).toThrow(/2 bits wide/);
});

test('a user can read the registers between ticks', () => {
  const circuit = new PahlLzssC({ ...TINY, threshold: 2 });
  const cells = (name) => [0, 1, 2, 3].map((cell) => circuit.read(name, cell));
  const windows = [];
  drive(circuit, inputsOf('ab'), { onTick: () => windows.push(String.fromCharCode(...cells('window'))) });
  // The search for 'a' shifts 'b' in as well, and then back out.
  expect(windows.slice(2, 7)).toEqual(['aaaa', 'aaab', 'aaaa', 'aaaa', 'aaab']);
  expect(cells('cell1')).toEqual([1, 1, 1, 1]);
  expect(circuit.registers).toContainEqual({ name: 'stock', width: 8, length: 2 });
  expect(() => circuit.read('nothing')).toThrow(/registers/);
});

test('a bad option or input throws, and changes nothing', () => {
  expect(() => new PahlC({ threshold: 1 })).toThrow(/threshold/);
  const circuit = new PahlD(TINY);
  for (const token of [{ position: 4, length: 0, byte: 0 }, { position: 0, byte: 0 }, 7])
    expect(() => circuit.tick(token)).toThrow();
  expect(circuit.cycles).toEqual(0);
  expect(circuit.idle).toBe(true);
});

test.each([
  [PahlLzssD, {}, /input.flag/],
  [PahlLzssD, { flag: 1, position: 0, length: 5 }, /input.length" must be from 3 to 4/],
  [PahlLzssD, { flag: 1, position: 0, length: 0 }, /input.length/],
  [PahlD, { byte: 3 }, /input.position/],
  [PahlC, { last: true }, /input.byte/],
  [PahlC, { byte: '1' }, /input.byte/],
  [PahlLzss, { flag: 1, position: 1, length: 3 }, /input.byte/],
])('an input that is no token names its field (%#)', (Model, input, message) => {
  expect(() => new Model(TINY).tick(input)).toThrow(message);
});

test.each([Pahl, PahlLzss])('a switch in the middle of a search throws, and does not wait for ever (%#)', (Unified) => {
  const inputs = [{ byte: 0x61 }, { switch: true }];
  expect(() => drive(new Unified(TINY), inputs)).toThrow(/"last" before the switch/);
});

describe.each([
  ['PAHL', PahlC, PahlD, Pahl, lz77Sizes],
  ['PAHL-LZSS', PahlLzssC, PahlLzssD, PahlLzss, lzssSizes],
])('%s', (_, Encoder, Decoder, Unified, anySizes) => {
  const someData = data(400).filter((plain) => plain.length > 0);

  test('gives the same tokens and bytes however either handshake pauses', () => {
    fc.assert(
      fc.property(anySizes(7), someData, fc.nat(), (sizes, plain, seed) => {
        const random = randomSource(seed);
        const pauses = () => random(3) === 0;
        const { outputs } = drive(new Encoder(sizes), inputsOf(plain));
        expect(drive(new Encoder(sizes), inputsOf(plain), { pauses }).outputs).toEqual(outputs);
        expect(bytesIn(drive(new Decoder(sizes), outputs, { pauses }))).toEqual(plain);
      }),
    );
  });

  test('built from modules, gives the same tokens at the same clocks', () => {
    const sizes = { windowSize: 1024, lookahead: 32 };
    const modular = new Encoder({ ...sizes, moduleCells: 128 });
    const run = drive(modular, inputsOf(prose(3000)));
    expect(run).toEqual(drive(new Encoder(sizes), inputsOf(prose(3000))));
    expect(bytesIn(drive(new Decoder({ ...sizes, moduleCells: 128 }), run.outputs))).toEqual(prose(3000));

    const cellsOf = (pattern) => modular.registers.filter(({ name }) => pattern.test(name)).map(({ length }) => length);
    expect(cellsOf(/^search\d\.cell1$/)).toEqual(new Array(8).fill(128));
    expect(cellsOf(/^cell2_7\.level/)).toEqual([64, 32, 16, 8, 4, 2, 1]);
    expect(cellsOf(/^cell2_top\.level/)).toEqual([4, 2, 1]);
  });

  test('unified, has one window, and switches in log2 N clocks one way and 1 the other', () => {
    fc.assert(
      fc.property(anySizes(7), someData, (sizes, plain) => {
        const circuit = new Unified(sizes);
        const alone = drive(new Encoder(sizes), inputsOf(plain));
        const encoding = drive(circuit, [...inputsOf(plain), { switch: true }], {
          isDone: () => circuit.mode === 'decode',
        });
        expect([encoding.outputs, encoding.outputClocks]).toEqual([alone.outputs, alone.outputClocks]);
        expect(circuit.cycles - encoding.inputClocks.at(-1)).toBe(Math.log2(sizes.windowSize));

        const decoding = drive(circuit, [...alone.outputs, { switch: true }], {
          isDone: () => circuit.mode === 'encode',
        });
        expect(bytesIn(decoding)).toEqual(plain);
        expect(circuit.cycles - decoding.inputClocks.at(-1)).toBe(1);
        expect(drive(circuit, inputsOf(plain)).outputs).toEqual(alone.outputs);
        expect(circuit.registers.filter(({ name }) => /window|\.count$/.test(name)).length).toBe(2);
      }),
    );
  });
});
