import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createAppendStream } from '../../lib/file.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { decodeFrames } from '../reference/frame/frame.js';
import { COMMAND, workspace } from '../support/command.js';
import { flipped, framesIn, partsOf } from '../support/frames.js';
import { noise, prose } from '../support/samples.js';
import { thrownBy } from '../support/streams.js';

const NEXT = Buffer.from('the next run\n');
/** Two coded blocks, and a stored one that ends in zeros. */
const plain = Buffer.concat([Buffer.alloc(121, 'abc'), noise(10), Buffer.alloc(9, 'ab'), noise(7), Buffer.alloc(2)]);
const wholeBlocksOf = (bytes, options) => decodeSync(bytes, { ...options, partial: true });

async function afterAppending(space, contents, options) {
  space.write('log', contents);
  const error = await finished(createAppendStream(space.path('log'), options).end(NEXT)).catch((failure) => failure);
  return { error, file: space.read('log') };
}

describe('repair', () => {
  test.each([
    [{ blockSize: 70, frameSize: 140 }],
    [{ blockSize: 70, frameSize: 140, checksum: false }],
    [{ codec: 'pair', blockSize: 2000 }, Buffer.alloc(2000, 'abcd')],
  ])('a file of %j that is cut at any byte keeps its whole blocks', async (options, text = plain) => {
    const space = workspace();
    const packed = encodeSync(text, options);
    for (let cut = 0; cut <= packed.length; cut++) {
      const torn = packed.subarray(0, cut);
      const { file } = await afterAppending(space, torn);
      expect(decodeSync(file).equals(Buffer.concat([wholeBlocksOf(torn), NEXT])), `cut at ${cut}`).toBe(true);
    }
  });

  test('zeros from any byte on are dropped, and zeros that belong to a block are not', async () => {
    const space = workspace();
    const packed = encodeSync(plain, { blockSize: 70, frameSize: 140 });
    for (let cut = 0; cut <= packed.length; cut++) {
      let intact = cut;
      const crashed = Buffer.concat([packed.subarray(0, cut), Buffer.alloc([1, 700, packed.length - cut][cut % 3])]);
      while (intact < crashed.length && packed[intact] === 0) intact++;
      const expected = Buffer.concat([wholeBlocksOf(packed.subarray(0, intact)), NEXT]);
      expect(decodeSync((await afterAppending(space, crashed)).file).equals(expected), `cut at ${cut}`).toBe(true);
    }
  });

  test('a repair that stops at any byte is finished by the next', async () => {
    const space = workspace();
    const torn = encodeSync(plain, { blockSize: 70 }).subarray(0, 40);
    const { file } = await afterAppending(space, torn);
    const closedAt = framesIn(file)[0].length;
    for (let cut = closedAt - 7; cut <= closedAt; cut++)
      expect((await afterAppending(space, file.subarray(0, cut))).file).toEqual(file);
  });

  test('a torn block whose data looks like many block heads is only cut', async () => {
    const heads = Buffer.concat(
      Array.from({ length: 30 }, (_, seed) => Buffer.concat([Buffer.of(9, 0), noise(13, seed + 1)])),
    );
    const packed = encodeSync(Buffer.concat([heads, noise(900, 99)]), { codec: 'range' });
    const torn = packed.subarray(0, packed.indexOf(heads) + heads.length);
    expect(torn.subarray(-heads.length)).toEqual(heads);
    expect(decodeSync((await afterAppending(workspace(), torn)).file)).toEqual(NEXT);
  });

  test('sets aside a torn block that holds a header with no notice, since frames could hide in it', async () => {
    const space = workspace();
    const torn = encodeSync(Buffer.concat([encodeSync('inner'), noise(900)]), { codec: 'lzss' }).subarray(0, 99);
    expect(decodeSync((await afterAppending(space, torn)).file)).toEqual(NEXT);
    expect(space.read('log.torn')).toEqual(torn.subarray(12));
  });

  test.each([0, 5])('sets aside the blocks behind a damaged head, and warns, with %i bytes torn off', async (torn) => {
    const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warning.mockRestore());
    const space = workspace();
    const log = encodeSync(prose(3000), { codec: 'lzss', blockSize: 60 }).subarray(0, -6 - torn);
    const { offset } = partsOf(log)[torn ? 20 : 44];
    const contents = Buffer.from(log).fill(Buffer.of(0xff, 0x7f, 0xfe, 0x7f), offset, offset + 4);
    expect((await afterAppending(space, contents)).error).toBeUndefined();
    expect(space.read('log.torn')).toEqual(contents.subarray(offset));
    expect(warning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('log.torn'));
  });

  test('needs no dictionary but that of the new frames', async () => {
    const space = workspace();
    const packed = encodeSync(plain, { dictionary: 'old', blockSize: 70 });
    const dictionaries = ['old', 'new'];
    for (let cut = 20; cut < packed.length; cut++) {
      const { file } = await afterAppending(space, packed.subarray(0, cut), { dictionary: 'new' });
      const expected = Buffer.concat([wholeBlocksOf(packed.subarray(0, cut), { dictionaries }), NEXT]);
      expect(decodeSync(file, { dictionaries }).equals(expected), `cut at ${cut}`).toBe(true);
    }
  });
});

