// An input that loses its memory gives an error, and never a valid frame of less data.
import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import * as node from '../../lib/index.js';
import * as web from '../../lib/web.js';
import { noise } from '../support/samples.js';
import { thrownBy, turns } from '../support/streams.js';

const LOST = { code: 'ERR_INVALID_STATE' };
const NOISE = noise(2 ** 20);

function fresh() {
  const memory = new ArrayBuffer(NOISE.length, { maxByteLength: NOISE.length });
  const bytes = new Uint8Array(memory);
  bytes.set(NOISE);
  return bytes;
}

describe.each([
  ['detached', ({ buffer: memory }) => structuredClone(memory, { transfer: [memory] })],
  ['shrunk', ({ buffer: memory }) => memory.resize(1000)],
])('an input that is %s', (_, lose) => {
  test.each([
    ['a frame', () => node.createEncoder()],
    ['a raw format', () => node.createEncoder({ format: 'raw' })],
    ['a pair stage', () => node.createPairStage({ table: [[1, 2, 3]] })],
  ])('fails the stream of %s, in hand or in the queue', async (_, create) => {
    for (const before of [[], [NOISE]]) {
      const [stream, input] = [create(), fresh()];
      for (const chunk of before) stream.write(chunk);
      stream.end(input);
      lose(input);
      await expect(stream.toArray()).rejects.toMatchObject(LOST);
    }
  });

  test('fails a socket', async () => {
    const wire = new Duplex({ read() {}, write: (_chunk, _encoding, done) => setImmediate(done) });
    const [socket, input] = [node.wrapSocket(wire), fresh()];
    socket.write(input);
    lose(input);
    await expect(buffer(socket)).rejects.toMatchObject(LOST);
  });

  test.each([node, web])('fails an awaited call', async ({ encode }) => {
    const input = fresh();
    const result = encode(input, { engine: 'hardware' });
    lose(input);
    await expect(result).rejects.toMatchObject(LOST);
  });

  test('fails a web stream', async () => {
    const [{ readable, writable }, input] = [new web.EncoderStream({ blockSize: 65_536 }), fresh()];
    const written = writable.getWriter().write(input);
    await turns();
    lose(input);
    const results = await Promise.allSettled([written, buffer(readable)]);
    expect(results.map(({ reason }) => reason?.code)).toEqual([LOST.code, LOST.code]);
  });

  test('beforehand is refused by the calls that take it at once', () => {
    const input = new Uint8Array(fresh().buffer, 0, 5000);
    lose(input);
    const calls = [
      () => node.encodeSync(input),
      () => node.encodeSync('a', { dictionary: input }),
      () => node.createMessageCodec().encode(input),
      () => node.trainPairStages([input]),
    ];
    for (const call of calls) expect(thrownBy(call)).toMatchObject(LOST);
  });
});
