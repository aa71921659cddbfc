// Holds the encoder to docs/format.md, through a decoder that shares none of the library's codecs.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createEncoder, encodeSync } from '../../lib/index.js';
import { decodeFrames } from '../reference/frame/frame.js';
import { packedSymbols } from '../reference/pair.js';
import { chunkSizes, data, FRAMES } from '../support/arbitraries.js';
import { letters, noise, prose, wideSamples } from '../support/samples.js';
import { chunksOf, hex, through } from '../support/streams.js';
import { tries } from '../support/tries.js';

const PAIRINGS = ['slide', 'fixed', 'boundary'];

const varintOf = (value) => (value < 128 ? [value] : [128 | (value & 127), value >> 7]);

function codeRuns(codes) {
  const firsts = [...codes.keys()].filter((at) => codes[at] !== codes[at - 1] + 1);
  return firsts.flatMap((at, run) => [codes[at], (firsts[run + 1] ?? codes.length) - at - 1]).flatMap(varintOf);
}

/** A row of a stage's table is its group and then its code. */
function tableBytes({ table, pairing, flags, symbolBits = 8 }) {
  const rows = table.toSorted((a, b) => a.at(-1) - b.at(-1));
  const codes = rows.map((row) => row.at(-1));
  const bitmap = Buffer.alloc(32);
  for (const code of codes) bitmap[code >> 3] |= 1 << (code & 7);
  const groupSize = rows.length > 0 ? rows[0].length - 1 : 2;
  return [
    PAIRINGS.indexOf(pairing) | ((groupSize - 2) << 2) | (flags ? 16 : 0) | ((symbolBits - 8) << 5),
    ...varintOf(rows.length),
    ...(symbolBits > 8 ? codeRuns(codes) : rows.length < 32 ? codes : bitmap),
    ...packedSymbols(
      rows.flatMap((row) => row.slice(0, -1)),
      symbolBits,
    ),
  ];
}

function sharedOf(options) {
  return (options.chain ?? [options]).flatMap(({ dictionary, stages }) =>
    Array.isArray(stages) ? [Buffer.from(stages.flatMap(tableBytes))] : (dictionary ?? []),
  );
}

async function expectDecoded(options, pieces) {
  const packed = await through(
    createEncoder(options),
    pieces.flatMap((piece) => [piece, 'flush']),
  );
  expect(decodeFrames(packed, sharedOf(options))).toEqual(Buffer.concat(pieces));
}

const seed = fc.integer({ min: 1, max: 1000 });

describe.each(Object.entries(FRAMES))('the reference decoder reads %s', (_name, frames) => {
  test('with flushes', async () => {
    await fc.assert(
      fc.asyncProperty(frames, fc.boolean(), data(4000), chunkSizes, (options, checksum, plain, sizes) =>
        expectDecoded({ ...options, checksum }, chunksOf(plain, [...sizes, 300])),
      ),
    );
  });

  test('over full blocks, stored ones and changes of content', async () => {
    await fc.assert(
      fc.asyncProperty(frames, seed, data(9000), (options, seed, mixed) => {
        const text = prose(70_000, seed);
        const stored = noise(5000, seed);
        return expectDecoded(options, [text, stored, mixed, wideSamples(6001, seed), stored, text.subarray(0, 3000)]);
      }),
      tries(4),
    );
  });
});

describe('the reference decoder reads', () => {
  test.each([{ codec: 'lzss', lookahead: 4096 }, { codec: 'batchLz' }, { codec: 'lzRange' }])(
    'the longest matches of $codec',
    (options) => expectDecoded(options, [Buffer.alloc(140_000, 'ab')]),
  );

  test('odd and even literals after a block of odd size', () =>
    expectDecoded({ codec: 'lzRange' }, [prose(1001), wideSamples(20_000, 1)]));

  test('pair look-alikes', () => {
    const stage = { table: [[0x61, 0x62, 0xc8]], pairing: 'slide', flags: false };
    const plain = Buffer.concat([hex('c8'), letters(2000, 2), hex('c8 c8'), letters(50, 2), hex('c8')]);
    return expectDecoded({ codec: 'pair', stages: [stage] }, [plain]);
  });

  test('a dictionary that is hashed in pieces', () => {
    const dictionary = noise(150_000);
    return expectDecoded({ codec: 'lzRange', dictionary }, [dictionary.subarray(100, 900)]);
  });

  test('joined frames', () => {
    const frame = fc.tuple(fc.oneof(...Object.values(FRAMES)), data(1000));
    fc.assert(
      fc.property(fc.array(frame, { minLength: 2, maxLength: 3 }), (parts) => {
        const packed = Buffer.concat(parts.map(([options, plain]) => encodeSync(plain, options)));
        const shared = parts.flatMap(([options]) => sharedOf(options));
        expect(decodeFrames(packed, shared)).toEqual(Buffer.concat(parts.map(([, plain]) => plain)));
      }),
      tries(20),
    );
  });
});

test('the reference decoder reads the documented frame, and verifies each of its checksums', () => {
  const example = '894c504b 01 08 0100 cd94570d  0d 08 71bd71c4 0108 61626358 02c0  00 00 f0ff1f55';
  expect(String(decodeFrames(hex(example)))).toBe('abcabcabcabcX');
  for (const checksum of ['cd94570d', '71bd71c4', 'f0ff1f55']) {
    expect(() => decodeFrames(hex(example.replace(checksum, '00000000')))).toThrow(/checksum/);
  }
});
