// Whichever thread codes a block, the bytes are the same.
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { createDecoder, createEncoder, decode, decodeSync, encode, encodeSync } from '../../lib/index.js';
import { pool } from '../../lib/threads/pool.js';
import { CODEC_NAMES } from '../support/arbitraries.js';
import { sendShortJobs, warmPool } from '../support/pool.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, outcomeOf, through } from '../support/streams.js';
import { tries } from '../support/tries.js';

const PIECE = Buffer.concat([prose(250_000), noise(70_000), Buffer.alloc(700_000, 'a run, '), prose(40_000, 2)]);
const PLAIN = Buffer.concat(Array.from({ length: 5 }, (_, index) => PIECE.subarray(999 * index)));
const dictionary = prose(3000, 2);

const submit = vi.spyOn(pool, 'submit');
let replies = 0;

beforeEach(async () => {
  await warmPool();
  replies = 0;
  submit.mockImplementation((ticket) => {
    const { done } = ticket;
    ticket.done = (reply) => {
      if (reply) replies++;
      done(reply);
    };
    Object.getPrototypeOf(pool).submit.call(pool, ticket);
  });
});

const KINDS = [
  ...CODEC_NAMES.map((codec) => ({ codec })),
  { level: 1, windowSize: 65_536, fill: 32, dictionary },
  { codec: 'lzHuffman', level: 7, windowSize: 2 ** 17, dictionary },
  { codec: 'lzRange', parse: 'circuit', dictionary },
  { chain: [{ codec: 'pair' }, { codec: 'lz77' }, { codec: 'range' }] },
  { format: 'gzip', level: 1 },
  { format: 'deflate', dictionary },
  { format: 'deflate-raw' },
];

test.each(KINDS.map((options) => [JSON.stringify({ ...options, dictionary: undefined }), options]))(
  '%s gives the same bytes both ways, with any flushes and chunks',
  async (_, kind) => {
    const layouts = fc.constantFrom({}, { frameSize: 700_001 }, { blockSize: 30_000, checksum: false });
    const flushes = fc.uniqueArray(fc.oneof(fc.nat(500_000), fc.integer({ min: 4.5e6, max: PLAIN.length })), {
      maxLength: 3,
    });
    const property = fc.asyncProperty(
      kind.format ? fc.constant({}) : layouts,
      flushes,
      fc.integer({ min: 20_000, max: 4e6 }),
      fc.constantFrom('auto', 1, 2, 3),
      async (layout, cuts, chunkBytes, threads) => {
        const options = { ...kind, ...layout };
        const ends = [0, ...cuts.sort((a, b) => a - b), PLAIN.length];
        const chunks = ends
          .slice(1)
          .flatMap((end, at) => ['flush', ...chunksOf(PLAIN.subarray(ends[at], end), [chunkBytes])]);
        const packed = await through(createEncoder({ ...options, threads: 0 }), chunks);
        expect(await through(createEncoder({ ...options, threads }), chunks)).toEqual(packed);
        expect(await through(createDecoder({ ...options, threads }), chunksOf(packed, [chunkBytes]))).toEqual(PLAIN);
      },
    );
    await fc.assert(property, { ...tries(2), endOnFailure: true });
    expect(replies).toBeGreaterThan(0);
  },
);

test.each(KINDS.map((options) => [JSON.stringify({ ...options, dictionary: undefined }), options]))(
  '%s gives the same bytes in short jobs',
  async (_, options) => {
    sendShortJobs();
    const piece = fc.tuple(fc.oneof(fc.nat(12_000), fc.nat(150_000)), fc.boolean());
    const property = fc.asyncProperty(fc.array(piece, { minLength: 1, maxLength: 4 }), async (pieces) => {
      const chunks = pieces.flatMap(([length, flushes], at) => [
        PLAIN.subarray(70_000 * at, 70_000 * at + length),
        ...(flushes ? ['flush'] : []),
      ]);
      const packed = await through(createEncoder({ ...options, threads: 0 }), chunks);
      expect(await through(createEncoder(options), chunks)).toEqual(packed);
      expect(await through(createDecoder(options), [packed])).toEqual(decodeSync(packed, options));
    });
    await fc.assert(property, { ...tries(8), examples: [[[[50_000, false]]]], endOnFailure: true });
    expect(replies).toBeGreaterThan(0);
  },
);

test('a chain hands on what lzHuffman has skipped, where a single link starts afresh', async () => {
  // Level 1 skips noise, and then looks back no further than the end of that block.
  const text = prose(25_536);
  const plain = Buffer.concat(Array.from({ length: 50 }, (_, seed) => [noise(40_000, seed), text]).flat());
  const chain = [{ codec: 'lzHuffman', level: 1 }, { codec: 'escapeLz' }];
  // The first mebibyte of a stream is coded on the calling thread, so the coder moves in mid-frame.
  expect(await through(createEncoder({ chain, threads: 2 }), chunksOf(plain, [65_536]))).toEqual(
    encodeSync(plain, { chain }),
  );
  expect(replies).toBeGreaterThan(1);
});

test('awaited calls use the workers too, and agree with the synchronous ones', async () => {
  const options = { codec: 'range', frameSize: 2 ** 20, info: true };
  const packed = await encode(PLAIN, options);
  const encodingReplies = replies;
  expect(packed).toEqual(encodeSync(PLAIN, options));
  expect(await decode(packed.buffer, options)).toEqual(decodeSync(packed.buffer, options));
  expect(encodingReplies).toBeGreaterThan(1);
  expect(replies).toBeGreaterThan(encodingReplies);
});

test('a chain of long windows is decoded here, because every job would copy them all', async () => {
  const packedWith = (windowSize) => encodeSync(PLAIN, Array(2).fill({ codec: 'lzRange', level: 1, windowSize }));
  expect((await decode(packedWith(2 ** 22), { threads: 2 })).equals(PLAIN)).toBe(true);
  expect(replies).toBe(0);
  await decode(packedWith(2 ** 18), { threads: 2 });
  expect(replies).toBeGreaterThan(0);
});

test('frames of slow and quick codecs keep their order', async () => {
  const packed = ['range', 'lzss', 'lzRange'].map((codec) =>
    encodeSync(PLAIN.subarray(0, 3e6), { codec, level: codec === 'range' ? undefined : 1 }),
  );
  expect(await decode(Buffer.concat(packed))).toEqual(Buffer.concat(new Array(3).fill(PLAIN.subarray(0, 3e6))));
  expect(replies).toBeGreaterThan(0);
});

test.each([
  ['damage', (packed) => packed.map((byte, at) => (at === packed.length >> 1 ? ~byte : byte)), {}],
  ['a cut', (packed) => packed.subarray(0, -9999), {}],
  ['junk', (packed) => Buffer.concat([packed, Buffer.from('junk')]), {}],
  ['a limit', (packed) => packed, { maxOutputLength: 3_333_333 }],
])('%s gives the same good bytes and the same error', async (name, spoil, limits) => {
  const input = spoil(encodeSync(PLAIN, { codec: 'range' }));
  const [local, threaded] = [
    await outcomeOf(createDecoder({ ...limits, threads: 0 }), [input]),
    await outcomeOf(createDecoder({ ...limits, threads: 2 }), [input]),
  ];
  expect([threaded.bytes, threaded.error.code]).toEqual([local.bytes, local.error.code]);
  // A limit's offset says how far the input had been read.
  if (name !== 'a limit') expect(threaded.error.offset).toBe(local.error.offset);
  expect(replies).toBeGreaterThan(0);
});
