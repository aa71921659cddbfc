// Servers with and without latchpack/zlib/register, and what the entry costs to load.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import WebSocket from 'ws';
import { pathNamed, percent, printTable } from './measure.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const REGISTER = ['--import', pathOf('../../dist/zlib/register.js')];
const IN_FLIGHT = 8;
const [WARMING_MS, COUNTED_MS] = [3000, 1500];
const CONNECTIONS = 500;
/** This fills a connection's windows. */
const FILLING_BYTES = 40_000;

async function withServer(kind, file, flags, work) {
  const child = fork(pathOf('children/zlib-server.js'), [kind, file], { execArgv: ['--expose-gc', ...flags] });
  try {
    const [port] = await once(child, 'message');
    return await work(port, async (wantsMemory) => {
      child.send(wantsMemory);
      return (await once(child, 'message'))[0];
    });
  } finally {
    child.disconnect();
  }
}

/** Each client repeats its exchange for one spell to warm the server up, and then for one that counts. */
async function underLoad(figures, clients) {
  async function spell(ms) {
    const end = performance.now() + ms;
    let count = 0;
    await Promise.all(
      clients.map(async (exchange) => {
        for (; performance.now() < end; count++) await exchange();
      }),
    );
    return count;
  }
  await spell(WARMING_MS);
  const [before, count, after] = [await figures(false), await spell(COUNTED_MS), await figures(false)];
  return [(1000 * count) / (after.cpuMs - before.cpuMs), (1000 * (after.loopMs - before.loopMs)) / count].map(
    Math.round,
  );
}

/** The growth of the server's resident memory over the second half of the connections, in KB for each. */
async function memoryEach(figures, connect) {
  const rss = [];
  for (let half = 0; half < 2; half++) {
    for (let count = 0; count < CONNECTIONS / 2; count++) await connect();
    rss.push((await figures(true)).rss);
  }
  return Math.round((rss[1] - rss[0]) / (CONNECTIONS / 2) / 1000);
}

function expressRow(file, [name, flags, encoding]) {
  return withServer('express', file, flags, async (port, figures) => {
    const agent = new http.Agent({ keepAlive: true });
    const get = async (path) =>
      (
        await once(
          http.get({ host: '127.0.0.1', port, path, agent, headers: { 'accept-encoding': encoding } }),
          'response',
        )
      )[0];
    const memory = await memoryEach(figures, async () =>
      (await get(`/open/${FILLING_BYTES}`)).on('error', () => {}).resume(),
    );
    agent.destroy();
    const row = [name, percent((await buffer(await get('/whole/100000'))).length, 100_000)];
    for (const bytes of [10_000, 100_000])
      row.push(
        ...(await underLoad(
          figures,
          Array(IN_FLIGHT).fill(async () => buffer(await get(`/whole/${bytes}`))),
        )),
      );
    agent.destroy();
    return [...row, memory];
  });
}

function wsRow(file, [name, flags]) {
  const text = readFileSync(file);
  return withServer('ws', file, flags, async (port, figures) => {
    async function connect() {
      const socket = new WebSocket(`ws://127.0.0.1:${port}`).on('error', () => {});
      await once(socket, 'open');
      let at = 0;
      return (bytes) => {
        at = at + 2 * bytes > text.length ? 0 : at + bytes;
        socket.send(text.subarray(at, at + bytes));
        return once(socket, 'message');
      };
    }
    const memory = await memoryEach(figures, async () => (await connect())(FILLING_BYTES));
    const echoes = await Promise.all(Array.from({ length: IN_FLIGHT }, connect));
    const row = [name];
    for (const bytes of [2000, 100_000])
      row.push(
        ...(await underLoad(
          figures,
          echoes.map((echo) => () => echo(bytes)),
        )),
      );
    return [...row, memory];
  });
}

/** The least CPU time of a whole process that imports each module by its name, as a program would, and gzips 10 KB. */
function firstCallTimes(file, modules) {
  const folder = mkdtempSync(join(tmpdir(), 'latchpack-'));
  const program = join(folder, 'main.mjs');
  function millisecondsOf(name) {
    writeFileSync(
      program,
      `${name ? `import { gzipSync } from '${name}';` : 'const gzipSync = () => {};'}
      const { readFileSync, writeSync } = process.getBuiltinModule('node:fs');
      gzipSync(readFileSync(${JSON.stringify(file)}).subarray(0, 10_000));
      process.on('exit', () => writeSync(1, JSON.stringify(process.cpuUsage())));`,
    );
    const { user, system } = JSON.parse(execFileSync(process.execPath, [program], { env: {} }));
    return (user + system) / 1000;
  }
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(pathOf('../..'), join(folder, 'node_modules/latchpack'));
    const rounds = Array.from({ length: 21 }, () => modules.map(millisecondsOf));
    return modules.map((_, index) => Math.min(...rounds.map((round) => round[index])));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function printLoading(file) {
  const modules = ['', 'node:zlib', 'latchpack/zlib'];
  const [empty, ...others] = firstCallTimes(file, modules);
  const [{ contents }] = buildSync({
    entryPoints: [pathOf('../../dist/zlib.js')],
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['readable-stream', 'buffer', 'process'],
    write: false,
  }).outputFiles;
  printTable(
    'Loading',
    ['', 'import and a first 10 KB call, CPU ms', 'browser bundle, gzipped KB'],
    others.map((ms, index) => [
      modules[index + 1],
      (ms - empty).toFixed(1),
      index ? (gzipSync(contents).length / 1000).toFixed(1) : '',
    ]),
  );
}

export async function run({ folders }) {
  const file = pathNamed(folders, 'twitter.json');
  if (!file) return;
  const servers = [
    ['node:zlib', [], 'gzip'],
    ['with register', REGISTER, 'gzip'],
    ['brotli at quality 4', [], 'br'],
  ];
  const loadHead = (...sizes) => [...sizes.flatMap((size) => [`${size}: a CPU-second`, 'loop µs']), 'KB a connection'];
  const [expressRows, wsRows] = [[], []];
  for (const server of servers) expressRows.push(await expressRow(file, server));
  printTable('express with compression', ['', 'size', ...loadHead('10 KB', '100 KB')], expressRows);
  for (const server of servers.slice(0, 2)) wsRows.push(await wsRow(file, server));
  printTable('ws, echoing', ['', ...loadHead('2 KB', '100 KB')], wsRows);
  printLoading(file);
}
