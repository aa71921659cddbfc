// What code that was written for node:zlib expects.
import { once } from 'node:events';
import { constants } from 'node:zlib';
import { expect, test } from 'vitest';
import { createDecoder, createEncoder, decodeSync } from '../../lib/index.js';
import { collect, through, thrownBy } from '../support/streams.js';

test.each([constants.Z_SYNC_FLUSH, constants.Z_FULL_FLUSH, undefined])('flush(%s, callback) flushes', async (kind) => {
  const stream = createEncoder();
  const wire = collect(stream);
  stream.write('now');
  await new Promise((resolve) => stream.flush(kind, resolve));
  await new Promise(setImmediate);
  expect(String(decodeSync(Buffer.concat(wire), { partial: true }))).toBe('now');
});

test('a flush refuses what is neither a kind nor a callback', () => {
  expect(thrownBy(() => createEncoder().flush('sync')).code).toBe('ERR_INVALID_ARG_TYPE');
  expect(thrownBy(() => createEncoder().flush(2, 'done')).code).toBe('ERR_INVALID_ARG_TYPE');
});

test.each([true, false])('a flush after an error calls back with it, with autoDestroy: %s', async (autoDestroy) => {
  const stream = createDecoder({ autoDestroy });
  stream.write('not a frame');
  const [error] = await once(stream, 'error');
  expect(await new Promise((resolve) => stream.flush(resolve))).toBe(error);
});

test("close() destroys the stream and calls back after 'close', every time", async () => {
  const stream = createEncoder();
  const events = [];
  stream.on('close', () => events.push('close'));
  for (const _ of [1, 2]) await new Promise((resolve) => stream.close(() => resolve(events.push('callback'))));
  expect(events).toEqual(['close', 'callback', 'callback']);
  expect(stream.destroyed).toBe(true);
});

test('any view is a chunk, also the last one', async () => {
  const bytes = Uint8Array.from({ length: 24 }, (_, index) => index);
  const stream = createEncoder();
  const wire = collect(stream);
  stream.write(new Float32Array(bytes.buffer, 0, 2));
  stream.write(new DataView(bytes.buffer, 8, 8));
  await once(stream.end(new BigInt64Array(bytes.buffer, 16)), 'end');
  expect(decodeSync(Buffer.concat(wire))).toEqual(bytes);
  expect(decodeSync(await through(createEncoder(), [new Uint16Array(0)])).length).toBe(0);
});
