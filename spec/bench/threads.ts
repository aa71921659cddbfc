import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { createDecoder, createEncoder, encode } from '../../dist/index.node.js';
import { pump } from './children/pump.js';
import { inChild, median, pathNamed, percent, printTable, ROUNDS, speed, times } from './measure.js';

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

/** The least time, and the least that the event loop was busy. The second grows whenever a worker has its core. */
async function compare([name, options], direction, data, rounds) {
  const isSideBySide = options.frameSize || !['pair', 'range', 'lzRange'].includes(options.codec);
  const input = direction === 'encode' ? data : await encode(data, options);
  const create = direction === 'encode' ? createEncoder : createDecoder;
  const best = [0, 'auto'].map((threads) => ({ threads, ms: Infinity, busyMs: Infinity }));
  for (let round = 0; round < rounds; round++) {
    for (const run of best) {
      const before = performance.eventLoopUtilization();
      await pump(input, create({ ...options, threads: run.threads }));
      const { idle, active } = performance.eventLoopUtilization(before);
      Object.assign(run, { ms: Math.min(run.ms, idle + active), busyMs: Math.min(run.busyMs, active) });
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
const GZIP_WAYS = [
  ['node:zlib', 'stream'],
  ['latchpack/zlib', 'stream'],
  ['latchpack', 'stream'],
  ['node:zlib', 'callback'],
  ['latchpack/zlib', 'callback'],
];

/**
 * Each way has a process of its own, because V8 drops the optimised code of one that pauses for a full collection. A
 * time includes any wait for a core, which comes and goes, so the table has the median as well as the least.
 */
function printLoopTimes(file) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    GZIP_WAYS.map((way) => JSON.parse(inChild('loop-time.js', ...way, file, ...JOB_BYTES))),
  );
  const cellsOf = (times) => [median(times), Math.min(...times)].map(Math.round);
  printTable(
    "The event loop's time for one gzip job, in µs",
    ['', ...JOB_BYTES.flatMap((bytes) => [`${bytes / 1000} KB: median`, 'least'])],
    GZIP_WAYS.map((way, row) => [
      way.join(', '),
      ...JOB_BYTES.flatMap((_, column) => cellsOf(rounds.flatMap((round) => round[row][column]))),
    ]),
  );
}

export async function run({ folders }) {
  const data = Buffer.alloc(64 * MIB, Buffer.concat(folders.flatMap(({ files }) => files)));
  const quarter = data.subarray(0, 16 * MIB);
  await printSpeeds('Encoding 64 MiB through a stream', MAIN_ENCODERS, 'encode', data, ROUNDS);
  const json = pathNamed(folders, 'twitter.json');
  if (json) printLoopTimes(json);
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
