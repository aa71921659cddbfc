// What users of zstd and gzip expect.
import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { prose } from '../support/samples.js';

const TEXT = prose(20_000);
const PACKED = encodeSync(TEXT);

describe('-r', () => {
  test("leaves a log's lock and another run's temporary file alone", () => {
    const own = ['.latchpack-lock-host-1-2-x-3', '.latchpack-x1.tmp'];
    const space = workspace({ ...Object.fromEntries(own.map((name) => [name, ''])), a: 'a' });
    space.ok('latchpack -r --rm .');
    expect(space.list()).toEqual([...own, 'a.lpk']);
  });

  function tree() {
    const space = workspace({ outside: TEXT });
    space.ok('mkdir -p top/sub.lpk top/empty');
    for (const [name, bytes] of Object.entries({ a: TEXT, 'old.LPK': PACKED, 'sub.lpk/b': TEXT }))
      space.write(`top/${name}`, bytes);
    return { ...space, files: () => String(space.ok('find top -type f')).trim().split('\n').sort() };
  }

  test('takes the files that lack the suffix, and with -d those that have it', () => {
    const space = tree();
    space.ok('ln -s ../outside top/link && mkfifo top/pipe');
    expect(space.run('latchpack -r --rm top/')).toMatchObject({
      status: 0,
      stderr: ['link', 'pipe']
        .map((name) => `latchpack: top/${name}: passed over, as it is not a regular file\n`)
        .join(''),
    });
    expect(space.files()).toEqual(['top/a.lpk', 'top/old.LPK', 'top/sub.lpk/b.lpk']);
    space.write('top/notes', 'plain');
    expect(space.run('latchpack -dr --rm top')).toMatchObject({ status: 0, stderr: '' });
    expect(space.files()).toEqual(['top/a', 'top/notes', 'top/old', 'top/sub.lpk/b']);
    expect(space.read('top/sub.lpk/b')).toEqual(TEXT);
  });

  test('says so when it passes over a file that was named, and reads nothing for an empty folder', () => {
    const { status, stdout, stderr } = tree().run('latchpack -rc top/old.LPK top/empty', TEXT);
    expect([status, stdout.length, stderr]).toEqual([0, 0, expect.stringMatching(/old.LPK: passed over.*suffix\n$/)]);
  });

  test('says so when a folder has nothing to test', () => {
    expect(tree().run('latchpack -tr top/empty').stderr).toMatch(/empty: passed over, as no file in it is/);
  });

  test('with -t and -l, takes every file of a known format, by its name or its magic', () => {
    const space = tree();
    space.write('top/cut.gz', encodeSync(TEXT, { format: 'gzip' }).subarray(0, -9));
    space.write('top/course', encodeSync(TEXT, { format: 'yaz0' }));
    space.write('top/wiped.gz', Buffer.alloc(99));
    space.write('top/nothing', '');
    const { status, stderr } = space.run('latchpack -tr top');
    expect(status).toBe(1);
    expect(stderr.match(/top\/[\w.]+/g)).toEqual(['top/cut.gz', 'top/wiped.gz']);
    expect(String(space.run('latchpack -lr top').stdout).match(/top\/.*/g)).toEqual(['top/course', 'top/old.LPK']);
  });

  test('does not write several files to one -o', () => {
    expect(tree().run('latchpack -rf --rm -o all top').stderr).toMatch(/-o takes one input/);
  });

  test.runIf(process.platform === 'linux')('reports a name that is not UTF-8, and does the rest', () => {
    const space = tree();
    const { status, stderr } = space.run("touch top/$'\\xe9' && latchpack -r top");
    expect([status, stderr, space.read('top/a.lpk')]).toEqual([1, expect.stringMatching(/not UTF-8/), PACKED]);
  });
});

test.each([
  ['--fast', { level: 1 }],
  ['-D a', { dictionary: TEXT }],
  ['-1 --best', { level: 9 }],
])('%s sets its option', (flags, options) => {
  expect(workspace({ a: TEXT }).ok(`latchpack -c ${flags} a`)).toEqual(encodeSync(TEXT, options));
});

test.each([
  ['-c9 a', { level: 9 }],
  ['a -1c --level=3 -T0', { level: 3 }],
  ['--rm -k -c --no-checksum -- a', { checksum: false }],
  ['-o - a', {}],
])('%s is read as other commands read it', (words, options) => {
  const space = workspace({ a: TEXT });
  expect(space.ok(`latchpack ${words}`)).toEqual(encodeSync(TEXT, options));
  expect(space.list()).toEqual(['a']);
});

