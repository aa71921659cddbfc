// When an append stream's bytes reach its file, and what becomes of them when its process ends or meets another.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createAppendStream } from '../../lib/file.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { partsOf } from '../support/frames.js';
import { noise, randomSource } from '../support/samples.js';
import { flushed, turns } from '../support/streams.js';

const NODE = `"${process.execPath}"`;
const IMPORT = "import { createAppendStream } from 'latchpack/file';";

const textOf = (space, name = 'log', options = {}) => String(decodeSync(space.read(name), options));
const textSoFar = (space, name) => textOf(space, name, { partial: true });
const blockSizesOf = (space) => partsOf(space.read('log')).flatMap(({ head }) => head?.plainBytes || []);
const written = (stream, text) =>
  new Promise((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve())));

function started(space, ...args) {
  const child = spawn(process.execPath, ['main.mjs', ...args], { cwd: space.folder });
  onTestFinished(() => child.kill('SIGKILL'));
  return Object.assign(child, { closed: once(child, 'close') });
}

/** Replaces a function of node:fs for one test, in ES modules too. */
function spyOnFs(name) {
  const spy = vi.spyOn(fs, name);
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  return spy;
}

describe('writes', () => {
  test('call back once they are in the file, and those of one tick share a block', async () => {
    const space = workspace();
    const log = createAppendStream(space.path('log'));
    for (const word of ['one ', 'two ']) log.write(word);
    await written(log, 'six ');
    expect(textSoFar(space)).toBe('one two six ');
    await finished(log.end('ten'));
    expect(blockSizesOf(space)).toEqual([12, 3]);
    expect(log.stats).toEqual({ bytesIn: 15, bytesOut: space.read('log').length });
  });

  test('wait for flushInterval where it is given', async () => {
    const space = workspace();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const log = createAppendStream(space.path('log'), { flushInterval: 1000 });
    await written(log, 'line');
    for (const [ms, expected] of [
      [999, ''],
      [1, 'line'],
    ]) {
      vi.advanceTimersByTime(ms);
      await turns(10);
      expect(textSoFar(space)).toBe(expected);
    }
    await finished(log.end());
  });

  test.each([0, Infinity])('are split only if they fit in no block, with flushInterval %d', async (flushInterval) => {
    const space = workspace();
    const log = createAppendStream(space.path('log'), { blockSize: 100, frameSize: 150, flushInterval });
    for (const length of [40, 40, 40, 60, 100, 1, 230, 50]) log.write('x'.repeat(length));
    await finished(log.end());
    expect(blockSizesOf(space)).toEqual([80, 100, 100, 1, 100, 100, 80]);
  });

  test('that have called back outlive a destroyed stream, whose file then reads as unfinished', async () => {
    const space = workspace();
    const log = createAppendStream(space.path('log'), { flushInterval: Infinity });
    await written(log, 'kept');
    await expect(finished(log.destroy(new Error('the source failed')))).rejects.toThrow('the source failed');
    expect(textSoFar(space)).toBe('kept');
    expect(() => textOf(space)).toThrow(/ends before/);
  });

  test('are in the file when flushSync returns, even in the first tick', async () => {
    const space = workspace();
    const log = createAppendStream(space.path('log'), { flushInterval: Infinity });
    const callback = vi.fn();
    log.write('one ', callback);
    log.flush(callback);
    log.write('two', callback);
    log.flushSync();
    expect(textSoFar(space)).toBe('one two');
    await finished(log.end());
    expect(callback).toHaveBeenCalledTimes(3);
  });

  test('make flushSync throw if they cannot be stored', async () => {
    const log = createAppendStream(workspace({ log: 'not ours' }).path('log'));
    expect(() => log.flushSync()).toThrow(/not a latchpack frame/);
    await expect(finished(log)).rejects.toMatchObject({ code: 'ERR_LATCHPACK_FORMAT' });
  });

  test('give no position to a file that was opened for appending', async () => {
    const writeSync = spyOnFs('writeSync');
    await finished(createAppendStream(workspace().path('log')).end('line'));
    expect(writeSync.mock.calls.map((call) => call[4] ?? null)).toEqual(writeSync.mock.calls.map(() => null));
    expect(writeSync).toHaveBeenCalled();
  });
});

