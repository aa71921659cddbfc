// Servers with and without latchpack/zlib/register, and what the entry costs to load.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import WebSocket from 'ws';
import { inChild, percent, printTable } from './measure.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const REGISTER = ['--import', pathOf('../../dist/zlib/register.js')];
const IN_FLIGHT = 8;
const SPELL_MS = 1000;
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
  async function spell() {
    const end = performance.now() + SPELL_MS;
    let count = 0;
    await Promise.all(
      clients.map(async (exchange) => {
        for (; performance.now() < end; count++) await exchange();
      }),
    );
    return count;
  }
  await spell();
  const [before, count, after] = [await figures(false), await spell(), await figures(false)];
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

function printLoading(file) {
  const modules = ['', 'node:zlib', 'latchpack/zlib'];
  const rounds = Array.from({ length: 15 }, () =>
    modules.map((name) => Number(inChild('first-zlib-call.js', name, file))),
  );
  const [empty, ...others] = modules.map((_, index) => Math.min(...rounds.map((round) => round[index])));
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
  const file = folders.map(({ path }) => join(path, 'twitter.json')).find(existsSync);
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
