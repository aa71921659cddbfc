// gzip and the deflate formats through the socket wrapper and the web streams, with zlib at the other end.
import { once } from 'node:events';
import net from 'node:net';
import zlib from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { wrapSocket } from '../../lib/index.js';
import { DecoderStream, EncoderStream } from '../../lib/web.js';
import { prose } from '../support/samples.js';
import { ZLIB } from '../support/zlib.js';

describe.each([
  ['gzip', zlib.createGunzip],
  ['deflate', zlib.createInflate],
  ['deflate-raw', zlib.createInflateRaw],
])('%s', (format, createZlibDecoder) => {
  test('a wrapped socket talks with an echo server that uses zlib, message by message', async () => {
    const server = net.createServer({ allowHalfOpen: true }, (socket) => {
      const encoder = ZLIB[format].createEncoder({ flush: zlib.constants.Z_SYNC_FLUSH });
      socket.pipe(createZlibDecoder()).pipe(encoder).pipe(socket);
    });
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const client = wrapSocket(net.connect(server.address().port, '127.0.0.1'), { format });
    for (const message of ['first', 'second', 'first and second']) {
      client.write(message);
      expect(String(await once(client, 'data'))).toBe(message);
    }
    await once(client.end(), 'end');
  });

  test("the web streams read zlib's bytes, and write bytes that zlib reads", async () => {
    const text = prose(100_000);
    const through = async (bytes, stream) =>
      Buffer.from(await new Response(new Blob([bytes]).stream().pipeThrough(stream)).arrayBuffer());
    expect(ZLIB[format].decode(await through(text, new EncoderStream({ format })))).toEqual(text);
    expect(await through(ZLIB[format].encode(text), new DecoderStream({ format }))).toEqual(text);
  });
});
