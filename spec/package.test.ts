// The built package as a whole.
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { encodeSync } from '../lib/index.js';
import manifest from '../package.json' with { type: 'json' };
import { workspace } from './support/command.js';
import { prose } from './support/samples.js';

const node = `"${process.execPath}"`;

test('without WebAssembly the import succeeds, the hardware engines work, and the fast ones say what is missing', () => {
  const kinds = [
    { codec: 'lzss', windowSize: 64 },
    { codec: 'lz77', windowSize: 64 },
    { codec: 'pair' },
    { codec: 'range' },
    { codec: 'escapeLz' },
  ];
  kinds.push({ codec: 'lzRange', parse: 'circuit', windowSize: 64 });
  for (const format of ['gzip', 'deflate']) kinds.push({ format, parse: 'circuit', windowSize: 64 });
  const space = workspace({
    plain: prose(3000),
    'main.mjs': `
      import { readFileSync } from 'node:fs';
      delete globalThis.WebAssembly;
      const { createEncoder, decodeSync, encodeSync } = await import('latchpack');
      const plain = readFileSync('plain');
      console.log(JSON.stringify(${JSON.stringify(kinds)}.map((options) => {
        const packed = encodeSync(plain, { ...options, engine: 'hardware' });
        const { format } = options;
        const refusals = [() => createEncoder(options), () => decodeSync(packed, { format })].map((call) => {
          try { call(); } catch (error) { return error.code + ' ' + /WebAssembly/.test(error.message); }
        });
        return [packed.toString('hex'), decodeSync(packed, { format, engine: 'hardware' }).equals(plain), ...refusals];
      })));`,
  });
  const refusal = 'ERR_LATCHPACK_UNSUPPORTED true';
  expect(JSON.parse(space.ok(`${node} main.mjs`))).toEqual(
    kinds.map((options) => [encodeSync(prose(3000), options).toString('hex'), true, refusal, refusal]),
  );
});

test.each([
  ['latchpack', { platform: 'node', format: 'cjs' }, 'out.cjs'],
  ['latchpack', { platform: 'node', format: 'esm' }, 'out.mjs'],
  ['latchpack', { platform: 'browser', format: 'esm' }, 'out.mjs'],
  ['latchpack/web', { platform: 'browser', format: 'esm' }, 'out.mjs'],
])('a minified bundle of %s runs a round trip, with %j', async (entry, settings, out) => {
  const [names, streams] =
    entry === 'latchpack'
      ? ['createEncoder, createDecoder', "createEncoder().end('a'.repeat(99)).pipe(createDecoder())"]
      : [
          'EncoderStream, DecoderStream',
          "new Blob(['a'.repeat(99)]).stream().pipeThrough(new EncoderStream()).pipeThrough(new DecoderStream())",
        ];
  const space = workspace({
    'main.js': `import { ${names} } from '${entry}'; (async () => { for await (const chunk of ${streams}) console.log(chunk.length); })();`,
  });
  const { warnings } = await build({
    entryPoints: [space.path('main.js')],
    outfile: space.path(out),
    bundle: true,
    minify: true,
    ...settings,
  });
  expect(String(space.ok(`${node} ${out}`))).toBe('99\n');
  expect(warnings).toEqual([]);
  expect(String(space.read(out))).not.toContain('Chart.js');
  expect(String(space.read(out)).includes('node:stream')).toBe(settings.platform === 'node');
  if (entry !== 'latchpack') expect(String(space.read(out))).not.toMatch(/node:|\bprocess\.|\bBuffer\./);
});

test('require() and import give one copy of the package, and a loader that needs CommonJS gets a working one', () => {
  const space = workspace({
    'main.cjs': `
      const { decodeSync, encodeSync } = require('latchpack');
      import('latchpack').then((imported) => console.log(imported.encodeSync === encodeSync, String(decodeSync(encodeSync('a')))));`,
  });
  expect(String(space.ok(`${node} main.cjs`))).toBe('true a\n');
  expect(String(space.ok(`${node} --no-experimental-require-module main.cjs`))).toBe('false a\n');
});

