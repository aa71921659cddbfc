import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { createDecoder, createEncoder } from '../../lib/index.js';
import { pool } from '../../lib/threads/pool.js';
import { CODEC_NAMES } from '../support/arbitraries.js';
import { noise, prose } from '../support/samples.js';

// Its length is odd, so that blocks and chunks never fall alike.
const SAMPLE = Buffer.concat([prose(1_200_001), noise(70_000)]);
/** V8 lets this much of dead buffers pile up before it collects. Every input here is eight times that or more. */
const UNCOLLECTED_BYTES = 64 * 2 ** 20;

const PAST_32_BITS = 2 ** 32 + 12_345;

async function expectRestored(encoder, decoder, bytes) {
  const [sent, received] = [createHash('sha1'), createHash('sha1')];
  let receivedBytes = 0;
  function* source() {
    for (let left = bytes; left > 0; left -= SAMPLE.length) {
      sent.update(SAMPLE.subarray(0, left));
      yield SAMPLE.subarray(0, left);
    }
  }
  const peaks = { firstTenth: 0, rest: 0 };
  await pipeline(source, encoder, decoder, async (chunks) => {
    for await (const chunk of chunks) {
      received.update(chunk);
      receivedBytes += chunk.length;
      const part = receivedBytes < bytes / 10 ? 'firstTenth' : 'rest';
      peaks[part] = Math.max(peaks[part], process.memoryUsage.rss());
    }
  });
  expect(peaks.rest - peaks.firstTenth).toBeLessThan(UNCOLLECTED_BYTES);
  expect(received.digest('hex')).toBe(sent.digest('hex'));
  expect(encoder.stats.bytesIn).toBe(bytes);
}

async function roundTrip(options, bytes) {
  const [encoder, decoder] = [createEncoder(options), createDecoder(options)];
  await expectRestored(encoder, decoder, bytes);
  expect(decoder.stats).toEqual({ bytesIn: encoder.stats.bytesOut, bytesOut: bytes });
}

/** Counts the jobs that workers finish. A spy would keep every job's bytes alive. */
function countWorkersJobs() {
  const count = { jobs: 0 };
  const submit = pool.submit.bind(pool);
  pool.submit = (ticket) => {
    const { done } = ticket;
    ticket.done = (reply) => {
      if (reply) count.jobs++;
      done(reply);
    };
    submit(ticket);
  };
  onTestFinished(() => delete pool.submit);
  return count;
}

test.each([{}, { codec: 'lzss' }, { format: 'raw' }, { format: 'gzip', level: 1 }])(
  'more than 2^32 bytes pass through %j on the calling thread',
  (options) => roundTrip({ ...options, threads: 0 }, PAST_32_BITS),
);

test.each([{ codec: 'lzss', level: 1 }, { frameSize: 2 ** 23 }])(
  'more than 2^32 bytes pass through %j on workers',
  async (options) => {
    const count = countWorkersJobs();
    await roundTrip({ ...options, threads: 2 }, PAST_32_BITS);
    expect(count.jobs).toBeGreaterThan(500);
  },
);

test('zlib reads a gzip member of more than 2^32 bytes that was made on workers', async () => {
  const count = countWorkersJobs();
  const encoder = createEncoder({ format: 'gzip', level: 1, threads: 2 });
  await expectRestored(encoder, createGunzip({ chunkSize: 2 ** 18 }), PAST_32_BITS);
  expect(count.jobs).toBeGreaterThan(500);
});

test.each([
  ...CODEC_NAMES.slice(1).map((codec) => ({ codec })),
  ...['lz77', 'range', 'batchLz'].map((codec) => ({ codec, format: 'raw' })),
  { format: 'okumura', level: 3 },
  { format: 'yaz0', level: 3, size: 2 ** 29 + 12_345 },
])('more than 2^32 bits pass through %j', (options) => roundTrip(options, 2 ** 29 + 12_345));

test("lzRange's index outlives its position counter", () =>
  roundTrip({ codec: 'lzRange', level: 1 }, 2 ** 31 + 12_345));