describe('links', () => {
  async function logOf(runs) {
    const space = workspace();
    for (const [text, options] of runs) await finished(createAppendStream(space.path('log'), options).end(text));
    return space.read('log');
  }

  test('each run continues the stream, whatever its options', async () => {
    const log = await logOf([
      ['one ', { dictionary: 'old' }],
      ['two ', { checksum: false }],
      ['six', { codec: 'range' }],
    ]);
    const [one, two, six] = framesIn(log);
    expect(String(decodeFrames(log, [Buffer.from('old')]))).toBe('one two six');
    for (const pieces of [
      [one, six],
      [two, six],
      [one, two, two, six],
      [one, six, two],
    ])
      expect(thrownBy(() => decodeSync(Buffer.concat(pieces), { dictionary: 'old' })).code).toBe(
        'ERR_LATCHPACK_CORRUPT',
      );
  });

  test('a run that writes nothing adds nothing to a finished file', async () => {
    expect(await logOf([['one'], ['']])).toEqual(await logOf([['one']]));
    expect(decodeSync(await logOf([['']]))).toHaveLength(0);
  });

  test('old damage inside a block does not stop a log', async () => {
    const { file } = await afterAppending(workspace(), flipped(encodeSync(noise(99)), 50));
    expect(decodeSync(file, { salvage: true })).toEqual(NEXT);
  });

  test('a torn block is only cut where it holds the end of a frame that began in an earlier write', async () => {
    const space = workspace();
    const inner = encodeSync(noise(99), { blockSize: 50 });
    const log = createAppendStream(space.path('live'), { codec: 'lzss' });
    for (const piece of [inner.subarray(0, 20), Buffer.concat([inner.subarray(20), NEXT])])
      await new Promise((done) => log.write(piece, done));
    await finished(log.end());
    const torn = space.read('live').subarray(0, -6 - NEXT.length);
    expect(torn.subarray(-6)).toEqual(inner.subarray(-6));
    expect((await afterAppending(space, torn)).error).toBeUndefined();
  });

  test('a torn block that holds frames as data is only cut, wherever it ends', async () => {
    const upload = Buffer.concat([encodeSync(noise(9)), noise(5), encodeSync(noise(9), { checksum: false }), noise(9)]);
    const space = workspace();
    const log = await logOf([['started '], [upload]]);
    const { offset, length } = partsOf(log).findLast(({ head }) => head?.plainBytes);
    expect(decodeFrames(log)).toEqual(Buffer.concat([Buffer.from('started '), upload]));
    for (let cut = offset; cut < offset + length; cut++) {
      const torn = log.subarray(0, cut);
      expect(String(wholeBlocksOf(torn))).toBe('started ');
      expect(String(decodeSync(torn, { salvage: true }))).toBe('started ');
      expect(String(decodeSync((await afterAppending(space, torn)).file))).toBe(`started ${NEXT}`);
    }
  });
});

