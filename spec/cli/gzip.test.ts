import { deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { prose } from '../support/samples.js';

const TEXT = prose(20_000);
const PACKED = gzipSync(TEXT);

test('--format gzip writes .gz with the options given, and -c joins members', () => {
  const space = workspace({ a: TEXT });
  const joined = space.ok('latchpack --format gzip -9 a; latchpack --format gzip --parse circuit -c a a');
  expect(space.read('a.gz')).toEqual(encodeSync(TEXT, { format: 'gzip', level: 9 }));
  expect(gunzipSync(joined)).toEqual(Buffer.concat([TEXT, TEXT]));
});

test('-d recognises gzip, turns .tgz into .tar, and can remove a file that ends in zeros', () => {
  const space = workspace({ 'a.gz': PACKED, 'b.tgz': Buffer.concat([PACKED, Buffer.alloc(512)]) });
  space.ok('latchpack -d --rm a.gz b.tgz');
  expect(space.list()).toEqual(['a', 'b.tar']);
  expect(space.list().map(space.read)).toEqual([TEXT, TEXT]);
});

test('one run restores frames and gzip, with flags that only the frames need', () => {
  const dictionary = prose(500, 2);
  const space = workspace({ dictionary, 'a.gz': PACKED, 'b.lpk': encodeSync(TEXT, { dictionary, windowSize: 8192 }) });
  expect(space.ok('latchpack -dc -D dictionary --max-window-size 32k a.gz b.lpk')).toEqual(Buffer.concat([TEXT, TEXT]));
  expect(space.run('latchpack -t --max-window-size 16k a.gz').status).toBe(1);
});

test('-t and -d refuse a wrong checksum, and -d then leaves the input and no output', () => {
  const wrong = Buffer.from(PACKED);
  wrong[wrong.length - 8] ^= 1;
  const space = workspace({ 'good.gz': PACKED, 'wrong.gz': Buffer.concat([wrong, TEXT]) });
  for (const script of ['latchpack -t *.gz', 'latchpack -d --rm wrong.gz']) {
    expect(space.run(script)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^latchpack: wrong.gz: .*checksum.*\n$/),
    });
  }
  expect(space.list()).toEqual(['good.gz', 'wrong.gz']);
});

test('other bytes after a verified file give a warning and status 2, and both output and input are kept', () => {
  const space = workspace({ 'a.gz': Buffer.concat([PACKED, TEXT]), 'b.gz': Buffer.concat([PACKED, Buffer.from('x')]) });
  const warning = `a.gz: ignored the bytes from offset ${PACKED.length} on`;
  for (const flags of ['-t', '-l', '-d --rm'])
    expect(space.run(`latchpack ${flags} *.gz`)).toMatchObject({ status: 2, stderr: expect.stringContaining(warning) });
  expect(space.list()).toEqual(['a', 'a.gz', 'b', 'b.gz']);
  expect(space.read('a')).toEqual(TEXT);
});

test("an output's name picks gzip, and is refused with flags that write something else", () => {
  const space = workspace({ a: TEXT });
  space.ok('latchpack -n -o a.gz a; latchpack -o a.TGZ < a');
  for (const name of ['a.gz', 'a.TGZ']) expect(gunzipSync(space.read(name))).toEqual(TEXT);
  for (const flags of ['--format frame', '--codec lzhuffman', '--append'])
    expect(space.run(`latchpack ${flags} -o b.gz a`).stderr).toContain(`b.gz: is the name of a gzip file`);
  expect(space.run('latchpack -o a.zst a').stderr).toContain('a.zst: will not be a .zst file');
  expect(space.list()).toEqual(['a', 'a.TGZ', 'a.gz', 'a.zst']);
});

test('-dcf passes plain input through, but not a format that it cannot read', () => {
  const space = workspace({
    a: TEXT,
    'b.gz': PACKED,
    empty: '',
    zlibLike: 'x^2',
    zstd: Buffer.from('28b52ffd00', 'hex'),
  });
  expect(String(space.ok('latchpack -dcf a b.gz empty zlibLike'))).toBe(`${TEXT}${TEXT}x^2`);
  for (const flags of ['-dcf zstd', '-dc a', '-df -o out a']) expect(space.run(`latchpack ${flags}`).status).toBe(1);
});

test('-l gives the sizes of all members', () => {
  const listing = JSON.parse(workspace().ok('latchpack -l --json', Buffer.concat([PACKED, PACKED])));
  expect(listing).toMatchObject({
    format: 'gzip',
    packedBytes: 2 * PACKED.length,
    plainBytes: 40_000,
    checksum: 'CRC-32',
  });
});

test('zlib data needs its format named', () => {
  const space = workspace({ 'a.zz': deflateSync(TEXT) });
  expect(space.run('latchpack -d a.zz').stderr).toMatch(/looks like zlib.*--format deflate/);
  expect(space.ok('latchpack -d --format deflate a.zz; cat a')).toEqual(TEXT);
});

test('--salvage restores the sound members with status 2, by the magic or else by the name, and keeps the input', () => {
  const damaged = (at) => Buffer.concat([PACKED, PACKED, PACKED]).fill(1, at, at + 1);
  const space = workspace({ 'a.gz': damaged(PACKED.length + 500), 'b.gz': damaged(0), 'c.gz': TEXT });
  expect(space.run('latchpack -t a.gz').stderr).toContain('--salvage');
  expect(space.run('latchpack -d --rm --salvage a.gz b.gz')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(String(PACKED.length)),
  });
  expect(space.run('latchpack -d --salvage c.gz').status).toBe(1);
  expect(space.list()).toEqual(['a', 'a.gz', 'b', 'b.gz', 'c.gz']);
  for (const name of ['a', 'b']) expect(space.read(name)).toEqual(Buffer.concat([TEXT, TEXT]));
});

test('a deflate format takes level 0, a strategy and a window, and is restored whatever follows it', () => {
  const space = workspace({ a: TEXT });
  for (const [flags, options] of [
    ['--level 0', { level: 0 }],
    ['--strategy 3 --window-size 1k', { strategy: 3, windowSize: 1024 }],
  ]) {
    expect(space.ok(`latchpack -c --format deflate ${flags} a`)).toEqual(
      encodeSync(TEXT, { format: 'deflate', ...options }),
    );
  }
  space.write('b', Buffer.concat([deflateSync(TEXT), Buffer.alloc(3e6)]));
  expect(space.ok('latchpack -d --format deflate < b')).toEqual(TEXT);
});
