import { appendFileSync, truncateSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openPackedFile } from '../../lib/file.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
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

test.each([0, 5, 12, 500, 7000, packed.length - 1])(
  'a file that has %i bytes so far ends at a whole block',
  async (cut) => {
    const expected = decodeSync(packed.subarray(0, cut), { partial: true });
    const { file, path, read } = await opened(packed.subarray(0, cut));
    appendFileSync(path, packed.subarray(cut));
    expect([file.size, await read()]).toEqual([expected.length, expected]);
  },
);

test('a stream works only while its reader wants more', async () => {
  const { file } = await opened(encodeSync(Buffer.alloc(2 ** 22)));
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
