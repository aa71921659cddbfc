import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createAppendStream, openPackedFile } from '../../lib/file.js';
import {
  createColumnarDecoder,
  createColumnarEncoder,
  createMessageCodec,
  decode,
  decodeSync,
  encode,
  encodeSync,
} from '../../lib/index.js';
import { decodeFrames } from '../reference/frame/frame.js';
import { structuredData } from '../support/arbitraries.js';
import { workspace } from '../support/command.js';
import { DATA, readData } from '../support/data.js';
import { flipped, framesIn, partsOf } from '../support/frames.js';
import { noise, prose, randomSource } from '../support/samples.js';
import { scribble } from '../support/scribble.js';
import { chunksOf, through } from '../support/streams.js';
import { ODD_NUMBERS, orders, STRUCTURES } from '../support/structures.js';
import { tries } from '../support/tries.js';

const { csv, log, sensors, stereo } = STRUCTURES;

/** The size, after a round trip. */
function sizeOf(data, options) {
  const [plain, packed] = [Buffer.from(data), encodeSync(data, options)];
  expect(decodeSync(packed, options).equals(plain)).toBe(true);
  return packed.length;
}

const shareOfLzHuffman = (plain, options) =>
  sizeOf(plain, options) / encodeSync(plain, { ...options, codec: 'lzHuffman' }).length;

describe('the default codec', () => {
  const codecNumberOf = (options) => encodeSync('', options)[6];

  test.each([undefined, { level: 1 }, { windowSize: 64 }, { dictionary: 'a' }, { format: 'frame', engine: 'fast' }])(
    'is columnar with %j',
    (options) => expect(codecNumberOf(options)).toBe(9),
  );

  test.each([{ lookahead: 32 }, { threshold: 3 }, { fill: 0 }, { engine: 'hardware' }, { chain: [{}] }])(
    'is lzss with %j',
    (options) => expect(codecNumberOf(options)).toBe(1),
  );

  test('is lzss for a raw format and for messages', () => {
    expect(encodeSync('abc', { format: 'raw' })).toEqual(encodeSync('abc', { format: 'raw', codec: 'lzss' }));
    expect(createMessageCodec().encode('abc')).toEqual(createMessageCodec({ codec: 'lzss' }).encode('abc'));
  });
});

test.each(Object.keys(STRUCTURES))('%s is far smaller than with lzHuffman, and as format.md says', (name) => {
  const plain = STRUCTURES[name](40_000);
  expect(shareOfLzHuffman(plain)).toBeLessThan(0.66);
  expect(decodeFrames(encodeSync(plain)).equals(plain)).toBe(true);
});

test('any table, log or samples are restored, no larger than with lzHuffman, whatever the memory held', () => {
  fc.assert(
    fc.property(structuredData, fc.constantFrom(1, 6, 6, 6, 7), (plain, level) => {
      expect(shareOfLzHuffman(plain, { level })).toBeLessThanOrEqual(1.01);
      const packed = encodeSync(plain, { level });
      scribble(0x31);
      expect(encodeSync(plain, { level }).equals(packed)).toBe(true);
    }),
    tries(60),
  );
});

test.each(['7', '1.25', '-3.5', '007', '12:30', '4ms'])('odd spellings in a column like %s are restored', (usual) => {
  const random = randomSource(1);
  const odd = [...ODD_NUMBERS, '"a\nb"', '\xff\xc0', '\0', '\x01', '1\x01'];
  for (const value of odd) {
    const cellOf = (row) => (row % 40 === 9 ? value : usual.replace(/[1-9]/g, () => 1 + random(9)));
    const rows = Array.from({ length: 500 }, (_, row) => `${1000 + row},${cellOf(row)},${5000 + 3 * row}\n`);
    expect(shareOfLzHuffman(Buffer.from(rows.join(''), 'latin1'))).toBeLessThan(0.7);
  }
});

