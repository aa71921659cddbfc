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
  const space = workspace({ dictionary, 'a.gz': PACKED, 'b.lpk': encodeSync(TEXT, { dictionary }) });
  expect(space.ok('latchpack -dc -D dictionary --max-window-size 32k a.gz b.lpk')).toEqual(Buffer.concat([TEXT, TEXT]));
  expect(space.run('latchpack -t --max-window-size 16k a.gz').status).toBe(1);
});

test('-t and -d refuse a wrong checksum and junk, and -d then leaves the input and no output', () => {
  const wrong = Buffer.from(PACKED);
  wrong[wrong.length - 8] ^= 1;
  const space = workspace({ 'good.gz': PACKED, 'junk.gz': Buffer.concat([PACKED, TEXT]), 'wrong.gz': wrong });
  for (const script of ['latchpack -t *.gz', 'latchpack -d --rm junk.gz wrong.gz']) {
    expect(space.run(script)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^latchpack: junk.gz: .*is not gzip.*\nlatchpack: wrong.gz: .*checksum.*\n$/),
    });
  }
  expect(space.list()).toEqual(['good.gz', 'junk.gz', 'wrong.gz']);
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