describe('syncing', () => {
  test('is for flush() and end(), and not for a write', async () => {
    const fdatasync = spyOnFs('fdatasync');
    const log = createAppendStream(workspace().path('log'));
    await written(log, 'line');
    expect(fdatasync).toHaveBeenCalledTimes(0);
    await flushed(log);
    expect(fdatasync).toHaveBeenCalledTimes(1);
    await finished(log.end());
    expect(fdatasync).toHaveBeenCalledTimes(2);
  });

  test('of the bytes that a repair sets aside, and of their name, comes before they are cut off', async () => {
    const torn = encodeSync(Buffer.concat([encodeSync('inner'), noise(900)]), { codec: 'lzss' }).subarray(0, 99);
    const space = workspace({ log: torn });
    const synced = [];
    spyOnFs('fsyncSync').mockImplementation((descriptor) => {
      synced.push({ file: fs.fstatSync(descriptor).ino, logBytes: space.read('log').length });
    });
    await finished(createAppendStream(space.path('log')).end('line'));
    const files = ['log.torn', '.'].map((name) => fs.statSync(space.path(name)).ino);
    expect(synced).toEqual(files.map((file) => ({ file, logBytes: torn.length })));
  });

  test('that fails is an error', async () => {
    spyOnFs('fdatasync').mockImplementation((_, done) =>
      process.nextTick(done, Object.assign(new Error(), { code: 'EIO' })),
    );
    await expect(finished(createAppendStream(workspace().path('log')).end('line'))).rejects.toMatchObject({
      code: 'EIO',
    });
  });

  test("that Node's permission model forbids is left out, and a torn file is still repaired", () => {
    const space = workspace({ 'main.mjs': `${IMPORT} createAppendStream('log').end('two');` });
    space.ok('printf "one " | latchpack | head -c -3 > log');
    const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
    space.ok(`${NODE} ${flag} --allow-fs-read='*' --allow-fs-write="$PWD/*" main.mjs`);
    expect(textOf(space)).toBe('one two');
  });
});

describe('rotation', () => {
  test('by copytruncate starts the file afresh, and loses no line that was waiting', async () => {
    const space = workspace();
    const log = createAppendStream(space.path('log'), { flushInterval: Infinity });
    log.write('before ');
    await flushed(log);
    await written(log, 'waiting ');
    fs.copyFileSync(space.path('log'), space.path('old'));
    fs.truncateSync(space.path('log'));
    await finished(log.end('after'));
    expect(textSoFar(space, 'old')).toBe('before ');
    expect(textOf(space)).toBe('waiting after');
  });

  test('by copytruncate is noticed even between the check and the write', async () => {
    const space = workspace();
    const log = createAppendStream(space.path('log'));
    await written(log, 'before');
    const { writeSync } = fs;
    spyOnFs('writeSync').mockImplementationOnce((...args) => {
      fs.truncateSync(space.path('log'));
      return writeSync(...args);
    });
    await finished(log.end('after'));
    expect(textOf(space)).toBe('after');
  });

  test('by reopen() finishes each file after the writes so far', async () => {
    const space = workspace();
    const log = createAppendStream(space.path('log'));
    await written(log, 'one ');
    fs.renameSync(space.path('log'), space.path('old'));
    log.write('two');
    log.reopen();
    log.write('six');
    log.reopen(space.path('new'));
    await finished(log.end('ten'));
    expect(space.list().map((name) => `${name}: ${textOf(space, name)}`)).toEqual([
      'log: six',
      'new: ten',
      'old: one two',
    ]);
  });

  test('by reopen() does nothing once the stream is ending', async () => {
    const space = workspace();
    const log = createAppendStream(space.path('log')).end('last');
    log.reopen(space.path('new'));
    await finished(log);
    expect(space.list()).toEqual(['log']);
    expect(textOf(space)).toBe('last');
  });
});

