// Needs Icarus Verilog, Verilator and Yosys.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EscapeEncoder } from '../../lib/hardware.js';
import { encodeSync } from '../../lib/index.js';
import { drive, inputsOf } from '../support/circuits.js';
import { testCorpus, testGeneratedPackets, testPlantedBugs, testWrittenFiles } from '../support/core-tests.js';
import { noise, prose } from '../support/samples.js';
import { hex } from '../support/streams.js';
import { designOf, simulate } from '../support/verilog.js';

const codec = 'escapeLz';
const THESIS = { codec, windowSize: 30 };

testWrittenFiles([
  { codec, windowSize: 4, escape: 255 },
  { codec, windowSize: 12 },
]);

const anyOptions = fc.record({
  codec: fc.constant(codec),
  windowSize: fc.integer({ min: 4, max: 24 }),
  escape: fc.constantFrom(0, 1, 5, 6, 97, 255),
});
testGeneratedPackets(anyOptions, { runs: 15, bytes: 120 });

testCorpus(THESIS, { encoder: 66, decoder: 1.5 }, { bytes: 4096 });

test("the widest window gives its longest match, in the raw format's bytes", () => {
  const options = { codec, escape: 200 };
  const plain = Buffer.alloc(1100, noise(254));
  expect(Buffer.from(designOf(options).encode(plain))).toEqual(
    encodeSync(plain, { ...options, format: 'raw' }).subarray(12),
  );
  simulate(options, [plain]);
});

test('the decoder refuses each kind of bad match', () => {
  const matches = ['07 04', '06 03', '05 05', '01 00', '06', '', '06 05 00 08 04', '06 05 00 07 06'];
  const packets = matches.map((match) => ({ packed: hex(`6162636465 00 ${match}`) }));
  simulate({ codec, windowSize: 6 }, packets);
});

test("the encoder takes the model's clocks, and a few more at each end of a packet", () => {
  const plain = prose(600);
  const model = new EscapeEncoder({ windowSize: 30 });
  drive(model, inputsOf(plain));
  const [{ clocks }] = simulate(THESIS, [plain], { only: 'encoder' }).encoder;
  expect(clocks - model.cycles).toBeGreaterThan(0);
  expect(clocks - model.cycles).toBeLessThan(45);
});

testPlantedBugs({ codec, windowSize: 24 }, [
  ['latchpack_escape_loop', 'equal_num >= MIN_LENGTH', 'equal_num > MIN_LENGTH'],
  ['latchpack_escape_decoder', 'in_data < MIN_LENGTH', 'in_data <= MIN_LENGTH'],
]);
