// A decoder's error waits for the good bytes before it, and for nothing else.
import { once } from 'node:events';
import { Duplex, PassThrough, Readable, Writable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { createDecoder, encodeSync, wrapSocket } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { closed, turns } from '../support/streams.js';

const cut = (length) => encodeSync(Buffer.alloc(length, 'x')).subarray(0, -3);
const codeOf = async (stream) => (await once(stream, 'error'))[0].code;
const sink = (received = []) =>
  new Writable({ write: (chunk, _encoding, done) => setTimeout(done, 1, void received.push(chunk)) });

test.each([0, 1, 3])('a destination that has gone, behind %i Transforms, does not delay it', async (count) => {
  const [decoder, gone] = [createDecoder({ readableHighWaterMark: 2 ** 20 }), sink()];
  const between = Array.from({ length: count }, () => new PassThrough());
  [...between, gone].reduce((source, next) => source.pipe(next), decoder);
  await closed(gone.destroy());
  expect(await codeOf(decoder.end(cut(500_000)))).toBe('ERR_LATCHPACK_TRUNCATED');
});

test('nor does one that goes while the error is waiting for it', async () => {
  const [decoder, stalled] = [createDecoder(), new Writable({ write() {} })];
  decoder.end(cut(5000)).pipe(new PassThrough()).pipe(stalled);
  await turns(20);
  expect(decoder.destroyed).toBe(false);
  stalled.destroy();
  expect(await codeOf(decoder)).toBe('ERR_LATCHPACK_TRUNCATED');
});

test.each(['a Writable', 'a Transform'])(
  '%s that another source keeps busy gets the good bytes, and does not delay it',
  async (kind) => {
    const received = [];
    const last = sink(received);
    const shared = kind === 'a Writable' ? last : new PassThrough();
    if (shared !== last) shared.pipe(last);
    const other = new Readable({ read: () => other.push('y'.repeat(4000)) });
    const decoder = createDecoder();
    other.pipe(shared);
    decoder.end(cut(5000)).pipe(shared, { end: false });
    expect(await codeOf(decoder)).toBe('ERR_LATCHPACK_TRUNCATED');
    for (const stream of [other, shared, last]) stream.destroy();
    expect(Buffer.concat(received).filter((byte) => byte === 0x78).length).toBe(5000);
  },
);

test('a stalled destination sets no timer, and the error comes once it moves', async () => {
  const held = [];
  const wire = new Duplex({ read() {}, write: (_chunk, _encoding, done) => held.push(done) });
  const peer = wrapSocket(wire);
  peer.pipe(peer);
  wire.push(Buffer.concat([encodeSync('hello'), Buffer.from('junk')]));
  await turns(20);
  const timers = vi.spyOn(globalThis, 'setTimeout');
  await turns(200);
  expect([timers.mock.calls.length, peer.destroyed]).toEqual([0, false]);
  timers.mockRestore();
  held[0]();
  expect(await codeOf(peer)).toBe('ERR_LATCHPACK_FORMAT');
});

test('a destination that never moves lets the process end, and the error still comes', () => {
  const space = workspace({
    'main.mjs': `
      import { Writable } from 'node:stream';
      import { createDecoder, encodeSync } from 'latchpack';
      globalThis.decoder = createDecoder().on('error', ({ code }) => console.log(code));
      decoder.end(encodeSync('x'.repeat(5000)).subarray(0, -3)).pipe(new Writable({ write() {} }));`,
  });
  expect(String(space.ok(`"${process.execPath}" main.mjs`))).toBe('ERR_LATCHPACK_TRUNCATED\n');
});
