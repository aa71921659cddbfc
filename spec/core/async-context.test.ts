// Streams share a time budget and a pool of workers, and must not see each other's AsyncLocalStorage through those.
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { promisify } from 'node:util';
import { expect, test, vi } from 'vitest';
import { createEncoder, wrapSocket } from '../../lib/index.js';
import { pool } from '../../lib/threads/pool.js';
import { createDeflateRaw, deflateRaw } from '../../lib/zlib.js';
import { prose } from '../support/samples.js';

const PLAIN = Buffer.alloc(2 ** 21, prose(100_000));

/** Runs `job` in two contexts at once, and gives the contexts that each one's `note` was called in. */
function contextsSeenBy(job) {
  const storage = new AsyncLocalStorage();
  async function run() {
    const seen = new Set();
    await job(() => void seen.add(storage.getStore()));
    return [...seen];
  }
  return Promise.all(['first', 'second'].map((name) => storage.run(name, run)));
}

test("an encoder's events and callbacks come in its own context", async () => {
  const job = (note) => once(createEncoder({ threads: 0 }).on('data', note).end(PLAIN, note), 'end');
  expect(await contextsSeenBy(job)).toEqual([['first'], ['second']]);
});

test.each([
  ['createEncoder', () => createEncoder({ threads: 2, blockSize: 65_536 })],
  ['latchpack/zlib', () => createDeflateRaw({ chunkSize: 2 ** 17 })],
])('so does output that a worker delivers to %s while the writer is idle', async (_, create) => {
  // This makes latchpack/zlib load the pool.
  await promisify(deflateRaw)(PLAIN);
  await vi.waitUntil(() => pool.grow(2) ?? pool.hasRoom, { timeout: 60_000 });
  async function job(note) {
    let blocks = 0;
    const encoder = create().on('data', () => note(blocks++));
    encoder.write(PLAIN, note);
    await vi.waitUntil(() => blocks === PLAIN.length / 65_536, { timeout: 60_000 });
    await once(encoder.end(), 'end');
  }
  expect(await contextsSeenBy(job)).toEqual([['first'], ['second']]);
});

test("so do a wrapped socket's writes", async () => {
  function job(note) {
    const wire = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done(note()) });
    return once(wrapSocket(wire).end(PLAIN), 'finish');
  }
  expect(await contextsSeenBy(job)).toEqual([['first'], ['second']]);
});