describe('a table is within 15% of its clean form with', () => {
  const next = orders(3);
  const rows = [Object.keys(next()), ...Array.from({ length: 1200 }, () => Object.values(next()).map(String))];
  const saved = (delimiter, lineEnd, cellOf = String) =>
    rows.map((row) => row.map(cellOf).join(delimiter) + lineEnd).join('');
  const clean = saved(',', '\n');
  const withComma = (cell) => cell.replace(/^(\d+)\.(\d+)$/, '$1,$2');

  test.each([
    ['CRLF', saved(',', '\r\n')],
    ['carriage returns', saved(',', '\r')],
    ['a byte order mark', `\ufeff${clean}`],
    ['a title', `Orders, by day\n"as of May\n\n\n\n${clean}`],
    ['tabs', saved('\t', '\n')],
    ["Hive's control bytes", saved('\x01', '\n')],
    ['semicolons and decimal commas', saved(';', '\n', withComma)],
    ['every field quoted', saved(',', '\n', (cell) => `"${cell}"`)],
    ['quoted decimal commas', saved(',', '\n', (cell) => `"${withComma(cell)}"`)],
    ['blanks after its commas', saved(', ', '\n')],
    ['empty rows and columns', saved(',', ',,\n\n')],
    ['the day first', saved(',', '\n', (cell) => cell.replace(/^(\d{4})-(\d\d)-(\d\d)/, '$3.$2.$1'))],
    ['UTF-16', Buffer.from(`\ufeff${saved('\t', '\r\n')}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le').swap16()],
  ])('%s', (_, text) => {
    expect(sizeOf(text)).toBeLessThan(1.15 * sizeOf(clean));
  });
});

test('samples whose bytes are digits and control bytes are not taken for text', () => {
  const random = randomSource(1);
  const noisy = Array.from({ length: 50_000 }, () => random(10));
  const [asDigits, asOthers] = [0x130, 0x290].map((least) =>
    sizeOf(Uint16Array.from(noisy, (step) => least + step).buffer),
  );
  expect(asDigits).toBeLessThan(1.02 * asOthers);
});

describe('is at most a hundredth larger than lzHuffman on', () => {
  const table = csv(60_000);
  const lines = String(table).split('\n');
  const random = randomSource(1);
  const drawn = (choices) => Array.from({ length: 4000 }, () => lines[1 + random(choices)]).join('\n');

  test.each([
    ['noise', noise(150_000)],
    ['zeros', Buffer.alloc(65_537)],
    ['more zeros', Buffer.alloc(82_000), { level: 1 }],
    ['prose', prose(150_000)],
    ['a table that repeats', Buffer.alloc(400_000, table)],
    ['samples that repeat', Buffer.alloc(400_000, stereo(50_001))],
    ['a few rows in any order', drawn(20)],
    ['some hundred rows in any order', drawn(400)],
    ['samples among zeros', Buffer.concat([Buffer.alloc(90_000), stereo(9000), Buffer.alloc(200_000)])],
    ['a table that the dictionary holds', table, { dictionary: table }],
    ['a table that the block before held', Buffer.alloc(180_000, table), { blockSize: 60_000 }],
  ])('%s', (_, plain, options) => {
    expect(shareOfLzHuffman(plain, options)).toBeLessThanOrEqual(1.01);
  });
});

test("a short block is lzHuffman's own payload", () => {
  for (const plain of [csv(300), csv(4095), prose(65_536)]) {
    const [ours, theirs] = ['columnar', 'lzHuffman'].map((codec) => encodeSync(plain, { codec, checksum: false }));
    expect(partsOf(ours)[1].bytes).toEqual(partsOf(theirs)[1].bytes);
  }
});

test('a block of mixed kinds is about as small as its parts', () => {
  const parts = [csv(150_001), stereo(150_002), prose(100_003), log(150_004), noise(50_000), sensors(150_005)];
  expect(sizeOf(Buffer.concat(parts))).toBeLessThan(1.06 * parts.reduce((total, part) => total + sizeOf(part), 0));
});

test('text with more fields than the kernels have room for is split in halves', () => {
  const bits = noise(800_000).map((byte, at) => (at % 80 === 79 ? 0x0a : at % 2 ? 0x2c : 0x30 + (byte & 1)));
  expect(shareOfLzHuffman(bits)).toBeLessThan(0.6);
});

test('plain bytes find their matches in a split segment before them', () => {
  const table = csv(70_000);
  const plain = Buffer.concat([table, table.subarray(-3000)]);
  expect(sizeOf(plain, { blockSize: 70_000 })).toBeLessThan(sizeOf(table) + 100);
});

describe('over several long blocks', () => {
  const table = csv(700_000);
  const plain = Buffer.concat([table, sensors(700_000), log(700_000), table.subarray(0, 200_000)]);
  const packed = encodeSync(plain);

  test('the bytes are the same for any chunks and threads, in both directions', async () => {
    const chunked = await through(createColumnarEncoder({ threads: 0 }), chunksOf(plain, [70_001, 13]));
    expect(chunked.equals(packed)).toBe(true);
    expect((await encode(plain, { threads: 2 })).equals(packed)).toBe(true);
    expect((await through(createColumnarDecoder(), chunksOf(packed, [9999]))).equals(plain)).toBe(true);
    expect((await decode(packed, { threads: 2 })).equals(plain)).toBe(true);
  });

  test('streams that take turns do not disturb each other', async () => {
    const other = stereo(1_200_000);
    const [first, second] = await Promise.all([plain, other].map((bytes) => encode(bytes, { threads: 0 })));
    expect(first.equals(packed)).toBe(true);
    expect(second.equals(encodeSync(other))).toBe(true);
  });

  test('a chain keeps the gain', () => {
    expect(sizeOf(table, { chain: [{ codec: 'columnar' }, { codec: 'columnar' }] })).toBeLessThan(sizeOf(table) + 20);
    expect(sizeOf(table, { chain: [{ codec: 'columnar' }, { codec: 'range' }] })).toBeLessThan(1.2 * sizeOf(table));
  });

  test('appending, ranges and salvage work', async () => {
    const path = workspace({}).path('log.lpk');
    for (const half of [plain.subarray(0, 1_200_000), plain.subarray(1_200_000)])
      await finished(createAppendStream(path).end(half));
    const file = await openPackedFile(path);
    const range = await buffer(file.createReadStream({ start: 1_000_000, end: 1_499_999 }));
    await file.close();
    expect(range.equals(plain.subarray(1_000_000, 1_500_000))).toBe(true);

    const framed = encodeSync(plain, { frameSize: 2 ** 20 });
    const salvaged = decodeSync(flipped(framed, framesIn(framed)[0].length + 500), { salvage: true });
    expect(salvaged.equals(Buffer.concat([plain.subarray(0, 2 ** 20), plain.subarray(2 ** 21)]))).toBe(true);
  });
});

test('-v says what was found', () => {
  const space = workspace({ a: csv(50_000), b: sensors(50_000), c: prose(50_000), d: STRUCTURES.tsv(50_000) });
  expect(space.run('latchpack -v a b c d').stderr.match(/found .*/g)).toEqual([
    'found csv, 8 columns',
    'found records of 32 bytes',
    'found no table or records',
    'found tsv, 8 columns',
  ]);
});

test.skipIf(!DATA)('real tables, logs and samples take under 0.58 of what lzHuffman does', () => {
  const names = readdirSync(join(DATA, 'data', 'structured'));
  const shares = names.map((name) => shareOfLzHuffman(readData('data', 'structured', name)));
  expect(Math.max(...shares)).toBeLessThanOrEqual(1.01);
  expect(shares.reduce((product, share) => product * share) ** (1 / shares.length)).toBeLessThan(0.58);
});
