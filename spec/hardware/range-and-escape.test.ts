import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { unpackDigits } from '../../lib/hardware/range/digits.js';
import { EscapeDecoder, EscapeEncoder, RangeDecoder, RangeEncoder } from '../../lib/hardware.js';
import { encodeSync } from '../../lib/index.js';
import { pushVarint } from '../../lib/support/byte-cursor.js';
import { data } from '../support/arbitraries.js';
import { bytesIn, drive, inputsOf } from '../support/circuits.js';
import { prose, randomSource } from '../support/samples.js';
import { thrownBy } from '../support/streams.js';
import { tries } from '../support/tries.js';

const plain = data(200).filter(({ length }) => length > 0);

function pausing(seed) {
  const random = randomSource(seed);
  return { pauses: () => random(3) === 0 };
}

describe('the range circuits', () => {
  test("give the raw format's digits block by block, and read them, however the ports pause", () => {
    const sizes = fc.record({ lanes: fc.integer({ min: 1, max: 32 }), blockSize: fc.integer({ min: 16, max: 99 }) });
    const property = fc.property(sizes, fc.integer({ min: 1, max: 9 }), plain, (size, coderLatency, bytes) => {
      const options = { ...size, coderLatency };
      const { outputs } = drive(new RangeEncoder(options), inputsOf(bytes), pausing(1));
      const [raw, inputs] = [[], []];
      for (let at = 0; at < bytes.length; at += size.blockSize) {
        const count = Math.min(size.blockSize, bytes.length - at);
        const words = outputs.splice(0, outputs.findIndex(({ last }) => last) + 1);
        const digits = words.flatMap(unpackDigits);
        for (const number of [count, digits.length]) pushVarint(raw, number);
        raw.push(...digits);
        inputs.push({ count }, ...words);
      }
      expect(Buffer.from([...raw, 0])).toEqual(encodeSync(bytes, { codec: 'range', format: 'raw', ...size }));
      expect(bytesIn(drive(new RangeDecoder(options), inputs, pausing(2)))).toEqual(Buffer.from(bytes));
    });
    fc.assert(property, tries(20));
  });

  test('have queues in proportion to blockSize', () => {
    const cellsOf = (blockSize) =>
      new RangeEncoder({ lanes: 2, blockSize }).registers
        .filter(({ name }) => /^aligner.*cells$/.test(name))
        .map(({ length }) => length);
    expect(cellsOf(256)).toEqual([259, 196, 196, 196, 196]);
    expect(cellsOf(1024)).toEqual([1027, 772, 772, 772, 772]);
  });

  test('report damaged digits rather than wait for ever', () => {
    const { outputs } = drive(new RangeEncoder({ lanes: 3 }), inputsOf(prose(100)));
    const decoder = new RangeDecoder();
    expect(thrownBy(() => drive(decoder, [{ count: 100 }, ...outputs])).code).toBe('ERR_LATCHPACK_CORRUPT');
    expect(decoder.hasFault).toBe(true);
  });
});

test("the escape circuits give the raw format's tokens, and read them, however the ports pause", () => {
  const anyOptions = fc.record({ windowSize: fc.integer({ min: 4, max: 20 }), escape: fc.constantFrom(0, 6, 97, 255) });
  const property = fc.property(anyOptions, plain, (options, bytes) => {
    const { outputs } = drive(new EscapeEncoder(options), inputsOf(bytes), pausing(1));
    const tokens = outputs.flatMap(({ bytes: digits, size }) => unpackDigits({ digits, size }));
    expect(Buffer.from(tokens)).toEqual(
      encodeSync(bytes, { codec: 'escapeLz', format: 'raw', ...options }).subarray(12),
    );
    expect(bytesIn(drive(new EscapeDecoder(options), inputsOf(tokens), pausing(2)))).toEqual(Buffer.from(bytes));
  });
  fc.assert(property, tries(20));
});

const fourLiterals = inputsOf('abcd');

test.each([
  [RangeEncoder, [], { last: true }, /input.byte/],
  [RangeEncoder, [], { byte: 256 }, /input.byte/],
  [RangeDecoder, [], { digits: 1, size: 1 }, /input.count/],
  [RangeDecoder, [], { count: 0 }, /input.count/],
  [RangeDecoder, [], { count: 65_537 }, /input.count/],
  [RangeDecoder, [{ count: 1 }], { count: 1 }, /input.digits/],
  [RangeDecoder, [{ count: 1 }], { digits: 1, size: 5 }, /input.size/],
  [RangeDecoder, [{ count: 1 }], { digits: 256, size: 1 }, /input.digits/],
  [EscapeEncoder, [], {}, /input.byte/],
  [EscapeDecoder, [], { symbol: 1 }, /made of byte/],
  [EscapeDecoder, [...fourLiterals, { byte: 0 }], { byte: 6 }, /distance of at least 4 and at most 4/],
  [EscapeDecoder, [...fourLiterals, { byte: 0 }, { byte: 5 }], { byte: 0 }, /length of at least 4/],
])('case %#: an impossible input throws, and takes no clock', (Kind, before, input, message) => {
  const circuit = new Kind();
  for (const earlier of before) circuit.tick(earlier);
  expect(() => circuit.tick(input)).toThrow(message);
  expect(circuit.cycles).toBe(before.length);
});

test.each([RangeEncoder, RangeDecoder, EscapeEncoder, EscapeDecoder])('%o refuses an option that it lacks', (Kind) => {
  expect(() => new Kind({ lookahead: 4 })).toThrow(/not an option of this circuit/);
});
