import { appendFileSync, truncateSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createAppendStream, openPackedFile } from '../../lib/file.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { flipped, framesIn, partsOf } from '../support/frames.js';
import { noise, prose } from '../support/samples.js';
import { turns } from '../support/streams.js';
import { tries } from '../support/tries.js';

const plain = prose(30_000);
const packed = encodeSync(plain, { blockSize: 1000, frameSize: 10_000 });

async function opened(contents, options) {
  const path = workspace({ file: contents }).path('file');
  const file = await openPackedFile(path, options);
  onTestFinished(() => file.close());
  return { file, path, read: (range) => buffer(file.createReadStream(range)) };
}

test('any range is the same slice of the plain bytes, across frames of all kinds', async () => {
  const parts = [
    [plain, { blockSize: 100, frameSize: 7000 }],
    [Buffer.alloc(0), {}],
    [noise(200_000), { checksum: false }],
    [plain, { codec: 'pair' }],
    [plain, { codec: 'lzHuffman', dictionary: 'words', blockSize: 9000 }],
  ];
  const whole = Buffer.concat(parts.map(([bytes]) => bytes));
  const { file, read } = await opened(Buffer.concat(parts.map((part) => encodeSync(...part))), {
    dictionaries: ['words'],
  });
  expect(file.size).toBe(whole.length);
  expect((await read()).equals(whole)).toBe(true);
  const place = fc.oneof(
    fc.nat(whole.length + 9),
    fc.constantFrom(0, 6999, 7000, 30_000, whole.length - 1, whole.length),
  );
  const range = fc.tuple(place, place).map((ends) => ends.sort((a, b) => a - b));
  await fc.assert(
    fc.asyncProperty(fc.array(range, { maxLength: 3 }), async (ranges) => {
      const slices = await Promise.all(ranges.map(([start, end]) => read({ start, end })));
      return ranges.every(([start, end], index) => slices[index].equals(whole.subarray(start, end + 1)));
    }),
    tries(40),
  );
});

test('only the blocks from the frame of the start up to the end are decoded', async () => {
  const damagedAt = encodeSync(plain.subarray(0, 15_000), { blockSize: 1000, frameSize: 10_000 }).length - 6;
  const { file, read } = await opened(Buffer.from(packed).fill(0xff, damagedAt + 50, damagedAt + 60));
  expect(await read({ end: 14_999 })).toEqual(plain.subarray(0, 15_000));
  expect(await read({ start: 20_000 })).toEqual(plain.subarray(20_000));
  const chunks = [];
  const reading = file.createReadStream({ start: 12_000 }).forEach((chunk) => void chunks.push(chunk));
  await expect(reading).rejects.toMatchObject({ code: 'ERR_LATCHPACK_CORRUPT', offset: damagedAt });
  expect(Buffer.concat(chunks)).toEqual(plain.subarray(12_000, 15_000));
});

test.each([0, 5, 12, 500, 7000, framesIn(packed)[0].length, packed.length - 1])(
  'a file that has %i bytes so far is refused, and with partial ends at a whole block',
  async (cut) => {
    const expected = decodeSync(packed.subarray(0, cut), { partial: true });
    await expect(opened(packed.subarray(0, cut))).rejects.toMatchObject({ code: 'ERR_LATCHPACK_TRUNCATED' });
    const { file, path, read } = await opened(packed.subarray(0, cut), { partial: true });
    appendFileSync(path, packed.subarray(cut));
    expect(file.size).toBe(expected.length);
    expect(await read()).toEqual(expected);
  },
);

test('a stream works only while its reader wants more', async () => {
  const { file } = await opened(encodeSync(Buffer.alloc(2 ** 22), { blockSize: 65_536 }));
  const stream = file.createReadStream();
  await new Promise((resolve) => stream.once('readable', resolve));
  await turns(20);
  expect(stream.readableLength).toBeLessThanOrEqual(2 ** 17);
  stream.destroy();
});

test('a file that shrinks or is closed fails its streams', async () => {
  const { file, path, read } = await opened(packed);
  truncateSync(path, 100);
  await expect(read()).rejects.toMatchObject({ code: 'ERR_LATCHPACK_TRUNCATED' });
  await file.close();
  await expect(read()).rejects.toMatchObject({ code: 'EBADF' });
});

