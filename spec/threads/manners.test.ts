// Streams keep their promises while their blocks are on other threads.
import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { Worker } from 'node:worker_threads';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createDecoder, createEncoder, decodeSync, encode, encodeSync, wrapSocket } from '../../lib/index.js';
import { pool } from '../../lib/threads/pool.js';
import { sendShortJobs, warmPool } from '../support/pool.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, collect, flushed, through, thrownBy } from '../support/streams.js';

const MIB = 2 ** 20;
const PLAIN = Buffer.alloc(8 * MIB, prose(100_000));
const [submit, cancel] = ['submit', 'cancel'].map((method) => vi.spyOn(pool, method));
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 5 });

beforeEach(async () => {
  await warmPool();
  vi.clearAllMocks();
});

test.each([{ format: 'gzip' }, { codec: 'lzHuffman' }, { codec: 'range' }])(
  'with %j, a warm pool takes a job of 10 KB, and no shorter one',
  async (options) => {
    sendShortJobs();
    await encode(PLAIN.subarray(0, 9000), options);
    expect(submit).not.toHaveBeenCalled();
    const plain = PLAIN.subarray(0, 10_000);
    expect(await encode(plain, options)).toEqual(encodeSync(plain, options));
    expect(await through(createEncoder(options), chunksOf(plain, [999]))).toEqual(encodeSync(plain, options));
    expect(submit).toHaveBeenCalledTimes(2);
  },
);

test('short messages, sockets and threads: 0 stay on the calling thread', async () => {
  sendShortJobs();
  const messages = chunksOf(PLAIN.subarray(0, 2 * MIB), [9000]).flatMap((message) => [message, 'flush']);
  await through(createEncoder({ format: 'gzip', level: 1 }), messages);
  await through(createEncoder({ level: 1, threads: 0 }), [PLAIN]);
  const wire = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
  await once(wrapSocket(wire, { level: 1, threads: 2 }).end(PLAIN), 'finish');
  expect(submit).not.toHaveBeenCalled();
});

test('so do small blocks, in both directions', async () => {
  const plain = PLAIN.subarray(0, 2 * MIB);
  const packed = await encode(plain, { codec: 'range', threads: 2, blockSize: 2000 });
  expect(await through(createDecoder({ threads: 2 }), [packed])).toEqual(plain);
  expect(submit).not.toHaveBeenCalled();
});

test('a paused reader holds the input back to a few jobs', async () => {
  const stream = createEncoder({ codec: 'lzss', level: 1, threads: 2 });
  stream.write(Buffer.alloc(64 * MIB, noise(MIB)));
  await until(() => stream.readableLength > 0);
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(submit).toHaveBeenCalled();
  expect(stream.bytesWritten).toBeLessThanOrEqual(5 * MIB);
  stream.destroy();
});

/** No worker gets a job until the result is called. */
function stallWorkers() {
  const held = [];
  const post = vi.spyOn(Worker.prototype, 'postMessage').mockImplementation(function (job) {
    held.push(() => this.postMessage(job));
  });
  function release() {
    post.mockRestore();
    for (const send of held.splice(0)) send();
  }
  onTestFinished(release);
  return release;
}

// Earlier tests may have left up to four workers, which have room for ten long jobs, or 40 MiB of short ones.
test.each([
  ['long', 2 * MIB, 30, 11],
  ['short', 900_000, 80, 50],
])('once %s jobs have filled the pool, other streams do their own work', async (_, length, count, mostJobs) => {
  sendShortJobs();
  const release = stallWorkers();
  const [plain, options] = [PLAIN.subarray(0, length), { codec: 'lzss', level: 1, threads: 2 }];
  let finished = 0;
  const results = Array.from({ length: count }, () => encode(plain, options).finally(() => finished++));
  await until(() => finished >= count - mostJobs || submit.mock.calls.length > mostJobs);
  expect(submit).toHaveBeenCalled();
  expect(submit.mock.calls.length).toBeLessThanOrEqual(mostJobs);
  release();
  expect(await Promise.all(results)).toEqual(new Array(count).fill(encodeSync(plain, options)));
  expect(pool.load).toBe(0);
});

test('a short job does not wait behind long ones', async () => {
  sendShortJobs();
  const release = stallWorkers();
  const long = encode(PLAIN, { codec: 'lzss', level: 1, threads: 4 });
  await until(() => !pool.isWarm);
  expect(decodeSync(await encode(PLAIN.subarray(0, 50_000)))).toEqual(PLAIN.subarray(0, 50_000));
  release();
  await long;
});

test('no stream waits for one that is paused, and a destroyed one gives up its room', async () => {
  const paused = Array.from({ length: 20 }, () => createEncoder({ level: 1 }).end(PLAIN));
  expect(await through(createEncoder({ level: 1 }), [PLAIN])).toEqual(encodeSync(PLAIN, { level: 1 }));
  for (const stream of paused) stream.destroy();
  await until(() => pool.load === 0);
});

test('one scratch buffer may serve every write', async () => {
  const stream = createEncoder({ level: 1 });
  const wire = collect(stream);
  const scratch = Buffer.alloc(MIB / 4);
  for (const chunk of chunksOf(PLAIN, [scratch.length])) {
    await new Promise((resolve) => stream.write(scratch.fill(chunk), resolve));
    scratch.fill(0xee);
  }
  await through(stream, []);
  expect(decodeSync(Buffer.concat(wire))).toEqual(PLAIN);
  expect(submit).toHaveBeenCalled();
});

test('whole blocks come out while the writer is idle, with no flush and no end', async () => {
  const [encoder, decoder] = [createEncoder({ codec: 'range' }), createDecoder()];
  encoder.pipe(decoder).resume();
  encoder.write(PLAIN.subarray(0, 3.5 * MIB + 5));
  await until(() => decoder.stats.bytesOut === 3.5 * MIB);
  await flushed(encoder);
  await until(() => decoder.stats.bytesOut === 3.5 * MIB + 5);
  expect(submit).toHaveBeenCalled();
});

test('destroy() and a signal cancel the jobs', async () => {
  const stream = createEncoder({ level: 9 }).resume().end(PLAIN);
  await until(() => submit.mock.calls.length > 0);
  stream.destroy();
  expect(cancel).toHaveBeenCalled();

  await until(() => pool.hasRoom);
  vi.clearAllMocks();
  const controller = new AbortController();
  const result = encode(PLAIN, { level: 9, signal: controller.signal });
  await until(() => submit.mock.calls.length > 0);
  controller.abort();
  await expect(result).rejects.toMatchObject({ code: 'ABORT_ERR' });
  expect(cancel).toHaveBeenCalled();
  await until(() => pool.load === 0);
});

test.each([
  [-1, 'ERR_OUT_OF_RANGE'],
  [1.5, 'ERR_OUT_OF_RANGE'],
  ['all', 'ERR_INVALID_ARG_VALUE'],
  [true, 'ERR_INVALID_ARG_TYPE'],
])('threads: %j is refused', (threads, code) => {
  for (const call of [() => createEncoder({ threads }), () => encodeSync('a', { threads })])
    expect(thrownBy(call).code).toBe(code);
});
