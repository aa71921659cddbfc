// Streams keep their promises while their blocks are on other threads.
import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { beforeEach, expect, test, vi } from 'vitest';
import { createDecoder, createEncoder, decodeSync, encode, encodeSync, wrapSocket } from '../../lib/index.js';
import { pool } from '../../lib/threads/pool.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, collect, flushed, through, thrownBy } from '../support/streams.js';

const MIB = 2 ** 20;
const PLAIN = Buffer.alloc(8 * MIB, prose(100_000));
const [submit, cancel] = ['submit', 'cancel'].map((method) => vi.spyOn(pool, method));
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 5 });

beforeEach(async () => {
  await until(() => pool.grow(2) ?? pool.hasRoom);
  vi.clearAllMocks();
});

test('small jobs, flushed messages, sockets and threads: 0 stay on the calling thread', async () => {
  const messages = chunksOf(PLAIN.subarray(0, 3 * MIB), [300_000]).flatMap((message) => [message, 'flush']);
  await encode(PLAIN.subarray(0, MIB));
  await through(createEncoder({ level: 1 }), messages);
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
  const stream = createEncoder({ level: 1, threads: 2 });
  stream.write(Buffer.alloc(64 * MIB, noise(MIB)));
  await until(() => stream.readableLength > 0);
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(submit).toHaveBeenCalled();
  expect(stream.bytesWritten).toBeLessThanOrEqual(5 * MIB);
  stream.destroy();
});

test('a crowd of streams shares the pool, and none waits for one that is paused', async () => {
  const paused = Array.from({ length: 20 }, () => createEncoder({ level: 1 }).end(PLAIN));
  expect(pool.gathering + submit.mock.calls.length).toBeLessThanOrEqual(6);
  expect(await through(createEncoder({ level: 1 }), [PLAIN])).toEqual(encodeSync(PLAIN, { level: 1 }));
  for (const stream of paused) stream.destroy();
  expect(pool.gathering).toBe(0);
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
  expect([decodeSync(Buffer.concat(wire)), submit.mock.calls.length > 0]).toEqual([PLAIN, true]);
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
  expect([cancel.mock.calls.length > 0, pool.gathering]).toEqual([true, 0]);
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