test('bad files, options and ranges are refused', async () => {
  await expect(opened(plain)).rejects.toMatchObject({ code: 'ERR_LATCHPACK_FORMAT' });
  await expect(opened(Buffer.concat([packed.subarray(0, 99), packed]))).rejects.toMatchObject({
    code: 'ERR_LATCHPACK_CORRUPT',
  });
  await expect(openPackedFile(workspace().folder)).rejects.toThrow(/not a regular file/);
  for (const options of [{ salvage: true }, { format: 'raw' }, { levle: 1 }])
    await expect(opened(packed, options)).rejects.toThrow(/"options\./);
  const { file, read } = await opened(packed, { maxOutputLength: 10 });
  for (const range of [{ start: -1 }, { start: 2, end: 1 }, { end: '1' }, { stop: 1 }])
    expect(() => file.createReadStream(range)).toThrow(/"options\./);
  expect((await read({ start: 9000, end: 9009 })).length).toBe(10);
  await expect(read({ end: 10 })).rejects.toMatchObject({ code: 'ERR_BUFFER_TOO_LARGE' });
});

test('--range takes both ends, a start or a tail', () => {
  const space = workspace({ 'a.lpk': packed });
  expect(space.ok('latchpack -d --range 9k-0x3000 a.lpk')).toEqual(plain.subarray(9216, 0x3001));
  expect(space.ok('latchpack -dc --range 29000- a.lpk')).toEqual(plain.subarray(29_000));
  expect(space.ok('latchpack -d --range=-1k -o tail a.lpk; cat tail')).toEqual(plain.subarray(-1024));
  expect(space.ok('latchpack -d --range -100 a.lpk')).toEqual(plain.subarray(-100));
  expect(space.ok('latchpack --range=-1M a.lpk')).toEqual(plain);
  expect(space.run('latchpack -d --range 9-5 a.lpk').stderr).toMatch(/START-END/);
  expect(space.run('cat a.lpk | latchpack -d --range 0-5').stderr).toMatch(/needs a named file/);
  expect(space.list()).toEqual(['a.lpk', 'tail']);
});

test('--range refuses a file that is cut short, unless --partial is given', () => {
  const cut = packed.subarray(0, packed.length >> 1);
  const space = workspace({ 'a.lpk': cut });
  const { status, stdout, stderr } = space.run('latchpack -d --range=-100 a.lpk');
  expect(status).toBe(1);
  expect(stdout).toHaveLength(0);
  expect(stderr.match(/--partial/g)).toHaveLength(1);
  expect(space.ok('latchpack -d --partial --range=-100 a.lpk')).toEqual(
    decodeSync(cut, { partial: true }).subarray(-100),
  );
});

describe('a range is right or refused after a flip of any size in a head', () => {
  const runs = [1, 2, 3].map((seed) => prose(500, seed));
  const whole = Buffer.concat(runs);
  const layout = { codec: 'lzss', blockSize: 250 };

  async function appended(contents, text, options) {
    const space = workspace({ log: contents });
    const error = await finished(createAppendStream(space.path('log'), options).end(text)).catch((failure) => failure);
    return error ? contents : space.read('log');
  }

  /** Every copy of the bytes with one bit of a block's plain size changed. */
  const withSizesFlipped = (bytes) =>
    partsOf(bytes).flatMap(({ head, offset }) =>
      head?.plainBytes ? [0, 3].map((bit) => flipped(bytes, offset, bit)) : [],
    );

  async function expectRightOrRefused(contents, options) {
    const refusal = (error) => void expect(error.code).toMatch(/^ERR_LATCHPACK_/);
    const { file, read } = (await opened(contents, options).catch(refusal)) ?? {};
    for (const range of file ? [{ start: 1300, end: 1339 }, { start: 1495 }, { start: file.size }] : []) {
      const bytes = await read(range).catch(refusal);
      if (bytes) expect(bytes).toEqual(whole.subarray(range.start, (range.end ?? Infinity) + 1));
    }
  }

  test.each([
    ['linked frames', encodeSync(whole, { ...layout, frameSize: 500 })],
    ['frames with no links', Buffer.concat(runs.map((run) => encodeSync(run, layout)))],
  ])('of %s', async (_, contents) => {
    for (const damaged of withSizesFlipped(contents)) await expectRightOrRefused(damaged);
  });

  test.each([{}, { dictionary: 'old' }])('that came before the next run was appended, with %j', async (options) => {
    for (const damaged of withSizesFlipped(encodeSync(whole.subarray(0, 1000), { ...layout, ...options })))
      await expectRightOrRefused(await appended(damaged, runs[2]), options);
  });
});
