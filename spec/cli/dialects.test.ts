// Other programs' files, as the command meets them.
import { expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { complzssOf, otaOf } from '../support/containers.js';
import { prose } from '../support/samples.js';

const TEXT = prose(2000);

test('-d knows ota and complzss files by their headers, and keeps nothing of a damaged one', () => {
  const space = workspace({
    'update.ota': otaOf(TEXT),
    'kernel.complzss': complzssOf(TEXT),
    'bad.ota': otaOf(TEXT).fill(0, 99, 101),
  });
  expect(space.run('latchpack -d --rm *')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^latchpack: bad.ota: .*CRC-32.*\n$/),
  });
  expect([space.list(), space.read('update'), space.read('kernel')]).toEqual([
    ['bad.ota', 'kernel', 'update'],
    TEXT,
    TEXT,
  ]);
});

const wii = (format) => Buffer.concat([Buffer.from('LZ77'), encodeSync(TEXT, { format })]);

test("-d knows a Wii's LZ77 prefix", () => {
  expect(workspace({ a: wii('lz10'), b: wii('lz11') }).ok('latchpack -dc a b')).toEqual(Buffer.concat([TEXT, TEXT]));
});

test('-d names the related formats that it does not read, and does not advise --format', () => {
  const starts = { KWAJ: 'KWAJ\x88\xf0\x27\xd1', MIO0: 'MIO0', Yay0: 'Yay0', 'chunked LZ77': 'LZ77\xf7' };
  const files = Object.entries(starts).map(([name, start]) => [name, Buffer.from(start.padEnd(30, '\0'), 'latin1')]);
  const space = workspace(Object.fromEntries(files));
  const lines = files.map(([name]) => `latchpack: ${name}: looks like ${name}, which latchpack does not read\n`);
  expect(space.run("latchpack -dc KWAJ MIO0 Yay0 'chunked LZ77'")).toMatchObject({ status: 1, stderr: lines.join('') });
  expect(space.run('latchpack -dc --format okumura KWAJ')).toMatchObject({
    status: 1,
    stderr: 'latchpack: KWAJ: looks like KWAJ, and not like okumura\n',
  });
  for (const [name, bytes] of files) {
    for (const format of ['szdd', 'lz10', 'yaz0'])
      expect(() => decodeSync(bytes, { format })).toThrow(`looks like ${name}`);
  }
});

test("-l shows a dialect's header", () => {
  const files = {
    a: encodeSync(TEXT, { format: 'yaz0', alignment: 0x2000 }),
    b: encodeSync(TEXT, { format: 'szdd' }).fill('e', 9, 10),
    c: wii('lz11'),
    d: otaOf(TEXT),
    e: Buffer.concat([complzssOf(TEXT), TEXT]),
  };
  const space = workspace(files);
  const row = (file, rest) => ({ file, plainBytes: 2000, packedBytes: files[file].length, checksum: null, ...rest });
  expect(String(space.ok('latchpack -l --json *')).trimEnd().split('\n').map(JSON.parse)).toMatchObject([
    row('a', { format: 'yaz0', alignment: 8192 }),
    row('b', { format: 'szdd', lastLetter: 'e' }),
    row('c', { format: 'lz11', prefix: 'LZ77' }),
    row('d', { format: 'arduino', container: 'ota', board: '0x2341025b', checksum: 'CRC-32' }),
    row('e', { format: 'okumura', container: 'complzss', checksum: 'Adler-32', packedBytes: files.e.length - 2000 }),
  ]);
  expect(String(space.ok('latchpack -l < a'))).toMatch(/ 2000 .* yaz0 \(alignment 8192\) +stdin\n$/);
  expect(String(space.ok('latchpack -l --format lz11 --offset 4 c'))).toMatch(/ 2000 .* lz11 +c\n$/);
});
