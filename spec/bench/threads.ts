import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import nodeZlib from 'node:zlib';
import { createDecoder, createEncoder, encode } from '../../dist/index.node.js';
import ourZlib from '../../dist/zlib.node.js';
import { pump } from './children/pump.js';
import { fileNamed, percent, printTable, ROUNDS, speed, times } from './measure.js';

const MIB = 2 ** 20;
const SERVING_MS = 2000;

const [LZSS, GZIP, LZ_RANGE] = [
  ['lzss', { codec: 'lzss' }],
  ['gzip', { format: 'gzip' }],
  ['lzRange', { codec: 'lzRange' }],
];
const MAIN_ENCODERS = [['columnar', {}], LZSS, GZIP, ['lzHuffman', { codec: 'lzHuffman' }]];
const SLOW_DECODERS = [
  ['range', { codec: 'range' }],
  ['range in 1 MiB frames', { codec: 'range', frameSize: MIB }],
  LZ_RANGE,
];
const OTHER_ENCODERS = [
  ...['lz77', 'batchLz', 'escapeLz', 'pair'].map((codec) => [codec, { codec }]),
  ...SLOW_DECODERS,
];
const HEAD = ['', 'MB/s', '× threads: 0', 'loop busy', 'serial share', 'cores that it could use'];

/** The best run's time, and how much of it the event loop was busy. */
async function compare([name, options], direction, data, rounds) {
  const isSideBySide = options.frameSize || !['pair', 'range', 'lzRange'].includes(options.codec);
  const input = direction === 'encode' ? data : await encode(data, options);
  const create = direction === 'encode' ? createEncoder : createDecoder;
  const best = [0, 'auto'].map((threads) => ({ threads, ms: Infinity, busyMs: 0 }));
  for (let round = 0; round < rounds; round++) {
    for (const run of best) {
      const before = performance.eventLoopUtilization();
      await pump(input, create({ ...options, threads: run.threads }));
      const { idle, active } = performance.eventLoopUtilization(before);
      if (idle + active < run.ms) Object.assign(run, { ms: idle + active, busyMs: active });
    }
  }
  const [local, { ms, busyMs }] = best;
  const cores = isSideBySide ? Math.floor(local.ms / busyMs) : 1;
  return [name, speed(data.length, ms), times(local.ms, ms), percent(busyMs, ms), percent(busyMs, local.ms), cores];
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

async function printSpeeds(title, coders, direction, data, rounds) {
  const rows = [];
  for (const coder of coders) rows.push(await compare(coder, direction, data, rounds));
  printTable(title, HEAD, rows);
}

const JOB_BYTES = [30_000, 100_000, 1_000_000];
const JOBS_IN_FLIGHT = 8;

/** The event loop's microseconds for each job. */
async function loopTimeOf(job, input, count) {
  const before = performance.eventLoopUtilization();
  async function lane() {
    for (let done = 0; done < count; done += JOBS_IN_FLIGHT) await job(input);
  }
  await Promise.all(Array.from({ length: JOBS_IN_FLIGHT }, lane));
  return (1000 * performance.eventLoopUtilization(before).active) / count;
}

async function printLoopTimes(text) {
  const ways = Object.entries({ 'node:zlib': nodeZlib, 'latchpack/zlib': ourZlib }).flatMap(([name, zlib]) => [
    [`${name}, stream`, (input) => once(zlib.createGzip().resume().end(input), 'end')],
    [`${name}, callback`, promisify(zlib.gzip)],
  ]);
  for (const [, job] of ways) await loopTimeOf(job, text.subarray(0, 15_000), 4000);
  const least = ways.map(() => JOB_BYTES.map(() => Infinity));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [column, bytes] of JOB_BYTES.entries()) {
      for (const [row, [, job]] of ways.entries()) {
        const time = await loopTimeOf(job, text.subarray(0, bytes), Math.min(400, 24e6 / bytes));
        least[row][column] = Math.min(least[row][column], time);
      }
    }
  }
  printTable(
    `The event loop's time for one gzip job, in µs, with ${JOBS_IN_FLIGHT} in flight`,
    ['', ...JOB_BYTES.map((bytes) => `${bytes / 1000} KB`)],
    ways.map(([name], row) => [name, ...least[row].map((time) => time.toFixed(0))]),
  );
}

export async function run({ folders }) {
  const data = Buffer.alloc(64 * MIB, Buffer.concat(folders.flatMap(({ files }) => files)));
  const quarter = data.subarray(0, 16 * MIB);
  await printSpeeds('Encoding 64 MiB through a stream', MAIN_ENCODERS, 'encode', data, ROUNDS);
  await printLoopTimes(Buffer.alloc(MIB, fileNamed(folders, 'twitter.json') ?? data));
  await printSpeeds('The other encoders, on 16 MiB', OTHER_ENCODERS, 'encode', quarter, 2);
  await printSpeeds('The slow decoders, on 16 MiB', SLOW_DECODERS, 'decode', quarter, 2);

  const jobs = [
    ['nothing', 'nothing'],
    ['zlib gzip', 'zlib'],
    ...[LZSS, GZIP, LZ_RANGE].flatMap(([name, options]) => [
      [name, JSON.stringify(options)],
      [`${name}, threads: 0`, JSON.stringify({ ...options, threads: 0 })],
    ]),
  ];
  const latencies = [];
  for (const [name, job] of jobs) latencies.push([name, ...(await latenciesBeside(job, folders))]);
  printTable("An HTTP server's latency, in ms", ['Beside', 'median', '99th percentile'], latencies);
}
