// Needs Icarus Verilog, Verilator, Yosys and GNU gzip.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testCorpus, testGeneratedPackets, testPlantedBugs, testWrittenFiles } from '../support/core-tests.js';
import { noise } from '../support/samples.js';
import { simulate } from '../support/verilog.js';

const format = 'gzip';

testWrittenFiles([
  { format, windowSize: 4, lookahead: 3 },
  { format, windowSize: 512, lookahead: 258 },
]);

testGeneratedPackets(
  fc.record({
    format: fc.constant(format),
    windowSize: fc.integer({ min: 2, max: 9 }).map((bits) => 2 ** bits),
    lookahead: fc.oneof(fc.integer({ min: 3, max: 40 }), fc.integer({ min: 254, max: 258 })),
  }),
  { runs: 12, bytes: 600 },
);

testCorpus({ format, windowSize: 256, lookahead: 32 }, { encoder: 1.15 }, { restore: 'gzip -d' });

testPlantedBugs({ format, windowSize: 64, lookahead: 258 }, [
  ['latchpack_fixed_codes', "token_length == 9'd258", "1'b0"],
  ['latchpack_gzip_member', "size <= 32'd0;", "if ($time < 50) size <= 32'd0;"],
]);

test('every length and every distance code is right, up to the largest window', () => {
  const bytes = [...noise(32768)];
  const fresh = noise(1000, 2);
  for (let length = 3; length <= 258; length++) {
    // The distances go round the first and the last of each code, from 1 to 32768.
    const code = length % 30;
    const extraBits = Math.max(0, (code >> 1) - 1);
    const first = code < 4 ? code + 1 : ((2 + (code & 1)) << extraBits) + 1;
    const distance = length % 60 < 30 ? first : first + 2 ** extraBits - 1;
    bytes.push(...fresh.subarray(3 * length, 3 * length + 3));
    for (let left = length; left > 0; left--) bytes.push(bytes.at(-distance));
  }
  const options = { format, windowSize: 32768, lookahead: 258 };
  const [{ bytesOut }] = simulate(options, [Buffer.from(bytes)], { simulator: 'verilator' }).encoder;
  expect(bytesOut).toBeLessThan(38_000);
});