describe('a process that ends', () => {
  test.each([
    ['normally', '', 0],
    ['by process.exit() in the first tick', 'process.exit(3)', 3],
    ['by an uncaught error', "setTimeout(() => { log.write(''); throw new Error('stuck'); })", 1],
    ['while a flush is syncing', "log.flush(); setImmediate(() => process.exit()); log.write('')", 0],
  ])('%s leaves every line in a finished file', (_, ending, status) => {
    const space = workspace({
      'main.mjs': `${IMPORT}
        process.on('exit', () => log.write('two '));
        const log = createAppendStream('log', { flushInterval: Number(process.argv[2]) });
        process.on('exit', () => log.write('six;'));
        log.write('one ');
        ${ending};`,
    });
    for (const flushInterval of [0, 1e9]) expect(space.run(`${NODE} main.mjs ${flushInterval}`).status).toBe(status);
    expect(textOf(space)).toBe('one two six;one two six;');
    expect(space.list()).toEqual(['log', 'main.mjs']);
  });

  test("keeps its lines when an earlier listener for 'exit' ends it", () => {
    const space = workspace({
      'main.mjs': `${IMPORT} process.on('exit', (code) => process.exit(code)); createAppendStream('log').write('one'); process.exit();`,
    });
    space.ok(`${NODE} main.mjs`);
    expect(textOf(space)).toBe('one');
  });

  test('says so if its last lines cannot be stored', () => {
    const space = workspace({
      log: 'not ours',
      'main.mjs': `${IMPORT} createAppendStream('log').write('a'); process.exit();`,
    });
    expect(space.run(`${NODE} main.mjs`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('nothing was appended'),
    });
  });

  test("keeps all of pino's lines through a crash", () => {
    const space = workspace({
      'main.mjs': `${IMPORT}
        import pino from '${import.meta.resolve('pino')}';
        const logger = pino(createAppendStream('log'));
        for (let line = 0; line < 500; line++) logger.info({ line });
        if (process.argv[2]) logger.fatal('stuck'), process.kill(process.pid, 'SIGKILL');
        logger.error('stuck');
        throw new Error('stuck');`,
    });
    space.run(`${NODE} main.mjs fatal || ${NODE} main.mjs`);
    const lines = textOf(space).trim().split('\n').map(JSON.parse);
    expect(lines).toHaveLength(1002);
    expect([lines[500].level, lines[1001].level]).toEqual([60, 50]);
  });
});

