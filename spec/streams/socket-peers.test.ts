// Which peers a wrapped socket accepts.
import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { decodeSync, encodeSync, wrapSocket } from '../../lib/index.js';
import { CODEC_NAMES } from '../support/arbitraries.js';
import { prose } from '../support/samples.js';
import { chunksOf, closed, collect, thrownBy, turns } from '../support/streams.js';

const TEXT = prose(3000);

function wrapped(options) {
  const sent = [];
  const wire = new Duplex({ read() {}, write: (chunk, _encoding, done) => done(void sent.push(chunk)) });
  return { wire, socket: wrapSocket(wire, options), sent: () => Buffer.concat(sent) };
}

test('a socket writes lzss by default', async () => {
  const { socket, sent } = wrapped();
  await once(socket.end(TEXT), 'finish');
  expect(sent()).toEqual(encodeSync(TEXT, { codec: 'lzss' }));
});

describe("a peer's frame", () => {
  const CHAIN = [{ codec: 'lzss' }, { codec: 'range' }];
  const LONG = { codec: 'lzHuffman', windowSize: 2 ** 21 };

  test.each([
    ...CODEC_NAMES.map((codec) => [{ codec }, {}]),
    [{ codec: 'lzHuffman', windowSize: 2 ** 20 }, {}],
    [LONG, LONG],
    [LONG, [LONG]],
    [LONG, { maxWindowSize: 2 ** 21 }],
    [CHAIN, CHAIN],
    [{ codec: 'lzss' }, CHAIN],
    [{ codec: 'lzss' }, { blockSize: 100 }],
  ])('of %j is accepted with %j', async (theirs, ours) => {
    const { wire, socket } = wrapped(ours);
    for (const chunk of [encodeSync(TEXT, theirs), null]) wire.push(chunk);
    expect(await buffer(socket)).toEqual(TEXT);
  });

  test.each([
    [LONG, {}, 'ERR_BUFFER_TOO_LARGE'],
    [LONG, { ...LONG, maxWindowSize: 2 ** 20 }, 'ERR_BUFFER_TOO_LARGE'],
    [{ ...LONG, windowSize: 2 ** 22 }, LONG, 'ERR_BUFFER_TOO_LARGE'],
    [CHAIN, {}, 'ERR_LATCHPACK_MISMATCH'],
    [CHAIN, { maxWindowSize: 2 ** 22 }, 'ERR_LATCHPACK_MISMATCH'],
    [CHAIN.toReversed(), CHAIN, 'ERR_LATCHPACK_MISMATCH'],
    [[...CHAIN, ...CHAIN], CHAIN, 'ERR_LATCHPACK_MISMATCH'],
  ])('of %j is refused from its header with %j, also after a good frame', async (theirs, ours, code) => {
    const { wire, socket } = wrapped(ours);
    const received = collect(socket);
    wire.push(Buffer.concat([encodeSync('good', { codec: 'lzss' }), encodeSync(TEXT, theirs).subarray(0, 100)]));
    expect((await once(socket, 'error'))[0].code).toBe(code);
    expect(received.join('')).toBe('good');
  });
});

describe('acceptPlain', () => {
  const accepting = (options) => wrapped({ acceptPlain: true, ...options });

  test.each([
    ['a request', 'GET / HTTP/1.1\r\n'],
    ['one byte', 'G'],
    ["a PNG file's start", '\x89PNG'],
    ["the magic's first byte", '\x89'],
  ])('passes a peer through that sends %s and waits', async (_, text) => {
    const { wire, socket, sent } = accepting();
    const bytes = Buffer.from(text, 'latin1');
    socket.write('early ');
    wire.push(bytes);
    expect((await once(socket, 'data'))[0]).toEqual(bytes);
    expect(socket.isCompressed).toBe(false);
    await once(socket.end('reply'), 'finish');
    expect(String(sent())).toBe('early reply');
    expect(socket).toMatchObject({ bytesRead: bytes.length, bytesWritten: 11 });
  });

  test('says goodbye to a silent client in plain bytes, and still decodes a frame that comes late', async () => {
    const client = accepting();
    client.socket.end('quit');
    const { wire, socket, sent } = accepting();
    // Node marks a socket that a server has accepted in this way.
    wire.server = {};
    socket.write('good');
    await once(socket.end('bye'), 'finish');
    expect(String(sent())).toBe('goodbye');
    expect(wire.writableFinished).toBe(true);
    for (const chunk of [encodeSync(TEXT), null]) wire.push(chunk);
    expect(await buffer(socket)).toEqual(TEXT);

    client.wire.push(encodeSync('a late greeting'));
    await once(client.socket, 'finish');
    expect(String(decodeSync(client.sent()))).toBe('quit');
  });

  test.each(['', 'G', '\x89', '\x89LP'])('passes a peer through that sends %j and ends', async (text) => {
    const { wire, socket, sent } = accepting();
    const bytes = Buffer.from(text, 'latin1');
    socket.write('reply');
    for (const chunk of [bytes, null]) wire.push(chunk);
    expect(await buffer(socket)).toEqual(bytes);
    await closed(socket.end());
    expect(String(sent())).toBe('reply');
  });

  test('holds writes until a frame has begun, however that is cut, and then compresses them', async () => {
    const { wire, socket, sent } = accepting();
    socket.write(TEXT);
    await turns();
    expect(socket.isCompressed).toBeUndefined();
    expect(sent()).toHaveLength(0);
    for (const chunk of [...chunksOf(encodeSync('request'), [1]), null]) wire.push(chunk);
    expect(String(await buffer(socket))).toBe('request');
    expect(socket.isCompressed).toBe(true);
    await closed(socket.end());
    expect(decodeSync(sent())).toEqual(TEXT);
  });

  test('sends nothing if it ends first, and fails a held write if it is destroyed', async () => {
    const [ending, destroyed] = [accepting(), accepting()];
    await once(ending.socket.end(), 'finish');
    expect(ending.sent()).toHaveLength(0);
    const failure = new Promise((done) => destroyed.socket.write('held', done));
    destroyed.socket.destroy();
    expect((await failure).code).toBe('ERR_STREAM_DESTROYED');
  });

  test('keeps maxOutputLength and backpressure for a plain peer', async () => {
    const { wire, socket } = accepting({ maxOutputLength: 500_000 });
    for (const chunk of chunksOf(prose(600_000), [50_000])) wire.push(chunk);
    await turns(20);
    expect(socket.bytesRead).toBeLessThanOrEqual(150_000);
    expect((await once(socket.resume(), 'error'))[0].code).toBe('ERR_BUFFER_TOO_LARGE');
  });

  test('is a boolean, needs frames, and is off by default', () => {
    expect(thrownBy(() => accepting({ acceptPlain: 1 })).code).toBe('ERR_INVALID_ARG_TYPE');
    expect(thrownBy(() => accepting({ format: 'gzip' })).message).toMatch(/acceptPlain.*needs frames/);
    expect(wrapped().socket.isCompressed).toBe(true);
  });
});
