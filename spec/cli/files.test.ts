import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, statSync, utimesSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import { COMMAND, workspace } from '../support/command.js';
import { noise, prose } from '../support/samples.js';

const TEXT = prose(200_000);
const PACKED = encodeSync(TEXT);

test('compresses and restores several files, and keeps the inputs, their modes and their times', () => {
  const space = workspace({ a: TEXT, empty: '' });
  chmodSync(space.path('a'), 0o640);
  utimesSync(space.path('a'), 1e9, 1e9);
  space.ok('latchpack a empty && rm a empty && latchpack -d a.lpk empty.lpk');
  expect(space.list()).toEqual(['a', 'a.lpk', 'empty', 'empty.lpk']);
  expect([space.read('a.lpk'), space.read('a')]).toEqual([PACKED, TEXT]);
  expect(statSync(space.path('a'))).toMatchObject({ mode: 0o100640, mtimeMs: 1e12 });
});

test.skipIf(process.getuid?.() !== 0)("an output has its input's owner and group", () => {
  const space = workspace({ a: TEXT });
  space.ok('chown 1234:4321 a && latchpack a');
  expect(statSync(space.path('a.lpk'))).toMatchObject({ uid: 1234, gid: 4321 });
});

test('a time before 1970 is kept too', () => {
  const space = workspace({ a: TEXT });
  space.ok('touch -t 196001020000 a && latchpack a');
  expect(statSync(space.path('a.lpk')).mtime.getFullYear()).toBe(1960);
});

test.each([
  ['-o SETUP.EX_ SETUP.EXE', 'SETUP.EX_'],
  ['-o SETUP.EX_ < SETUP.EXE && mv SETUP.EX_ SETUP.EXE_', 'SETUP.EXE_'],
  ['-o SETUP.EXE_ SETUP.EXE', 'SETUP.EXE_'],
])('szdd restores the whole name after %s', (flags, packed) => {
  const space = workspace({ 'SETUP.EXE': TEXT });
  space.ok(`latchpack --format szdd ${flags} && rm SETUP.EXE && latchpack -d ${packed}`);
  expect(space.read('SETUP.EXE')).toEqual(TEXT);
});

test('is a filter, joins files with -c, and works inside tar', () => {
  const space = workspace({ a: TEXT });
  expect(space.ok('latchpack -9 | latchpack -d', TEXT)).toEqual(TEXT);
  expect(space.ok('latchpack -c a a | latchpack -d')).toEqual(Buffer.concat([TEXT, TEXT]));
  const tar = 'tar --use-compress-program latchpack';
  // bsdtar adds no -d of its own.
  expect(space.ok(`${tar} -cf t.lpk a && tar --use-compress-program 'latchpack -d' -xOf t.lpk`)).toEqual(TEXT);
});

test('overwrites only with -f, and never its own input', () => {
  const space = workspace({ a: TEXT, 'a.lpk': 'precious', words: 'abc' });
  expect(space.run('latchpack a')).toMatchObject({
    status: 1,
    stderr: 'latchpack: a.lpk: already exists; -f overwrites it\n',
  });
  expect(String(space.read('a.lpk'))).toBe('precious');
  space.ok('latchpack -f a && ln a link');
  for (const script of [
    '-f -o a a',
    '-f -o link a',
    '-c a >> a',
    '-f -o a < a',
    '-f --dictionary words -o words a',
    '-f --trace a a',
  ]) {
    expect(space.run(`latchpack ${script}`).stderr, script).toMatch(/is also an input/);
  }
  expect([space.read('a'), space.read('a.lpk')]).toEqual([TEXT, PACKED]);
});

test('an error is one line, leaves no output, and the other files are still done', () => {
  const space = workspace({ 'cut.lpk': PACKED.subarray(0, -9), 'text.lpk': TEXT, 'good.lpk': PACKED });
  const { status, stderr } = space.run('latchpack -d --rm cut.lpk missing.lpk text.lpk . good.lpk');
  expect(status).toBe(1);
  expect(stderr.split('\n')).toEqual([
    expect.stringMatching(/^latchpack: cut.lpk: The input ends inside a block/),
    'latchpack: missing.lpk: no such file or directory',
    expect.stringMatching(/^latchpack: text.lpk: is not a latchpack frame.*--format: raw, okumura, .*yaz0/),
    'latchpack: .: is a directory; use -r for its files',
    '',
  ]);
  expect(space.list()).toEqual(['cut.lpk', 'good', 'text.lpk']);
});

test('--rm keeps an input that no output file holds all of', () => {
  const space = workspace({ a: TEXT, b: TEXT });
  space.ok('latchpack --rm -c a > /dev/null && latchpack --rm --offset 5 a && latchpack --rm -k b');
  expect(space.list()).toEqual(['a', 'a.lpk', 'b', 'b.lpk']);
});