test('mode gives a new file its permissions', async () => {
  const path = workspace().path('log');
  await finished(createAppendStream(path, { mode: 0o100600 }).end());
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

describe('a file is refused and left as it is', () => {
  const packed = encodeSync(plain, { blockSize: 70 });

  test.each([
    ['text', prose(99), 'FORMAT'],
    ['one letter', Buffer.from('x'), 'FORMAT'],
    ['gzip', encodeSync(plain, { format: 'gzip' }), 'FORMAT'],
    ['zeros and then data', Buffer.concat([Buffer.alloc(5000), prose(9)]), 'FORMAT'],
    ['a frame and then text', Buffer.concat([packed, prose(9)]), 'FORMAT'],
    [
      'a head that claims the rest of its frame',
      Buffer.from(encodeSync(noise(300), { blockSize: 200 })).fill(9, 13, 14),
      'CORRUPT',
    ],
    [
      'a head that claims later frames of a log that is torn too',
      Buffer.from(encodeSync(noise(500), { codec: 'lzss', blockSize: 200, frameSize: 400 }).subarray(0, -9)).fill(
        9,
        220,
        221,
      ),
      'CORRUPT',
    ],
    ['damage in an unfinished frame', flipped(encodeSync(noise(99)).subarray(0, -6), 50), 'CORRUPT'],
    [
      'a first head that claims later frames of a log that is torn too',
      Buffer.from(encodeSync(noise(500), { codec: 'lzss', frameSize: 200 }).subarray(0, -9)).fill(0x7e, 13, 14),
      'CORRUPT',
    ],
  ])('if it holds %s', async (_, contents, code) => {
    const { error, file } = await afterAppending(workspace(), contents);
    expect([error.code, file]).toEqual([`ERR_LATCHPACK_${code}`, contents]);
  });

  test.each([
    ['is torn too', () => packed.subarray(0, -3)],
    ['ends where the torn block would', (missingBytes) => encodeSync(noise(999)).subarray(0, missingBytes)],
  ])('if a torn frame whose dictionary is missing has another after it, which %s', async (_, next) => {
    const whole = encodeSync(noise(900), { codec: 'lzss', dictionary: 'old' });
    const contents = Buffer.concat([whole.subarray(0, 99), next(whole.length - 6 - 99)]);
    const { error, file } = await afterAppending(workspace(), contents);
    expect(error.code).toBe('ERR_LATCHPACK_CORRUPT');
    expect(file).toEqual(contents);
  });

  test('if one bit of a size is damaged near the end of a log that was never finished', async () => {
    const space = workspace();
    const log = createAppendStream(space.path('live'));
    for (let line = 0; line < 30; line++) await new Promise((done) => log.write(`line ${line} of the log\n`, done));
    const live = space.read('live');
    await finished(log.end());
    for (const { offset } of partsOf(live).filter((_, index) => [3, 26, 29, 30].includes(index))) {
      for (let bit = 0; bit < 16; bit++) {
        const contents = flipped(live, offset + (bit >> 3), bit & 7);
        const { error, file } = await afterAppending(space, contents);
        expect(error?.code, `bit ${bit} at ${offset}`).toBe('ERR_LATCHPACK_CORRUPT');
        expect(file).toEqual(contents);
      }
    }
  });

  test('or loses no byte, if a frame follows one that was torn anywhere', async () => {
    const space = workspace();
    for (let cut = 1; cut < packed.length; cut++) {
      const contents = Buffer.concat([packed.subarray(0, cut), cut % 2 ? packed : encodeSync('short')]);
      const { error, file } = await afterAppending(space, contents);
      expect(error ? file : file.subarray(0, contents.length), `cut at ${cut}`).toEqual(contents);
    }
  });

  test('if the options are bad, and then none is made', () => {
    const space = workspace();
    for (const options of [{ format: 'gzip' }, { flushInterval: -1 }, { salvage: true }, { mode: -1 }])
      expect(() => createAppendStream(space.path('log'), options)).toThrow(/"options\./);
    expect(() => createAppendStream(7)).toThrow(/"path"/);
    expect(space.list()).toEqual([]);
  });
});

test('a chunk that is detached while it waits fails the stream', async () => {
  const stream = createAppendStream(workspace().path('log'));
  const chunk = new Uint8Array(100);
  stream.end(chunk);
  structuredClone(chunk.buffer, { transfer: [chunk.buffer] });
  await expect(finished(stream)).rejects.toMatchObject({ code: 'ERR_INVALID_STATE' });
});

test('an aborted signal destroys the stream, and makes no file', async () => {
  const space = workspace();
  const stream = createAppendStream(space.path('log'), { signal: AbortSignal.abort() });
  await expect(finished(stream)).rejects.toMatchObject({ name: 'AbortError' });
  expect(space.list()).toEqual([]);
});

test('a dropped stream and a dropped packed file close their handles without a complaint', () => {
  const space = workspace({
    'main.mjs': `import { setTimeout as sleep } from 'node:timers/promises';
      import { createAppendStream, openPackedFile } from 'latchpack/file';
      async function openAndDrop() {
        const log = createAppendStream('log', { flushInterval: Infinity });
        log.write('words');
        await new Promise((resolve) => log.flush(resolve));
        return [log, await openPackedFile('log', { partial: true })].map((each) => new WeakRef(each));
      }
      const dropped = await openAndDrop();
      for (let round = 0; round < 5; round++) await sleep(10).then(() => gc());
      console.log(dropped.map((each) => each.deref() === undefined).join());`,
  });
  const { status, stdout, stderr } = space.run(`"${process.execPath}" --expose-gc main.mjs`);
  expect({ status, stdout: String(stdout), stderr }).toEqual({ status: 0, stdout: 'true,true\n', stderr: '' });
  expect(String(decodeSync(space.read('log')))).toBe('words');
});

test('frames end by default after 1 MiB, or later for a longer window', async () => {
  const text = Buffer.alloc(2 ** 21 + 1, 'abc');
  const space = workspace({ text });
  for (const [windowSize, frameSize] of [
    [8192, 2 ** 20],
    [32_768, 2 ** 21],
  ]) {
    await finished(createAppendStream(space.path(`${windowSize}`), { windowSize, flushInterval: Infinity }).end(text));
    expect(space.read(`${windowSize}`).equals(encodeSync(text, { windowSize, frameSize }))).toBe(true);
  }
  expect(space.ok('latchpack < text').equals(encodeSync(text, { frameSize: 2 ** 23 }))).toBe(true);
});

test.each([
  ['learns its tables', {}, 2 ** 23],
  ['is given them', { stages: [{ table: [[97, 98, 1]] }] }, 2 ** 20],
])('frames of the pair codec are long only if it must learn again: where it %s', async (_, tables, frameSize) => {
  const [space, text, options] = [workspace(), Buffer.alloc(2 ** 23 + 1, 'abc'), { codec: 'pair', ...tables }];
  await finished(createAppendStream(space.path('log'), { ...options, flushInterval: Infinity }).end(text));
  expect(space.read('log').equals(encodeSync(text, { ...options, frameSize }))).toBe(true);
});

describe('--append', () => {
  test('stores what it has read when it is told to stop, and then dies of the signal', async () => {
    const space = workspace({ log: '' });
    const flags = ['--append', '--block-size', '16', '--flush-interval', '1000000', '-o', 'log'];
    const writer = spawn(process.execPath, [COMMAND, ...flags], { cwd: space.folder });
    onTestFinished(() => writer.kill('SIGKILL'));
    writer.stdin.write('one whole block, and the last words');
    await vi.waitUntil(() => space.read('log').length > 0, { timeout: 60_000 });
    writer.kill('SIGTERM');
    expect(await once(writer, 'close')).toEqual([null, 'SIGTERM']);
    expect(String(decodeSync(space.read('log')))).toBe('one whole block, and the last words');
  });

  test('repairs the file, and refuses one that is not ours or is its input', () => {
    const torn = encodeSync(plain, { blockSize: 70 }).subarray(0, 40);
    const space = workspace({ 'log.lpk': torn, next: NEXT, notes: plain });
    space.ok('latchpack --append --rm -o log.lpk next');
    expect(decodeSync(space.read('log.lpk'))).toEqual(Buffer.concat([wholeBlocksOf(torn), NEXT]));
    expect(space.run('latchpack --append -f --rm -o notes log.lpk').stderr).toMatch(
      /^latchpack: notes: .*not a latchpack frame; nothing was appended/,
    );
    expect(space.run('latchpack --append -o log.lpk < log.lpk').stderr).toMatch(/is also an input/);
    expect(space.run('latchpack --append notes').stderr).toMatch(/needs -o/);
    expect([space.list(), space.read('notes')]).toEqual([['log.lpk', 'notes'], plain]);
  });

  test.each([
    ['a new file', {}],
    ['an old file', { all: encodeSync('earlier') }],
  ])('leaves nothing of a named file in %s when the disk is full', (_, before) => {
    const space = workspace({ ...before, part: noise(3 * 2 ** 20) });
    expect(space.run('ulimit -f 2000; latchpack --append -o all part').stderr).toMatch(/all: file too large/);
    expect(space.list()).toEqual([...Object.keys(before), 'part']);
    if (before.all) expect(space.read('all')).toEqual(before.all);
  });

  test('makes a file that is as private as its input', () => {
    const space = workspace({ secret: plain });
    space.ok('umask 22; chmod 400 secret; latchpack --append -o log secret');
    expect(statSync(space.path('log')).mode & 0o777).toBe(0o600);
  });

  test('says so when it finds a run unfinished', () => {
    const space = workspace({ log: encodeSync('torn').subarray(0, -1) });
    expect(space.run('echo more | latchpack --append -o log').stderr).toMatch(/log: was left unfinished/);
    expect(space.run('echo more | latchpack --append -o log').stderr).toBe('');
  });

  test('flushes while its input stays open', async () => {
    const space = workspace();
    const flags = ['--append', '-o', 'log'];
    const command = spawn(process.execPath, [COMMAND, ...flags], { cwd: space.folder });
    command.stdin.write(NEXT);
    try {
      await vi.waitFor(() => expect(wholeBlocksOf(space.read('log'))).toEqual(NEXT), { timeout: 30_000 });
    } finally {
      command.stdin.end();
    }
    expect(await once(command, 'close')).toEqual([0, null]);
  });
});
