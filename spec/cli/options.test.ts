import { expect, test } from 'vitest';
import { encodeSync, trainPairStages } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { noise, prose } from '../support/samples.js';

const TEXT = prose(20_000);

test.each([
  ['-1 --no-checksum', { level: 1, checksum: false }],
  ['--window-size 1K --lookahead 0x20 --format RAW', { windowSize: 1024, lookahead: 32, format: 'raw' }],
  ['--codec LZRANGE -9 --dictionary a', { codec: 'lzRange', level: 9, dictionary: TEXT }],
  [
    '--codec pair,range --stages 2 --lanes 3',
    [
      { codec: 'pair', stages: 2 },
      { codec: 'range', lanes: 3 },
    ],
  ],
  ['--codec batch-lz --search Selective --code basic', { codec: 'batchLz', search: 'selective', code: 'basic' }],
  ['--codec escapelz --engine hardware --window-size 9 --escape 7', { codec: 'escapeLz', windowSize: 9, escape: 7 }],
  ['--format heatshrink --window-bits 8 --lookahead-bits 4', { format: 'heatshrink', windowBits: 8, lookaheadBits: 4 }],
  ['--format lz11 --no-vram --pad-to 16', { format: 'lz11', vram: false, padTo: 16 }],
])('%s means the same as the options, both ways', (flags, options) => {
  const space = workspace({ a: TEXT });
  const packed = space.ok(`latchpack -c ${flags} a`);
  expect(packed).toEqual(encodeSync(TEXT, options));
  expect(space.ok(`latchpack -d ${flags}`, packed)).toEqual(TEXT);
});

test.each([
  ['--window-size 1000 a', /--window-size must be a power of two/],
  ['--codec zip a', /Choose from lzss/],
  ['--codec pair,range --fill 1 a', /--fill is not an option/],
  ['--stages a a', /^latchpack: a: is not JSON/],
  ['--analyze --window-size 64 a', /none of their options/],
  ['--codec lzhuffman --format gzip a', /cannot be 'gzip' with lzHuffman, as that format needs no codec/],
  ['--codec gzip a', /give --format gzip/],
  ['-19 a', /-1 to -9/],
  ['--no-vram a', /--no-vram is not an option/],
  ['< .', /is a directory/],
  ['--train --offset 1 a', /cannot be used with/],
  ['--json a', /--analyze/],
  ['-o b a a', /one input/],
])('%s is refused in one line', (flags, message) => {
  const space = workspace({ a: TEXT });
  const { status, stderr } = space.run(`latchpack ${flags}`);
  expect([status, stderr.split('\n').length, space.list()]).toEqual([1, 2, ['a']]);
  expect(stderr).toMatch(message);
});

test('--train writes stages that --stages reads, also with a byte order mark and CRLF', () => {
  const space = workspace({ a: TEXT, b: 'more' });
  space.ok('latchpack --train a b --stages 2 --entries 50 -o s.json');
  const stages = trainPairStages([TEXT, 'more'], { stages: 2, entries: 50 });
  const saved = `\ufeff${String(space.read('s.json')).replaceAll('\n', '\r\n')}`;
  space.write('wide.json', Buffer.from(saved, 'utf16le'));
  expect(space.run('latchpack -c --stages wide.json a').stderr).toMatch(/wide.json: is not UTF-8; save it as UTF-8/);
  space.write('s.json', saved);
  expect(space.ok('latchpack -c --stages s.json a')).toEqual(encodeSync(TEXT, { codec: 'pair', stages }));
  expect(space.ok('latchpack -c --stages s.json a | latchpack -d --stages s.json')).toEqual(TEXT);
});

test('-d knows szdd and yaz0 by their magic, and their usual names', () => {
  const szdd = encodeSync(TEXT, { format: 'szdd' });
  szdd.write('E', 9);
  const space = workspace({ 'SETUP.EX_': szdd, 'course.szs': encodeSync(TEXT, { format: 'yaz0' }) });
  space.ok('latchpack -d SETUP.EX_ course.szs');
  expect([space.read('SETUP.EXE'), space.read('course')]).toEqual([TEXT, TEXT]);
});

test('--offset and --size take data out of a larger file', () => {
  const space = workspace({ rom: Buffer.concat([noise(4096), encodeSync(TEXT, { format: 'okumura' }), noise(999)]) });
  for (const input of ['rom', '< rom'])
    expect(space.ok(`latchpack -dc --format okumura --offset 4k --size 20000 ${input}`)).toEqual(TEXT);
  expect(space.run('latchpack -dc --format okumura --offset 1m rom').stderr).toMatch(/shorter than --offset/);
});

test('--trace and --vectors write their files', () => {
  const space = workspace({ a: 'ababbababaa' });
  space.ok('latchpack --trace a.vcd --window-size 4 a && latchpack --vectors out --window-size 4 a');
  expect(String(space.read('a.vcd'))).toContain('$scope module pahl_lzss_c $end');
  expect(String(space.read('out/parameters.vh'))).toContain('localparam BYTES = 11;');
});

test('--analyze prints a table or JSON, says that it sampled, and says so of an empty file', () => {
  const space = workspace({ a: TEXT, big: Buffer.alloc(3_000_000), empty: '' });
  expect(String(space.ok('latchpack --analyze a'))).toMatch(
    /^a: .*\n\nVerilog cores that fit.*\n +core .*\n +\w+, .* \* /,
  );
  expect(JSON.parse(space.ok('latchpack --analyze --json a')).designs.length).toBe(160);
  expect(String(space.ok('latchpack --analyze big'))).toMatch(/^big: 3,000,000 bytes, sampled/);
  expect(String(space.ok('latchpack --analyze empty'))).toBe('empty is empty, so there is nothing to analyse\n');
});
