// The kernels' memory starts small, and grows by arenas.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CODEC_NAMES, CODINGS } from '../../lib/core/codecs.js';
import { readerOf } from '../../lib/core/common-options.js';
import { Session } from '../../lib/core/session.js';
import { encodeSync } from '../../lib/index.js';
import { addArenas } from '../../lib/kernels/instance.js';
import { BARE, data, FRAMES } from '../support/arbitraries.js';
import { workspace } from '../support/command.js';
import { noise } from '../support/samples.js';
import { tries } from '../support/tries.js';

const MIB = 2 ** 20;

/** Growing by nothing also detaches every view of the memory. */
function codeWhileGrowing(direction, input, options) {
  const output = [];
  const sink = { write: (...pieces) => output.push(Buffer.concat(pieces)) };
  const session = new Session(readerOf(options), { coding: CODINGS[direction] }, sink);
  const steps = session.code(input, 'end');
  do addArenas(() => {});
  while (!steps.next().done);
  return Buffer.concat(output);
}

test.each(Object.entries({ ...FRAMES, ...BARE }))('%s lets the memory grow between its steps', (name, anyOptions) => {
  fc.assert(
    fc.property(anyOptions, data(70_000), (options, plain) => {
      const packed = codeWhileGrowing('encode', plain, options);
      expect(packed).toEqual(encodeSync(plain, options));
      if (name in FRAMES) expect(codeWhileGrowing('decode', packed, options)).toEqual(plain);
    }),
    tries(3),
  );
});

test.each([
  { codec: 'lzss', threshold: 40 },
  { format: 'raw', threshold: 40 },
  { format: 'gzip', parse: 'circuit' },
  { codec: 'lzRange', parse: 'circuit' },
])('the memory may grow while a parse of %j has paused', (kind) => {
  const plain = noise(65_536).map((byte) => Number(byte < 26));
  const options = { ...kind, windowSize: 32_768, lookahead: 256 };
  expect(codeWhileGrowing('encode', plain, options)).toEqual(encodeSync(plain, options));
});

/** Runs `job` in a new process, which also has `memory`, and gives what it prints. */
function inNewProcess(job, flags = '') {
  const space = workspace({
    'main.mjs': `
      import { createMessageCodec, decodeSync, encodeSync } from 'latchpack';
      const { Instance } = WebAssembly;
      let memory;
      WebAssembly.Instance = function (...args) {
        const instance = new Instance(...args);
        ({ memory } = instance.exports);
        return instance;
      };
      const TEXT = Array.from({ length: 20_000 }, (_, row) => \`\${row},\${row % 7},name\${row % 31}\`).join('\\n');
      ${job}`,
  });
  return String(space.ok(`"${process.execPath}" ${flags} main.mjs`));
}

test.each(CODEC_NAMES)('a stream of %s at its defaults needs at most 64 MiB', (codec) => {
  const job = `decodeSync(encodeSync(TEXT, { codec: '${codec}' })); console.log(memory.buffer.byteLength);`;
  expect(Number(inNewProcess(job))).toBeLessThanOrEqual(64 * MIB);
});

test('a first lzss or gzip call does not make V8 collect the whole heap', () => {
  // A smaller heap would be collected at once for its own growth.
  const job = `
    globalThis.held = Array.from({ length: 300_000 }, (_, at) => ({ at }));
    gc();
    console.log('start');
    for (const options of [{ codec: 'lzss' }, { format: 'gzip' }]) decodeSync(encodeSync(TEXT, options), options);`;
  const log = inNewProcess(job, '--expose-gc --trace-gc --trace-incremental-marking');
  expect(log).toMatch(/Mark-Compact.*start/s);
  expect(log.split('start\n')[1]).not.toMatch(/Mark-Compact|Marking\] Start/);
});

test('memory that cannot grow gives a coded error, and other streams go on', () => {
  const job = `
    const peer = createMessageCodec({ codec: 'lzHuffman' });
    const talk = () => String(peer.decode(peer.encode(TEXT))) === TEXT;
    const tryLong = () => decodeSync(encodeSync(TEXT, { codec: 'lzRange', windowSize: 2 ** 22 })).length === TEXT.length;
    talk();
    memory.grow = () => { throw new RangeError('Maximum memory size exceeded'); };
    try { tryLong(); } catch (error) { console.log(error.code); }
    delete memory.grow;
    console.log(talk(), tryLong(), talk());`;
  expect(inNewProcess(job)).toBe('ERR_LATCHPACK_UNSUPPORTED\ntrue true true\n');
});
