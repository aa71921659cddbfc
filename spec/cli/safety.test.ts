// The command loses no data, and never reports a success that it did not have.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { isSameFile } from '../../lib/cli/descriptors.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { COMMAND, workspace } from '../support/command.js';
import { noise, prose } from '../support/samples.js';

const TEXT = prose(3000);

describe('--rm', () => {
  function replace(path) {
    renameSync(path, `${path}.1`);
    writeFileSync(path, TEXT.toReversed());
  }
  function editAndHide(path) {
    writeFileSync(path, 'new', { flag: 'r+' });
    utimesSync(path, 1e9, 1e9);
  }

  test.each([
    ['rotated', replace, 'was moved or replaced'],
    ['appended to', (path) => appendFileSync(path, 'new'), 'changed'],
    ['edited and given its old time', editAndHide, 'changed'],
  ])('keeps a log that is %s meanwhile, and says why', async (_, change, cause) => {
    const space = workspace({ log: TEXT });
    utimesSync(space.path('log'), 1e9, 1e9);
    // The trace is more than a pipe holds, so the command waits in mid-file until the test reads it.
    space.ok('mkfifo trace');
    const flags = ['-q', '--rm', '--window-size', '16', '--trace', 'trace', 'log'];
    const child = spawn(process.execPath, [COMMAND, ...flags], { cwd: space.folder });
    const outcome = Promise.all([text(child.stderr), once(child, 'exit')]);
    const trace = await open(space.path('trace'));
    change(space.path('log'));
    const changed = space.read('log');
    await text(trace.createReadStream());
    expect(await outcome).toEqual([`latchpack: log: not removed, as it ${cause} while it was read\n`, [1, null]]);
    expect(space.read('log')).toEqual(changed);
  });

  test('works where syncing is refused, as under the permission model, but not where it fails', () => {
    const failing = (code) =>
      `require('node:fs').fsync = (_, done) => done(Object.assign(new Error(), { code: '${code}' }));`;
    const space = workspace({ a: TEXT, 'refused.cjs': failing('ERR_ACCESS_DENIED'), 'failed.cjs': failing('EIO') });
    const run = (mock) => space.run(`"${process.execPath}" --require ./${mock} "${COMMAND}" --rm a`).status;
    expect(run('failed.cjs')).toBe(1);
    expect(space.list()).toEqual(['a', 'failed.cjs', 'refused.cjs']);
    expect(run('refused.cjs')).toBe(0);
    expect(space.list()).toEqual(['a.lpk', 'failed.cjs', 'refused.cjs']);
  });

  test('with -f, does not write over the output of an input that it has removed', () => {
    const space = workspace({ 'a.lpk': encodeSync('first'), 'a.szs': encodeSync('second', { format: 'yaz0' }) });
    expect(space.run('latchpack -df --rm a.lpk a.szs').stderr).toMatch(/^latchpack: a: is the output of an earlier/);
    expect([space.list(), String(space.read('a'))]).toEqual([['a', 'a.szs'], 'first']);
  });
});

test('files whose ids differ only past 2^53 are not the same', () => {
  const file = (ino) => ({ dev: 1n, ino, isBlockDevice: () => false });
  expect(isSameFile(file(2n ** 60n), file(2n ** 60n))).toBe(true);
  expect(isSameFile(file(2n ** 60n), file(2n ** 60n + 1n))).toBe(false);
});

test('standard output on a file that takes only part of the last write is an error', () => {
  const space = workspace({ 'a.lpk': encodeSync(TEXT) });
  expect(space.run("trap '' XFSZ; ulimit -f 1; latchpack -dc a.lpk > a")).toMatchObject({
    status: 1,
    stderr: 'latchpack: stdout: file too large\n',
  });
});

test.each([
  ['--trace /dev/fd/3 a 3>&1 > /dev/null', '/dev/fd/3'],
  ['--trace - a', 'stdout'],
])('a trace whose reader leaves is an error, with %s', (flags, blamed) => {
  const space = workspace({ a: TEXT });
  expect(space.run(`latchpack ${flags} | head -c 1`)).toMatchObject({
    status: 1,
    stderr: `latchpack: ${blamed}: broken pipe\n`,
  });
  expect(space.list()).toEqual(['a']);
});

test('a closed standard output is an error if it costs the trace', async () => {
  const space = workspace({ a: 'abc' });
  const child = spawn(process.execPath, [COMMAND, '-c', '--trace', 'a.vcd', 'a'], { cwd: space.folder });
  child.stdout.destroy();
  const outcome = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect(outcome).toEqual(['latchpack: stdout: broken pipe\n', [1, null]]);
});

test.each(['-c', '-o /dev/fd/3'])('a pipe that does not block gets all of the output, with %s', (flags) => {
  const plain = noise(500_000);
  const space = workspace({ a: plain, 'unblock.cjs': 'process.stdout;' });
  const command = `"${process.execPath}" --require ./unblock.cjs "${COMMAND}" ${flags} a 3>&1`;
  const received = space.ok(`${command} | { dd bs=1 count=1 2> /dev/null; sleep 0.2; cat; }`);
  expect(decodeSync(received)).toEqual(plain);
});

test('a standard error that cannot be written stops nothing, and hides no failure', () => {
  const space = workspace({ a: TEXT, b: TEXT });
  expect(space.run('latchpack -v a missing b 2< a').status).toBe(1);
  expect(space.list()).toEqual(['a', 'a.lpk', 'b', 'b.lpk']);
});

// Other systems' disks take no such names.
describe.runIf(process.platform === 'linux')('a name that is not UTF-8', () => {
  const [LATIN, LOOKALIKE] = ["$'caf\\xe9'", 'caf\ufffd'];

  test.each([`-f -o ${LATIN} a`, `--rm ${LATIN}`, `--dictionary ${LATIN} a`])('is refused in %s', (flags) => {
    const space = workspace({ a: TEXT, [LOOKALIKE]: 'another file' });
    expect(space.run(`latchpack ${flags}`)).toMatchObject({ status: 1, stderr: expect.stringMatching(/not UTF-8/) });
    expect([space.list(), String(space.read(LOOKALIKE))]).toEqual([['a', LOOKALIKE], 'another file']);
  });

  test('does not stop the other inputs', () => {
    const space = workspace({ a: TEXT });
    expect(space.run(`latchpack ${LATIN} a`).status).toBe(1);
    expect(space.read('a.lpk')).toEqual(encodeSync(TEXT));
  });

  test('is told from one that really holds U+FFFD where -r finds it', () => {
    const space = workspace({ [LOOKALIKE]: TEXT });
    space.ok('latchpack -r .');
    expect(space.read(`${LOOKALIKE}.lpk`)).toEqual(encodeSync(TEXT));
  });
});
