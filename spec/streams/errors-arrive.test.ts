// A decoder's error waits for the good bytes before it, and for nothing else.
import { once } from 'node:events';
import { Writable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { createDecoder, encodeSync } from '../../lib/index.js';
import { closed, turns } from '../support/streams.js';

const cut = (length) => encodeSync(Buffer.alloc(length, 'x'), { blockSize: 65_536 }).subarray(0, -3);
const codeOf = async (stream) => (await once(stream, 'error'))[0].code;
const sink = () => new Writable({ write: (_chunk, _encoding, done) => done() });

test.each(['before', 'after'])('a destination that has gone %s the pipe does not delay it', async (moment) => {
  const [decoder, gone] = [createDecoder({ readableHighWaterMark: 2 ** 20 }), sink()];
  if (moment === 'after') decoder.pipe(gone);
  await closed(gone.destroy());
  if (moment === 'before') decoder.pipe(gone);
  expect(await codeOf(decoder.end(cut(500_000)))).toBe('ERR_LATCHPACK_TRUNCATED');
});

test('nor does one that goes while the error is waiting for it', async () => {
  const [decoder, stalled] = [createDecoder({ readableHighWaterMark: 2 ** 20 }), new Writable({ write() {} })];
  decoder.on('data', () => {});
  decoder.pipe(stalled);
  decoder.end(cut(500_000));
  await turns(20);
  expect(decoder.destroyed).toBe(false);
  stalled.destroy();
  expect(await codeOf(decoder)).toBe('ERR_LATCHPACK_TRUNCATED');
});

test('nor does a stalled one that has taken all of the output', async () => {
  const decoder = createDecoder();
  decoder.end(cut(5000)).pipe(new Writable({ write() {} }));
  expect(await codeOf(decoder)).toBe('ERR_LATCHPACK_TRUNCATED');
});

test('it waits for a reader that comes late, or that takes over from a pipe', async () => {
  const decoder = createDecoder({ readableHighWaterMark: 2 ** 20 });
  decoder.unpipe(decoder.pipe(sink())).write(encodeSync('first'));
  await vi.waitUntil(() => decoder.readableLength > 0, { timeout: 60_000, interval: 1 });
  expect(String(decoder.read())).toBe('first');
  decoder.end(cut(5000));
  await turns(20);
  expect(decoder.destroyed).toBe(false);
  expect(decoder.read(4000)).toHaveLength(4000);
  expect(decoder.read(4000)).toHaveLength(1000);
  expect(await codeOf(decoder)).toBe('ERR_LATCHPACK_TRUNCATED');
});

test('a destination gets the good bytes and nothing else', async () => {
  const received = [];
  const decoder = createDecoder({ encoding: 'utf8' });
  const objects = new Writable({ objectMode: true, write: (chunk, _, done) => done(void received.push(chunk)) });
  decoder.end(Buffer.concat([encodeSync('hello'), Buffer.from('junk')])).pipe(objects);
  expect(await codeOf(decoder)).toBe('ERR_LATCHPACK_FORMAT');
  await closed(objects.end());
  expect(received).toEqual(['hello']);
});