describe('writers', () => {
  /** Prints each line's name once its write has called back. */
  const WRITER = `${IMPORT}
    import { writeSync } from 'node:fs';
    const [name, count] = process.argv.slice(2);
    const log = createAppendStream('log', { frameSize: 100000 });
    for (let line = 0; line < Number(count); line++) {
      await new Promise((resolve) => log.write(\`\${name} \${line} \${'x'.repeat((line * 7919) % 60000)}\\n\`, resolve));
      writeSync(1, \`\${name} \${line}\\n\`);
    }`;

  function namesIn(space) {
    const lines = textOf(space).split('\n').slice(0, -1);
    expect(lines.filter((line) => !/^\w+ \d+ x*$/.test(line))).toEqual([]);
    return lines.map((line) => line.replace(/ x*$/, ''));
  }

  test('that are killed at any moment lose no line that had called back, and never block the next', async () => {
    const space = workspace({ 'main.mjs': WRITER });
    const random = randomSource(1);
    let promised = '';
    for (let run = 0; run < 4; run++) {
      const writer = started(space, `run${run}`, 'Infinity');
      writer.stdout.on('data', (text) => (promised += text));
      await Promise.race([once(writer.stdout, 'data'), writer.closed]);
      await sleep(random(40));
      writer.kill('SIGKILL');
      expect(await writer.closed).toEqual([null, 'SIGKILL']);
    }
    await finished(createAppendStream(space.path('log')).end());
    expect(namesIn(space)).toEqual(expect.arrayContaining(promised.trim().split('\n')));
    expect(space.list()).toEqual(['log', 'main.mjs']);
  });

  test('that start together take turns', async () => {
    const space = workspace({ 'main.mjs': WRITER });
    const writers = ['a', 'b', 'c', 'd'].map((name) => started(space, name, '20'));
    for (const { closed } of writers) expect(await closed).toEqual([0, null]);
    expect(namesIn(space)).toHaveLength(80);
  });

  test('of one process do not block each other in flushSync', async () => {
    const space = workspace();
    const first = createAppendStream(space.path('log'));
    await written(first, 'one ');
    first.end('two ');
    const second = createAppendStream(space.path('log'));
    second.write('six');
    second.flushSync();
    expect(textSoFar(space)).toBe('one two six');
    await Promise.all([finished(first), finished(second.end())]);
  });

  test.each(['symlinkSync', 'linkSync'])('wait for one that is about to leave, under a name from %s', async (link) => {
    const space = workspace();
    const first = createAppendStream(space.path('log'));
    await written(first, 'one ');
    const otherName = workspace().path('link');
    fs[link](space.path('log'), otherName);
    const second = createAppendStream(otherName).end('six');
    await sleep(100);
    first.end('two ');
    await finished(second);
    expect(textOf(space)).toBe('one two six');
  });

  test('are refused by one that stays, even while it is stopped, and do not disturb it', async () => {
    const space = workspace({ 'main.mjs': `${IMPORT} process.stdin.pipe(createAppendStream('log'));` });
    const first = started(space);
    first.stdin.write('one ');
    await vi.waitFor(() => expect(textSoFar(space)).toBe('one '), { timeout: 60_000 });
    first.kill('SIGSTOP');
    await expect(finished(createAppendStream(space.path('log')).end('lost'))).rejects.toMatchObject({
      code: 'ERR_LATCHPACK_MISMATCH',
      message: expect.stringContaining(`process ${first.pid}`),
    });
    first.kill('SIGCONT');
    first.stdin.end('two');
    await first.closed;
    expect(textOf(space)).toBe('one two');
  });

  test.each([
    ['another container', (name) => name.replace(/lock-\w+/, 'lock-other')],
    ['a process whose id is in use again', (name) => name.replace(/-\w+(-\d+)$/, '-other$1')],
  ])('pass over a stale claim from %s', async (_, rename) => {
    const space = workspace();
    const first = createAppendStream(space.path('log'));
    await written(first, 'one ');
    const stale = space.path(rename(space.list()[0]));
    await finished(first.end());
    fs.writeFileSync(stale, '');
    fs.utimesSync(stale, 0, 0);
    await finished(createAppendStream(space.path('log')).end('two'));
    expect(space.list()).toEqual(['log']);
  });

  test.runIf(process.platform === 'linux').each([
    ['wait for its holder', (name) => name, true],
    ['pass over it if the id is in use again', (name) => name.replace(/(-\d+)-\d+-/, '$1-1-'), false],
  ])("that find an old claim of another user's process %s", async (_, rename, isKept) => {
    const space = workspace();
    const model = createAppendStream(space.path('log'));
    await flushed(model);
    const claim = space.path(rename(space.list()[0]));
    await finished(model.end());
    fs.writeFileSync(claim, '');
    fs.utimesSync(claim, 0, 0);
    const { readdirSync } = fs;
    // Reading a file as a folder fails, as reading the other user's descriptors would.
    spyOnFs('readdirSync').mockImplementation((path) => readdirSync(path.startsWith('/proc/') ? claim : path));

    const log = createAppendStream(space.path('log'));
    const stored = written(log, 'two ');
    await turns(5);
    expect(fs.existsSync(claim)).toBe(isKept);
    fs.rmSync(claim, { force: true });
    await stored;
    await finished(log.end());
  });

  test('that were taken for dead go on after the one that took their place', async () => {
    const space = workspace();
    const first = createAppendStream(space.path('log'));
    await written(first, 'one ');
    const twinEnd = `.${fs.statSync(space.path('log')).ino}`;
    const twin = fs.readdirSync(tmpdir()).find((name) => name.includes(`-${process.pid}-`) && name.endsWith(twinEnd));
    for (const claim of [space.path(space.list()[0]), join(tmpdir(), twin)]) fs.rmSync(claim);
    await finished(createAppendStream(space.path('log')).end('two '));
    await finished(first.end('six'));
    expect(textOf(space)).toBe('one two six');
  });
});