test('the entries share one class of errors, and the main ones one WebAssembly instance', () => {
  const space = workspace({
    'main.mjs': `
      import * as main from 'latchpack';
      import * as small from 'latchpack/decode/lzss';
      import { createAppendStream } from 'latchpack/file';
      import * as web from 'latchpack/web';
      const { Instance } = WebAssembly;
      WebAssembly.Instance = function (...args) { console.log('instance'); return new Instance(...args); };
      web.decodeSync(main.encodeSync('a'));
      createAppendStream('log.lpk').end('a', () => {
        for (const { decodeSync } of [web, small])
          try { decodeSync('junk'); } catch (error) { console.log(error instanceof main.LatchpackError); }
      });`,
  });
  expect(String(space.ok(`${node} main.mjs`))).toBe('instance\ntrue\ntrue\n');
});

test('that loader can require every entry', () => {
  const entries = Object.keys(manifest.exports).filter((path) => !path.endsWith('.json'));
  const space = workspace({
    'main.cjs': `
      for (const entry of ${JSON.stringify(entries)}.map((path) => 'latchpack' + path.slice(1)))
        import(entry).then((imported) =>
          console.log(String(Object.keys(imported['module.exports'] ?? imported).sort()) === String(Object.keys(require(entry)).sort())));`,
  });
  expect(String(space.ok(`${node} --no-experimental-require-module main.cjs`))).toBe('true\n'.repeat(entries.length));
});

test('what a decoder allocates follows what has arrived, and not what a header promises', () => {
  const space = workspace({
    'main.mjs': `
      import { createDecoder, decodeSync, encodeSync } from 'latchpack';
      const promiseOf = (options, at) => encodeSync('a', options).fill(0x7f, at, at + 4).subarray(0, -1);
      const starts = [
        [{}, encodeSync('a'.repeat(99), { codec: 'lzRange', windowSize: 2 ** 22 }).subarray(0, -6)],
        [{}, encodeSync(Buffer.alloc(65536), { windowSize: 65536 }).subarray(0, 26)],
        ...[[{ format: 'yaz0' }, 4], [{ format: 'szdd' }, 10], [{ codec: 'escapeLz', format: 'raw' }, 0]].map(
          ([options, at]) => [options, promiseOf(options, at)],
        ),
      ];
      const bytesTakenBy = (action) => {
        gc();
        const before = process.memoryUsage().arrayBuffers;
        globalThis.kept = action();
        return process.memoryUsage().arrayBuffers - before;
      };
      console.log(JSON.stringify(starts.flatMap(([options, start]) => [
        bytesTakenBy(() => { const decoder = createDecoder(options); decoder.write(start); return decoder; }),
        bytesTakenBy(() => decodeSync(start, { ...options, partial: true })),
      ])));`,
  });
  expect(Math.max(...JSON.parse(space.ok(`${node} --expose-gc main.mjs`)))).toBeLessThan(65_536);
});

test('a dropped or destroyed stream leaves nothing behind', () => {
  const space = workspace({
    'main.mjs': `
      import { createDecoder, createEncoder } from 'latchpack';
      const references = ['lzss', 'pair', 'lzRange'].flatMap((codec) => [true, false].flatMap((destroys) => {
        const pair = [createEncoder({ codec }), createDecoder()];
        pair[0].pipe(pair[1]).resume();
        pair[0].write(Buffer.alloc(70000, 'abc'));
        if (destroys) setTimeout(() => pair.map((stream) => stream.destroy()), 1);
        return pair.map((stream) => new WeakRef(stream));
      }));
      for (let round = 0; round < 100 && references.some((reference) => reference.deref()); round++) {
        await new Promise((resolve) => setTimeout(resolve, 20));
        gc();
      }
      console.log(references.filter((reference) => reference.deref()).length);`,
  });
  expect(String(space.ok(`${node} --expose-gc main.mjs`))).toBe('0\n');
});
