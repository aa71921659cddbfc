// One short check in each of the other runtimes, and in webpack. `npm run test:hosts` installs them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { decodeSync } from '../../lib/index.js';
import { COMMAND, ROOT, workspace } from '../support/command.js';
import { noise } from '../support/samples.js';

/** docs/api.md names it. */
const COMPATIBILITY_DATE = '2025-06-01';

const programOf = (name) => fileURLToPath(new URL(`node_modules/.bin/${name}`, import.meta.url));
const lines = (count) => Array.from({ length: count }, (_, at) => `line ${(at * 7919) % 100_003}\n`).join('');

/** It prints whether a long job has the right bytes, and how many workers that started. */
const LONG_JOB = `
  import { decodeSync, encode } from 'latchpack';
  const threads = process.getBuiltinModule('node:worker_threads');
  let workers = 0;
  threads.Worker = class extends threads.Worker {
    constructor(...settings) {
      super(...settings);
      workers++;
    }
  };
  const text = (${lines})(1e6);
  encode(text, { codec: 'lzss' }).then((packed) =>
    console.log(JSON.stringify({ isRight: String(decodeSync(packed)) === text, workers })));`;

/** Serves a module on a free port of loopback, and gives its address. */
async function serveInWorkerd(source) {
  const space = workspace({
    'main.js': source,
    'config.capnp': `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (
          modules = [(name = "main", esModule = embed "bundle.js")],
          compatibilityDate = "${COMPATIBILITY_DATE}"))],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  });
  await build({ entryPoints: [space.path('main.js')], outfile: space.path('bundle.js'), bundle: true, format: 'esm' });
  const server = spawn(programOf('workerd'), ['serve', '--control-fd', '1', space.path('config.capnp')], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => server.kill());
  const [line] = await once(createInterface(server.stdout), 'line');
  return `http://127.0.0.1:${JSON.parse(line).port}`;
}

test('workerd answers requests that overlap, and later ones, with no call at module scope', async () => {
  const address = await serveInWorkerd(`
    import { encode, EncoderStream } from 'latchpack/web';
    const text = (${lines})(300_000);
    export default {
      async fetch({ url }) {
        if (url.endsWith('/stream')) return new Response(new Response(text).body.pipeThrough(new EncoderStream()));
        // This work is left unfinished when the request ends.
        if (url.endsWith('/abandon')) return encode(text).catch(() => {}) && new Response('');
        return new Response(await encode(text, { format: 'gzip' }));
      },
    };`);
  const get = async (path) => (await fetch(`${address}/${path}`, { signal: AbortSignal.timeout(60_000) })).bytes();
  const text = Buffer.from(lines(300_000));
  for (let round = 0; round < 3; round++) {
    const [, streamed, ...gzipped] = await Promise.all(['abandon', 'stream', 'gzip', 'gzip', 'gzip'].map(get));
    expect(decodeSync(streamed)).toEqual(text);
    for (const packed of gzipped) expect(gunzipSync(packed)).toEqual(text);
  }
});

test('Bun runs the library, and the command between pipes with a slow reader', () => {
  const plain = noise(3_000_000);
  const space = workspace({ 'main.mjs': LONG_JOB, a: plain });
  expect(JSON.parse(space.ok(`"${programOf('bun')}" main.mjs`))).toMatchObject({ isRight: true });
  const command = `"${programOf('bun')}" "${COMMAND}"`;
  expect(space.ok(`${command} -c a | { sleep 1; ${command} -d; } | { sleep 2; cat; }`)).toEqual(plain);
});

test('Deno runs the library with no worker, and asks for no permission', () => {
  const space = workspace({ 'main.mjs': LONG_JOB, 'package.json': '{}' });
  const settings = 'DENO_NO_UPDATE_CHECK=1 DENO_AUDIT_PERMISSIONS=asked';
  const output = space.ok(`touch asked; ${settings} "${programOf('deno')}" run --no-prompt main.mjs`);
  expect(JSON.parse(output)).toEqual({ isRight: true, workers: 0 });
  expect(String(space.read('asked'))).toBe('');
});

test('a webpack bundle for Node holds no path of the machine that built it, and runs', async () => {
  const space = workspace({ 'main.mjs': LONG_JOB });
  const output = { path: space.folder, filename: 'bundle.cjs' };
  const settings = { mode: 'production', target: 'node', optimization: { minimize: false, moduleIds: 'natural' } };
  const { compilation } = await promisify(webpack)({
    ...settings,
    context: ROOT,
    entry: space.path('main.mjs'),
    output,
  });
  expect([...compilation.errors, ...compilation.warnings]).toEqual([]);
  expect(String(space.read('bundle.cjs'))).not.toContain(ROOT);
  expect(JSON.parse(space.ok(`"${process.execPath}" bundle.cjs`))).toEqual({ isRight: true, workers: 0 });
});
