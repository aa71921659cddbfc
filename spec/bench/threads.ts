import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { createDecoder, createEncoder, encode } from '../../dist/index.js';
import { pump } from './children/pump.js';
import { percent, printTable, ROUNDS, speed, times } from './measure.js';

const INPUT_BYTES = 64 * 2 ** 20;
const SERVING_MS = 3000;

const ENCODERS = [
  ['lzss', {}],
  ['gzip', { format: 'gzip' }],
  ['lzHuffman', { codec: 'lzHuffman' }],
  ...['lz77', 'batchLz', 'escapeLz', 'pair', 'range', 'lzRange'].map((codec) => [codec, { codec }]),
  ['range in 1 MiB frames', { codec: 'range', frameSize: 2 ** 20 }],
];
const DECODERS = ENCODERS.filter(([, { codec }]) => codec === 'range' || codec === 'lzRange');

/** The best run's time, and how much of it the event loop was busy. */
async function compare(name, input, create) {
  const best = [0, 'auto'].map((threads) => ({ threads, ms: Infinity, busyMs: 0 }));
  for (let round = 0; round < Math.min(ROUNDS, 4); round++) {
    for (const run of best) {
      const before = performance.eventLoopUtilization();
      await pump(input, create(run.threads));
      const { idle, active } = performance.eventLoopUtilization(before);
      if (idle + active < run.ms) Object.assign(run, { ms: idle + active, busyMs: active });
    }
  }
  const [local, { ms, busyMs }] = best;
  return [name, speed(INPUT_BYTES, ms), times(local.ms, ms), percent(busyMs, ms), percent(busyMs, local.ms)];
}

async function latenciesBeside(job, folders) {
  const script = new URL('children/busy-server.js', import.meta.url);
  const server = fork(script, [job, ...folders.map(({ path }) => path)], { execArgv: [] });
  const [port] = await once(server, 'message');
  const agent = new Agent({ keepAlive: true });
  const latencies = [];
  await sleep(500);
  for (const end = performance.now() + SERVING_MS; performance.now() < end; await sleep(2)) {
    const start = performance.now();
    const [response] = await once(get({ host: '127.0.0.1', port, agent }), 'response');
    await once(response.resume(), 'end');
    latencies.push(performance.now() - start);
  }
  agent.destroy();
  server.disconnect();
  await once(server, 'exit');
  latencies.sort((a, b) => a - b);
  return [0.5, 0.99].map((share) => latencies[Math.floor(share * latencies.length)].toFixed(2));
}

export async function run({ folders }) {
  const data = Buffer.alloc(INPUT_BYTES, Buffer.concat(folders.flatMap(({ files }) => files)));
  const rows = [];
  for (const [name, options] of ENCODERS)
    rows.push(await compare(name, data, (threads) => createEncoder({ ...options, threads })));
  for (const [name, options] of DECODERS)
    rows.push(await compare(`${name}, decoding`, await encode(data, options), (threads) => createDecoder({ threads })));
  printTable('Threads: 64 MiB through a stream', ['', 'MB/s', '× threads: 0', 'loop busy', 'serial share'], rows);

  const jobs = [
    ['nothing', 'nothing'],
    ['zlib gzip', 'zlib'],
    ...[ENCODERS[0], ENCODERS[1], ['lzRange', { codec: 'lzRange' }]].flatMap(([name, options]) => [
      [name, JSON.stringify(options)],
      [`${name}, threads: 0`, JSON.stringify({ ...options, threads: 0 })],
    ]),
  ];
  const latencies = [];
  for (const [name, job] of jobs) latencies.push([name, ...(await latenciesBeside(job, folders))]);
  printTable("An HTTP server's latency, in ms", ['Beside', 'median', '99th percentile'], latencies);
}