test('--rm keeps the dictionary, and what --size may have cut', () => {
  const space = workspace({ words: 'abc', b: TEXT, 'x.raw': encodeSync('x'.repeat(200), { format: 'raw' }) });
  space.ok('latchpack --rm --dictionary words b words && latchpack -d --rm --format raw --size 10 x.raw');
  expect(space.list()).toEqual(['b.lpk', 'words', 'words.lpk', 'x', 'x.raw']);
});

test('-f spares a later input, and writes through a link to standard output', () => {
  const space = workspace({ a: TEXT, 'a.lpk': 'precious' });
  expect(space.run('latchpack -f a a.lpk').stderr).toMatch(/a.lpk: is also an input/);
  space.ok('ln -s /dev/fd/1 link && latchpack -f -o link a > out && test -L link');
  expect([String(space.read('a.lpk')), space.read('out')]).toEqual(['precious', PACKED]);
});

test('a link to any other descriptor is written through too, and stays', () => {
  const space = workspace({ 'a.lpk': encodeSync('new'), log: 'old, ' });
  space.ok('ln -s /dev/fd/3 link && latchpack -d -f -o link a.lpk 3>> log && test -L link');
  expect(space.run('latchpack -d -o link a.lpk 3< log').status).toBe(1);
  space.ok('{ latchpack -d -o link a.lpk; echo er >&3; } 3> shared');
  expect([space.read('log'), space.read('shared')].map(String)).toEqual(['old, new', 'newer\n']);
});

test('a disk that takes no more leaves no output, and the input stays', () => {
  const space = workspace({ a: noise(500_000) });
  expect(space.run("trap '' XFSZ; ulimit -f 100; latchpack --rm a")).toMatchObject({
    status: 1,
    stderr: 'latchpack: a.lpk: file too large\n',
  });
  expect(space.list()).toEqual(['a']);
});

test('Ctrl-C leaves no output', async () => {
  const space = workspace({ a: prose(3_000_000) });
  const child = spawn(process.execPath, [COMMAND, '--engine', 'hardware', '--rm', 'a'], { cwd: space.folder });
  await vi.waitFor(() => expect(space.list().length).toBe(2), { timeout: 30_000 });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(space.list()).toEqual(['a']);
});

test('a closed pipe ends it quietly', () => {
  const space = workspace({ 'a.lpk': encodeSync(Buffer.alloc(2 ** 26)) });
  expect(space.run('latchpack -dc a.lpk | head -c 1')).toMatchObject({ status: 0, stderr: '' });
});

test('bad data ends it while its input pipe is still open', async () => {
  const child = spawn(process.execPath, [COMMAND, '-t']);
  child.stdin.write(Buffer.concat([PACKED.subarray(0, 12), Buffer.alloc(9, 0xff)]));
  expect(await once(child, 'exit')).toEqual([1, null]);
  child.stdin.destroy();
});

test('-t checks, -l lists and -v counts', () => {
  const space = workspace({
    'a.lpk': PACKED,
    'b.lpk': Buffer.concat([PACKED, encodeSync('a', [{ dictionary: 'x' }, { codec: 'range' }])]),
  });
  expect(space.run('latchpack -tv a.lpk')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/-> 200000 bytes .* OK/),
  });
  expect(space.run('latchpack -t b.lpk').stderr).toMatch(/needs the "dictionary"/);
  expect(String(space.ok('latchpack -l b.lpk'))).toMatch(
    / 2 +\d+ +200001 .* XXH64 +columnar; lzss \(needs dictionary [\da-f]{8}\),range +b.lpk/,
  );
  expect(space.list()).toEqual(['a.lpk', 'b.lpk']);
});

test('-l --partial lists the whole blocks of a cut file', () => {
  const space = workspace({ cut: encodeSync(TEXT, { blockSize: 65_536 }).subarray(0, -9) });
  expect(space.run('latchpack -l cut').status).toBe(1);
  expect(String(space.ok('latchpack -l --partial cut'))).toMatch(/ 196608 /);
});

test('szdd names from setup disks keep their case, and no bare dot', () => {
  const szdd = (letter) => encodeSync('a', { format: 'szdd' }).fill(letter, 9, 10);
  const space = workspace({
    'QUEST.EX_': szdd('e'),
    'low.dl_': szdd('L'),
    'Mixed.Tx_': szdd('t'),
    'README._': szdd(0),
  });
  space.ok('latchpack -d --rm ../work/*_');
  expect(space.list()).toEqual(['Mixed.Txt', 'QUEST.EXE', 'README', 'low.dll']);
});
