// gzip and the deflate formats through the socket wrapper and the web streams, with zlib at the other end.
import { once } from 'node:events';
import net from 'node:net';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createDecoder, createEncoder, wrapSocket } from '../../lib/index.js';
import { DecoderStream, EncoderStream } from '../../lib/web.js';
import { prose } from '../support/samples.js';
import { collect, flushed, outcomeOf, through, turns } from '../support/streams.js';
import { ZLIB } from '../support/zlib.js';

const TEXT = prose(3000);

async function piped(bytes, stream) {
  return Buffer.from(await new Response(new Blob([bytes]).stream().pipeThrough(stream)).arrayBuffer());
}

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
    expect(ZLIB[format].decode(await piped(text, new EncoderStream(format)))).toEqual(text);
    expect(await piped(ZLIB[format].encode(text), new DecoderStream(format))).toEqual(text);
  });

  test('a web stream refuses bytes after the end', async () => {
    const packed = ZLIB[format].encode('text');
    for (const after of ['\0', 'junk']) {
      const decoding = piped(Buffer.concat([packed, Buffer.from(after)]), new DecoderStream({ format }));
      await expect(decoding).rejects.toMatchObject({ code: 'ERR_LATCHPACK_FORMAT', offset: packed.length });
    }
  });

  test('params changes the level, and reset begins a new stream', async () => {
    const encoder = createEncoder({ format, level: 0 });
    const chunks = collect(encoder);
    encoder.write('dropped');
    encoder.reset();
    encoder.write(TEXT);
    encoder.params(9, zlib.constants.Z_FILTERED);
    await through(encoder, [TEXT]);
    const packed = Buffer.concat(chunks);
    expect(ZLIB[format].decode(packed)).toEqual(Buffer.concat([TEXT, TEXT]));
    expect(packed.includes(TEXT)).toBe(true);
    expect(packed.length).toBeLessThan(1.6 * TEXT.length);
  });

  test('Z_FINISH ends the data, and a write after it is refused', async () => {
    const encoder = createEncoder({ format });
    encoder.write(TEXT);
    encoder.flush(zlib.constants.Z_FINISH);
    const { bytes, error } = await outcomeOf(encoder, ['more']);
    expect(ZLIB[format].decode(bytes)).toEqual(TEXT);
    expect(error.message).toContain('before a reset()');
  });
});

test.each([{}, { parse: 'circuit' }, { engine: 'hardware', windowSize: 64, lookahead: 8 }])(
  'a decoder can start at a full flush, with %j',
  async (options) => {
    const text = TEXT.subarray(0, 50);
    const encoder = createEncoder({ format: 'deflate-raw', dictionary: text, ...options });
    encoder.write(text);
    await new Promise((resolve) => encoder.flush(zlib.constants.Z_FULL_FLUSH, resolve));
    while (encoder.read());
    expect(zlib.inflateRawSync(await through(encoder, [text]))).toEqual(text);
  },
);

test.each(['fast', 'hardware'])(
  "the %s engine's decoder starts again from its dictionary after a reset",
  async (engine) => {
    const dictionary = TEXT.subarray(0, 50);
    const decoder = createDecoder({ format: 'deflate-raw', dictionary, engine });
    const chunks = collect(decoder);
    decoder.write(zlib.deflateRawSync('first', { finishFlush: zlib.constants.Z_SYNC_FLUSH }));
    decoder.reset();
    await through(decoder, [zlib.deflateRawSync(dictionary, { dictionary })]);
    expect(String(Buffer.concat(chunks))).toBe(`first${dictionary}`);
  },
);

test('other formats have no params and no reset, and take any kind of flush as a plain one', async () => {
  const encoder = createEncoder();
  expect(() => encoder.reset()).toThrow(/for gzip/);
  expect(() => encoder.params(1, 0)).toThrow(/for gzip/);
  encoder.flush(zlib.constants.Z_FINISH);
  encoder.write('text');
  await flushed(encoder);
});

describe.each(['deflate', 'deflate-raw'])('a %s decoder', (format) => {
  const packed = ZLIB[format].encode(TEXT);

  test('ends its readable side where its data ends, and still takes writes', async () => {
    const decoder = createDecoder({ format });
    const chunks = collect(decoder);
    decoder.write(packed);
    await once(decoder, 'end');
    expect(Buffer.concat(chunks)).toEqual(TEXT);
    await once(decoder.end('more'), 'close');
    expect(decoder.bytesWritten).toBe(packed.length);
  });

  test('does not fail a pipeline whose source ends later', async () => {
    async function* slowSource() {
      yield packed;
      await turns();
    }
    const chunks = [];
    await pipeline(slowSource, createDecoder({ format }), async (source) => {
      for await (const chunk of source) chunks.push(chunk);
    });
    expect(Buffer.concat(chunks)).toEqual(TEXT);
  });
});
