// latchpack/zlib as it is built: in a fresh process, in a browser bundle, and for the type checker.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import { ROOT, workspace } from '../support/command.js';
import { prose } from '../support/samples.js';

const node = `"${process.execPath}"`;

test('register replaces the functions for import and require, even after the fact, and leaves the rest alone', () => {
  const space = workspace({
    'main.mjs': `
      import { createRequire } from 'node:module';
      import * as imported from 'node:zlib';
      const require = createRequire(import.meta.url);
      const before = { ...require('zlib') };
      await import('latchpack/zlib/register');
      const ours = require('latchpack/zlib');
      const changed = Object.keys(before).filter((name) => require('zlib')[name] !== before[name]);
      const isOurs = changed.every((name) => imported[name] === ours[name] && require('zlib')[name] === ours[name]);
      console.log(JSON.stringify({ changed: changed.sort(), isOurs, flush: ours.Z_SYNC_FLUSH }));`,
  });
  const changed = ['deflate', 'deflateRaw', 'gunzip', 'gzip', 'inflate', 'inflateRaw', 'unzip']
    .flatMap((name) => [name, `${name}Sync`, `create${name[0].toUpperCase()}${name.slice(1)}`])
    .sort();
  expect(JSON.parse(space.ok(`${node} main.mjs`))).toEqual({ changed, isOurs: true, flush: 2 });
});

test("register leaves Node's functions where WebAssembly cannot start", () => {
  const space = workspace({
    'main.mjs': "import z from 'node:zlib'; console.log(String(z.unzipSync(z.gzipSync('a'))));",
  });
  expect(String(space.ok(`${node} --jitless --import latchpack/zlib/register main.mjs`))).toBe('a\n');
});

test('the CommonJS build registers only when it is asked to', () => {
  const space = workspace({
    'main.cjs': `
      const isOurs = () => require('zlib').gzipSync === require('latchpack/zlib').gzipSync;
      const before = isOurs();
      require('latchpack/zlib/register');
      console.log(before, isOurs());`,
  });
  expect(String(space.ok(`${node} --no-experimental-require-module main.cjs`))).toBe('false true\n');
});

test('a few calls start no worker, steady work does, and the bytes stay the same', () => {
  const plain = prose(200_000);
  const space = workspace({
    plain,
    expected: encodeSync(plain, { format: 'gzip' }),
    'main.mjs': `
      import { readFileSync } from 'node:fs';
      import { buffer } from 'node:stream/consumers';
      import { promisify } from 'node:util';
      import { createGzip, gzip } from 'latchpack/zlib';
      const [plain, expected] = ['plain', 'expected'].map((name) => readFileSync(name));
      let replies = 0;
      let workers = 0;
      process.on('worker', (worker) => {
        workers++;
        worker.on('message', () => replies++);
      });
      async function round() {
        const dropped = createGzip({ highWaterMark: 2 ** 20 });
        await new Promise((done) => dropped.write(plain.subarray(1), done));
        dropped.reset();
        while (dropped.read());
        const results = await Promise.all([promisify(gzip)(plain), buffer(createGzip().end(plain)), buffer(dropped.end(plain))]);
        if (!results.every((packed) => packed.equals(expected))) throw new Error('The bytes differ');
      }
      await promisify(gzip)(plain);
      console.log(workers);
      while (replies < 12) await round();`,
  });
  expect(String(space.ok(`${node} main.mjs`))).toBe('0\n');
});

test('a browser bundle has no threads, takes at most 30 KB beside the streams, and works without Node', async () => {
  const space = workspace({
    'main.js': `
      import zlib, { brotliCompress, createGunzip, gzip } from 'latchpack/zlib';
      gzip('a'.repeat(6e5), { level: zlib.constants.Z_BEST_SPEED }, (_, packed) => {
        let bytes = 0;
        const stream = createGunzip().on('data', (chunk) => (bytes += chunk.length));
        stream.end(packed).on('end', () => console.log(bytes, brotliCompress, zlib.codes[-3], zlib.Z_FINISH));
      });`,
    'run.cjs': "delete process.getBuiltinModule; delete globalThis.setImmediate; import('./whole.mjs');",
  });
  const bundle = (name, external) =>
    build({
      entryPoints: [space.path('main.js')],
      outfile: space.path(name),
      bundle: true,
      minify: true,
      format: 'esm',
      external,
    });
  const results = await Promise.all([
    bundle('whole.mjs', []),
    bundle('own.mjs', ['readable-stream', 'buffer', 'process']),
  ]);
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(String(space.ok(`${node} run.cjs`))).toBe('600000 undefined Z_DATA_ERROR 4\n');
  expect(String(space.read('own.mjs'))).not.toContain('worker_threads');
  expect(gzipSync(space.read('own.mjs'), { level: 9 }).length).toBeLessThan(30_000);
});

test("its types are assignable to Node's, and its classes can be extended", () => {
  const space = workspace({
    'main.mts': `
      import type * as nodeZlib from 'node:zlib';
      import { promisify } from 'node:util';
      import zlib, * as named from 'latchpack/zlib';
      import 'latchpack/zlib/register';
      export const whole: typeof nodeZlib = zlib;
      export const some: Pick<typeof nodeZlib, 'gzip' | 'unzipSync' | 'createGzip' | 'constants' | 'brotliCompress'> = named;
      export const stream: nodeZlib.DeflateRaw = new (class extends named.DeflateRaw {})({ level: 1 });
      export const packed: Promise<Buffer> = promisify(named.gzip)('text', { level: 1 } satisfies named.ZlibOptions);
      export const gzip: zlib.Gzip & named.Zlib = zlib.createGzip({} satisfies zlib.ZlibOptions);
      // @ts-expect-error A level is a number.
      named.createGzip({ level: 'high' });`,
  });
  const flags = `--noEmit --strict --skipLibCheck --module nodenext --types node --typeRoots "${join(ROOT, 'node_modules/@types')}"`;
  expect(space.run(`${node} "${join(ROOT, 'node_modules/typescript/bin/tsc')}" ${flags} main.mts`)).toMatchObject({
    status: 0,
    stdout: Buffer.alloc(0),
  });
});
