import { describe, expect, test } from 'vitest';
import { createEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { kernels } from '../../lib/kernels/instance.js';
import { run } from '../fuzz/outcome.js';
import { prose } from '../support/samples.js';
import { hex, outcomeOf, thrownBy } from '../support/streams.js';

const TEXT = 'ABCDEABCDABCDEABCDABCDEABCD';
const PACKED = '1b000000 1a000000 00000000 4142434445 000604 000a09 000a09';
const RAW = { codec: 'escapeLz', format: 'raw', windowSize: 30 };

describe.each(['fast', 'hardware'])('the %s engine', (engine) => {
  const options = { ...RAW, engine };

  test('codes the worked example', () => {
    expect(encodeSync(TEXT, options)).toEqual(hex(PACKED));
    expect(decodeSync(hex(PACKED), options).toString()).toBe(TEXT);
  });

  test('doubles the escape, steps a distance over it, and reads it from the header', () => {
    const packed = hex('0a000000 15000000 05000000 6162636405 05 05 06 05');
    expect(encodeSync('abcd\x05abcd\x05', { ...options, escape: 5 })).toEqual(packed);
    expect(decodeSync(packed, options).toString()).toBe('abcd\x05abcd\x05');
  });

  test.each([
    ['a plain size that is too small', PACKED.replace('1b', '1a'), 'CORRUPT'],
    ['a plain size that is too large', PACKED.replace('1b', '1c'), 'CORRUPT'],
    ['a packed size that is too small', PACKED.replace('1a', '17'), 'CORRUPT'],
    ['a packed size that is too large', PACKED.replace('1a', '1b'), 'CORRUPT'],
    ['a packed size below the header', PACKED.replace('1a', '02'), 'CORRUPT'],
    ['bytes past the packed size', `${PACKED} 00`, 'CORRUPT'],
    ['a distance before the start', PACKED.replace('000604', '000704'), 'CORRUPT'],
    ['a length past its distance', '0b000000 14000000 00000000 4142434445 000606', 'CORRUPT'],
    ['a length below 4', '08000000 14000000 00000000 4142434445 000603', 'CORRUPT'],
    ['a distance beyond the window', `23000000 2e000000 00000000 ${'41'.repeat(31)} 002004`, 'CORRUPT'],
    ['more literals than the plain size', '03000000 11000000 00000000 4142434445', 'CORRUPT'],
    ['a cut escape', PACKED.slice(0, -4), 'TRUNCATED'],
    ['a cut header', '1b000000 1a', 'TRUNCATED'],
    ['an escape that is no byte', PACKED.replace('00000000', '00010000'), 'FORMAT'],
  ])('refuses %s', (_, packed, code) => {
    expect(thrownBy(() => decodeSync(hex(packed), options))).toMatchObject({
      code: `ERR_LATCHPACK_${code}`,
      offset: expect.any(Number),
    });
  });
});

test('an escape that ends a chunk is not paired with a byte that another stream left behind', () => {
  const packed = hex(PACKED);
  const cut = packed.indexOf(hex('000604')) + 1;
  kernels().memory.fill(0, kernels().packed, kernels().packed + 100);
  expect(String(run('decode', RAW, [packed.subarray(0, cut), packed.subarray(cut)]).bytes)).toBe(TEXT);
});

test("counts each module's clocks", () => {
  // Four literals, at 1, 1, 2 and 3 distances. A miss takes two clocks, and the last of a token is Out's.
  const { stats } = encodeSync('abcd', { ...RAW, engine: 'hardware', info: true });
  expect(stats).toMatchObject({ memCycles: 4, loopCycles: 1 + 1 + 3 + 5, outCycles: 4, cycles: 18 });
  const long = encodeSync(prose(2000), { ...RAW, engine: 'hardware', info: true }).stats;
  expect(long.memCycles + long.loopCycles + long.outCycles).toBe(long.cycles);
});

test('the raw encoder keeps its output for 256 MiB of input at most', async () => {
  const { error } = await outcomeOf(
    createEncoder({ ...RAW, windowSize: 254 }),
    new Array(257).fill(Buffer.alloc(2 ** 20)),
  );
  expect(error).toMatchObject({ code: 'ERR_BUFFER_TOO_LARGE', offset: 256 * 2 ** 20 });
});
