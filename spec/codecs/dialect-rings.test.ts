import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { decodeRing } from '../reference/ring.js';
import { data, ringOf } from '../support/arbitraries.js';
import { DATA, readData } from '../support/data.js';
import { prose } from '../support/samples.js';
import { hex } from '../support/streams.js';

test.each([
  [{ format: 'okumura', ringStart: 1 }, '17 61 62 63 01 03 58'],
  [{ format: 'okumura', windowBits: 10 }, '17 61 62 63 be c3 58'],
  [{ format: 'okumura', lookaheadBits: 6 }, '17 61 62 63 be c3 58'],
  [{ format: 'arduino', windowBits: 10 }, 'b0 d8 ac 6f bd 2b 00'],
])('%j codes a small example', (options, packed) => {
  expect(encodeSync('abcabcabcX', options)).toEqual(hex(packed));
  expect(String(decodeSync(hex(packed), options))).toBe('abcabcabcX');
});

test.each(['okumura', 'arduino'])('a plain decoder reads %s with any ring, and meets no unfilled slot', (format) => {
  function check(ring, level, text) {
    // Leading spaces tempt the encoder to match the ring's fill.
    const plain = Buffer.concat([Buffer.alloc(40, ' '), text]);
    const options = { format, level, ...ring };
    const packed = encodeSync(plain, options);
    expect(decodeRing(packed, options).equals(plain)).toBe(true);
    expect(decodeSync(packed, options).equals(plain)).toBe(true);
  }
  fc.assert(fc.property(ringOf(format), fc.integer({ min: 1, max: 9 }), data(3000), check));
  check({ windowBits: 13, lookaheadBits: 3, ringStart: 5 }, 6, prose(140_000));
});

test.each([
  [{ format: 'okumura', windowBits: 12, lookaheadBits: 5 }, /add up to 16/],
  [{ format: 'okumura', windowBits: 7 }, /8 to 15/],
  [{ format: 'okumura', windowBits: 10, ringStart: 1024 }, /0 to 1023/],
  [{ format: 'arduino', lookaheadBits: 10 }, /2 to 9/],
  [{ format: 'szdd', ringStart: 1 }, /not an option/],
])('%j is refused', (options, message) => {
  expect(() => encodeSync('a', options)).toThrow(message);
});

test.skipIf(!DATA).each([
  ['start-ff0.lzss', { format: 'okumura', ringStart: 0xff0 }],
  ['start-1.lzss', { format: 'okumura', ringStart: 1 }],
  ['split-10-6.lzss', { format: 'okumura', windowBits: 10, lookaheadBits: 6 }],
  ['bits-10-4.lzss', { format: 'arduino', windowBits: 10, lookaheadBits: 4 }],
])("another program's %s decodes", (name, options) => {
  expect(decodeSync(readData('faults/dialects', name), options)).toEqual(readData('faults/dialects/plain.txt'));
});
