// Needs Icarus Verilog, Verilator and Yosys.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CORE_LATENCY } from '../../lib/hardware/range/settings.js';
import { RangeDecoder, RangeEncoder } from '../../lib/hardware.js';
import { rtlFiles } from '../../lib/rtl/files.js';
import { drive, inputsOf } from '../support/circuits.js';
import { testCorpus, testGeneratedPackets, testPlantedBugs, testWrittenFiles } from '../support/core-tests.js';
import { pinning } from '../support/pinning.js';
import { noise, periodic, prose } from '../support/samples.js';
import { hex } from '../support/streams.js';
import { designOf, lint, simulate } from '../support/verilog.js';

const codec = 'range';

testWrittenFiles([{ codec, lanes: 3, blockSize: 256 }]);

test.each([
  [1, 16],
  [1, 65_536],
  [32, 16],
  [32, 65_536],
])('the lint is clean with %i lanes and blocks of %i', (lanes, blockSize) => {
  expect(lint(rtlFiles({ codec, lanes, blockSize }), ['latchpack_encoder', 'latchpack_decoder'])).toBe('');
});

const lanes = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 32 }));
const blockSize = fc.oneof(fc.integer({ min: 16, max: 40 }), fc.constantFrom(128, 65_536));
testGeneratedPackets(fc.record({ codec: fc.constant(codec), lanes, blockSize }), { runs: 10, bytes: 80 });

// A packed block begins with its length, so the last one can leave only after the input has ended.
testCorpus({ codec, lanes: 32, blockSize: 4096 }, { encoder: 1.1, decoder: 1.15 }, { bytes: 32_768, heldBytes: 4096 });

test("an interval that is pinned at a digit's boundary gives up its upper part", () => {
  const { bytes, pins } = pinning(256);
  expect(pins).toBeGreaterThan(10);
  simulate({ codec, lanes: 1, blockSize: 256 }, [bytes]);
});

test('the encoder stays right while its epochs wrap round and its queues are full', () => {
  // With blocks this small an epoch has one bit, and the noise returns after two halvings.
  const wrapping = Buffer.concat([noise(4000), Buffer.alloc(3000), noise(500)]);
  const twoDigitsEach = Buffer.concat([Buffer.alloc(4000), periodic(256, 256)]);
  const settings = { simulator: 'verilator', stalls: [0, 99], only: 'encoder' };
  simulate({ codec, lanes: 1, blockSize: 17 }, [wrapping, twoDigitsEach], settings);
});

test('the decoder reads what the software reads, and no more', () => {
  const digits = '60ffff9f 6b4b4ae0';
  const packets = [
    `82 80 80 00 88 00 ${digits} 80 00`,
    `82 80 80 80 00 08 ${digits} 00`,
    `82 80 08 08 ${digits} 00`,
    `02 88 80 10 ${digits} 00`,
    `02 09 ${digits} 00 00`,
    '02 08 60ffff9f 6b4b4ae1 00',
    '01 05 ffffffffff 00',
    '05 00 00',
    `02 08 ${digits} 00`,
  ].map((text) => ({ packed: hex(text) }));
  const { decode } = designOf({ codec, lanes: 2 });
  expect(Buffer.from(decode(packets[0].packed)).toString()).toBe('ab');
  simulate({ codec, lanes: 2, blockSize: 16 }, packets);
});

test.each([
  [1, 16, 32],
  [2, 8, 16],
  [4, 4, 8],
  [8, 2, 4],
  [16, 1, 2],
  [32, 1, 1],
])('%i lanes take %i clocks a symbol to encode and %i to decode, as the model does', (lanes, ...rates) => {
  // A block's second half is measured, which leaves out what the block and the packet cost once.
  const half = 20 * lanes;
  const plain = prose(2 * half);
  const { encoder, decoder } = simulate({ codec, lanes, blockSize: 2048 }, [plain, plain.subarray(0, half), plain]);
  const [, short, long] = encoder.map(({ clocks, bytesOut }) => clocks - bytesOut);
  expect([(long - short) / half, (decoder[2].clocks - decoder[1].clocks) / half]).toEqual(rates);

  const encoded = drive(new RangeEncoder({ lanes, coderLatency: CORE_LATENCY.encoder }), inputsOf(plain));
  const words = [{ count: plain.length }, ...encoded.outputs];
  const decoded = drive(new RangeDecoder({ lanes, coderLatency: CORE_LATENCY.decoder }), words);
  const rateOf = (clocks) => (clocks[2 * half - 1] - clocks[half - 1]) / half;
  expect([encoded.inputClocks, decoded.outputClocks].map(rateOf)).toEqual(rates);
});

testPlantedBugs({ codec, lanes: 3, blockSize: 256 }, [
  ['latchpack_range_counts', 'bypass ? written : stored', "bypass && !refreshing ? written - 1'b1 : stored"],
  ['latchpack_range_element', 'out_operand >= split', 'out_operand > split'],
  ['latchpack_range_aligner', "1{1'b0}}, offset[2]}", "1{1'b0}}, 1'b0}"],
]);