test.each([
  ['--verbos', "unknown option '--verbos' (Did you mean --verbose?)"],
  ['-cz', "unknown option '-z'"],
  ['-o', "option '-o, --output <file>' argument missing"],
  ['--force=no', "option '-f, --force' takes no argument"],
  ['-c -o b', "option '-o, --output <file>' cannot be used with option '-c, --stdout'"],
  ['-l --train', "option '-l, --list' cannot be used with option '--train'"],
])('%s is refused', (words, message) => {
  expect(workspace().run(`latchpack ${words}`)).toMatchObject({ status: 1, stderr: `latchpack: ${message}\n` });
});

test('--help shows at most 30 flags, and --help-all shows the rest too', () => {
  const [everyday, all] = ['--help', '--help-all'].map((flag) =>
    String(workspace().ok(`latchpack ${flag}`)).match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm),
  );
  expect(everyday.length).toBeLessThanOrEqual(30);
  expect(everyday).toEqual(expect.arrayContaining(['--decompress', '--codec', '--help-all']));
  expect(all).toEqual(expect.arrayContaining([...everyday, '--rtl', '--ring-start', '--json']));
});

// BSD's touch reads no such times.
test.runIf(process.platform === 'linux')(
  'an output is never older than its input, and keeps a whole second exactly',
  () => {
    const space = workspace();
    const times = ['1767225600', '1767225600.123456789', '1767225600.999999999', '1767225600.000001', '-86400.0000005'];
    space.ok(`${times.map((time, index) => `touch -d @${time} ${index};`).join(' ')} latchpack *`);
    const timeOf = (name) => statSync(space.path(name), { bigint: true }).mtimeNs;
    const gaps = times.map((_, index) => timeOf(`${index}.lpk`) - timeOf(`${index}`));
    expect(gaps[0]).toBe(0n);
    for (const gap of gaps) expect(gap).toBeGreaterThanOrEqual(0n);
    for (const gap of gaps) expect(gap).toBeLessThan(3000n);
  },
);

test('-l --json prints a line of JSON for each file, and nothing else', () => {
  const bare = encodeSync('abc', { codec: 'range', checksum: false });
  const lines = String(workspace({ a: PACKED, b: Buffer.concat([PACKED, bare]) }).ok('latchpack -l --json a b'));
  const a = { file: 'a', format: 'frame', frames: 1, packedBytes: PACKED.length, plainBytes: 20_000 };
  expect(lines.trimEnd().split('\n').map(JSON.parse)).toEqual([
    { ...a, checksum: 'XXH64', codecs: ['columnar'] },
    expect.objectContaining({
      file: 'b',
      frames: 2,
      plainBytes: 20_003,
      checksum: null,
      codecs: ['columnar', 'range'],
    }),
  ]);
});

test('a file that is cut short gets a hint about --partial, and an empty one does not', () => {
  const space = workspace({ 'cut.lpk': PACKED.subarray(0, -9), 'empty.lpk': '' });
  expect(space.run('latchpack -d cut.lpk empty.lpk').stderr).toMatch(/^.*cut.lpk: .*; --partial .*\n.*offset 0\)\n$/);
});

test('a pipe that is given by name gets a hint about -o and -c', () => {
  const space = workspace({ a: TEXT });
  const hint = expect.stringMatching(/^latchpack: .*: is a pipe.* -o, or use -c\n$/);
  expect(space.run('latchpack <(cat a)')).toMatchObject({ status: 1, stderr: hint });
  expect(space.run('mkfifo pipe; cat a > pipe & latchpack pipe')).toMatchObject({ status: 0, stderr: hint });
  expect(space.read('pipe.lpk')).toEqual(PACKED);
});

describe('zeros after the last frame', () => {
  const padded = (count, rest = '') => Buffer.concat([PACKED, PACKED, Buffer.alloc(count), Buffer.from(rest)]);

  test('are accepted when restoring and listing', () => {
    const space = workspace({ 'a.lpk': padded(1), 'b.lpk': padded(3_000_000) });
    expect(String(space.ok('latchpack -l b.lpk'))).toMatch(/ 2 +\d+ +40000 /);
    const twice = Buffer.concat([TEXT, TEXT]);
    expect(space.ok('latchpack -d', padded(10_240)).equals(twice)).toBe(true);
    space.ok('latchpack -d --rm a.lpk b.lpk');
    expect(space.list()).toEqual(['a', 'b']);
    expect(space.read('b').equals(twice)).toBe(true);
  });

  test('are an error if anything follows them, or if no frame came first', () => {
    const space = workspace({ far: padded(3_000_000, 'x'), frame: padded(9, PACKED), only: Buffer.alloc(99) });
    const { stderr } = space.run('latchpack -t --format frame far frame only');
    expect(stderr.match(/is not a latchpack frame/g).length).toBe(3);
  });
});
