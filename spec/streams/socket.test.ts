import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import http2 from 'node:http2';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { encodeSync, wrapSocket } from '../../lib/index.js';
import { CODEC_NAMES } from '../support/arbitraries.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, closed, collect, flushed, thrownBy, turns } from '../support/streams.js';

/** Two plain sockets, made with no options. */
async function connected(address = { port: 0, host: '127.0.0.1' }) {
  const server = net.createServer().listen(address);
  await once(server, 'listening');
  const client = net.connect(address.path ? address : { ...address, port: server.address().port });
  const [[accepted]] = await Promise.all([once(server, 'connection'), once(client, 'connect')]);
  server.close();
  onTestFinished(() => {
    client.destroy();
    accepted.destroy();
  });
  return [client, accepted];
}

const HALF_OPEN = { allowHalfOpen: true };
const wrappedPair = async (options, address) => (await connected(address)).map((socket) => wrapSocket(socket, options));

function eventsOf(stream) {
  const events = [];
  for (const name of ['error', 'end', 'close']) stream.on(name, (error) => events.push(error?.code ?? name));
  return events;
}

const KINDS = [
  ...CODEC_NAMES.map((codec) => ({ codec })),
  [{ codec: 'lzss' }, { codec: 'range' }],
  { codec: 'pair', format: 'raw', stages: [{ table: [[1, 2, 3]] }] },
  { engine: 'hardware', windowSize: 64 },
];

test.each(KINDS.map((options) => [options]))('messages arrive with no flush, with %j', async (options) => {
  const [client, server] = await wrappedPair(options);
  server.pipe(server);
  for (const message of ['hello', 'hello again']) {
    client.write(message);
    expect(String(await once(client, 'data'))).toBe(message);
  }
  client.end();
  await Promise.all([once(client, 'close'), once(server, 'close')]);
});

function unixAddress() {
  const folder = mkdtempSync(join(tmpdir(), 'latchpack-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return { path: join(folder, 'socket') };
}

test('works on a Unix socket', async () => {
  const [client, server] = await wrappedPair({}, unixAddress());
  client.end(prose(200_000));
  expect(await buffer(server)).toEqual(prose(200_000));
});

test.each(['before', 'after'])('ending %s reading the reply of a peer that has closed loses nothing', async (order) => {
  const [socket, accepted] = await connected(unixAddress());
  const [client, server] = [socket, accepted].map((each) => wrapSocket(each, HALF_OPEN));
  const events = eventsOf(client);
  server.end('reply', () => server.destroy());
  await once(socket, 'end');
  if (order === 'before') await closed(client.end() && socket);
  expect(String(await buffer(client))).toBe('reply');
  await closed(client.end());
  expect(events).toEqual(['end', 'close']);
});

test.each([
  ['a Unix socket', unixAddress],
  ['TCP', () => undefined],
])('data for a peer that has closed is an error, on %s', async (_, address) => {
  const [client, server] = await wrappedPair(HALF_OPEN, address());
  server.end('reply', () => server.destroy());
  await buffer(client);
  await closed(server);
  const failed = once(client, 'error');
  // On TCP the first write succeeds, and brings back the reset that the end mark then meets.
  client.write('late', () => setTimeout(() => client.end(), 100));
  expect((await failed)[0].code).toBe('EPIPE');
});

test.each([
  ['whole', 'open', 0, 'end'],
  ['whole', 'ended', 0, 'end'],
  ['cut', 'open', 1, 'ERR_LATCHPACK_TRUNCATED'],
])(
  'a %s reply outlives an HTTP/2 stream that closes before it is read (our side %s)',
  async (_, side, cutBytes, event) => {
    const packed = encodeSync(prose(200_000));
    const server = http2.createServer().on('stream', (stream) => {
      stream.respond();
      stream.end(packed.subarray(0, packed.length - cutBytes));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
    onTestFinished(() => session.destroy(void server.close()));
    const request = session.request({ ':method': 'POST' });
    const client = wrapSocket(request, { highWaterMark: 2 ** 20 });
    const events = eventsOf(client);
    await closed(request);
    if (side === 'ended') client.end();
    await turns();
    const received = collect(client);
    await closed(client);
    expect([Buffer.concat(received), events]).toEqual([prose(200_000), [event, 'close']]);
  },
);

test('a loop that is left early destroys it', async () => {
  const [client, server] = await wrappedPair();
  client.write('one');
  for await (const _ of server) break;
  expect(server.destroyed).toBe(true);
});

test('works on TLS, from before its handshake until after a half-close', async () => {
  // A shared key needs no certificate.
  const psk = noise(32);
  const security = { ciphers: 'PSK+HIGH', maxVersion: 'TLSv1.2' };
  const server = tls.createServer({ ...security, pskCallback: () => psk }, async (socket) => {
    const peer = wrapSocket(socket, HALF_OPEN);
    peer.end(await buffer(peer));
  });
  onTestFinished(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = wrapSocket(
    tls.connect(server.address().port, '127.0.0.1', {
      ...security,
      pskCallback: () => ({ psk, identity: 'client' }),
      checkServerIdentity() {},
    }),
  );
  expect(await buffer(client.end(prose(200_000)))).toEqual(prose(200_000));
  await closed(client);
});

test('writes of one tick or one cork share a block, and history carries on', async () => {
  const wire = [];
  const wrapped = wrapSocket(new Duplex({ read() {}, write: (chunk, _encoding, done) => done(void wire.push(chunk)) }));
  for (const part of [noise(200), noise(200, 2)]) wrapped.write(part);
  await turns();
  wrapped.cork();
  wrapped.write(noise(200));
  await turns();
  wrapped.write(noise(200, 2));
  wrapped.uncork();
  await flushed(wrapped);
  expect(wire.length).toBe(2);
  expect(wire[1].length).toBeLessThan(30);
  expect(wrapped.stats).toEqual({ bytesIn: 800, bytesOut: Buffer.concat(wire).length });
});

test('a wire that takes no more holds the writer back', async () => {
  const transport = new Duplex({ read() {}, write() {} });
  const wrapped = wrapSocket(transport);
  expect(wrapped.write(noise(2 ** 20))).toBe(false);
  await turns(50);
  expect(wrapped.bytesWritten).toBe(65_536);
  expect(transport.writableLength).toBeLessThan(2 * 65_536);
});

test('a reader that does not read holds the wire back', async () => {
  const transport = new Duplex({ read() {}, write() {} });
  const wrapped = wrapSocket(transport);
  const packed = encodeSync(noise(2 ** 20), { codec: 'lzss' });
  for (const chunk of chunksOf(packed, [65_536])) transport.push(chunk);
  await turns(50);
  expect(wrapped.receivedStats.bytesOut).toBe(65_536);
  expect(transport.readableLength).toBeGreaterThan(packed.length - 3 * 65_536);
});

test('both peers may send a great deal at once', async () => {
  // Noise is stored at any level, and level 1 finds that out soonest.
  const ends = await wrappedPair({ level: 1 });
  const plain = Buffer.concat(new Array(48).fill(noise(2 ** 20)));
  for (const end of ends) end.end(plain);
  await turns(50);
  for (const chunks of await Promise.all(ends.map((end) => end.toArray())))
    expect(Buffer.concat(chunks)).toEqual(plain);
});

test('allowHalfOpen comes from the transport, unless the options give it', () => {
  for (const allowHalfOpen of [true, false]) {
    expect(wrapSocket(new net.Socket({ allowHalfOpen })).allowHalfOpen).toBe(allowHalfOpen);
    expect(wrapSocket(new net.Socket({ allowHalfOpen: !allowHalfOpen }), { allowHalfOpen }).allowHalfOpen).toBe(
      allowHalfOpen,
    );
  }
});

test.each([
  ['a Unix socket', unixAddress],
  ['TCP', () => undefined],
])('a server that only reads closes quietly once its client has gone, on %s', async (_, address) => {
  const [client, accepted] = await connected(address());
  const server = wrapSocket(accepted);
  const events = eventsOf(server);
  await closed(client.end(encodeSync('reading'), () => client.destroy()));
  await Promise.all([server.resume(), accepted].map(closed));
  expect(events).toEqual(['end', 'close']);
});

test('destroying the transport while the wrapper ends by itself is no error', async () => {
  const [client, accepted] = await connected();
  const server = wrapSocket(accepted);
  const events = eventsOf(server);
  client.end(encodeSync('reading'));
  server.resume().on('end', () => process.nextTick(() => accepted.destroy()));
  await closed(server);
  expect(events).toEqual(['end', 'close']);
});

test('by default, a side ends when its peer does', async () => {
  const [client, server] = await wrappedPair();
  server.resume().write('reply');
  expect(String(await buffer(client.end('request')))).toBe('reply');
  await Promise.all([client, server].map(closed));
});

test("Nagle's algorithm is turned off", () => {
  const transport = Object.assign(new Duplex({ read() {} }), { setNoDelay: vi.fn() });
  wrapSocket(transport);
  expect(transport.setNoDelay).toHaveBeenCalledWith(true);
});

test('a client that ends its side still gets a late, long reply, even if it reads it later still', async () => {
  const [client, server] = await wrappedPair(HALF_OPEN);
  const events = [client, server].map(eventsOf);
  client.end('request');
  expect(String(await buffer(server))).toBe('request');
  await turns();
  server.end(prose(150_000));
  await closed(server);
  await turns(20);
  expect(await buffer(client)).toEqual(prose(150_000));
  await closed(client);
  expect(events).toEqual(new Array(2).fill(['end', 'close']));
});

test.each([
  [
    'drops in mid-stream',
    (peer) => peer.end(encodeSync('good', { codec: 'lzss' }).subarray(0, -1)),
    'good',
    'ERR_LATCHPACK_TRUNCATED',
  ],
  ['resets', (peer) => peer.resetAndDestroy(), '', 'ECONNRESET'],
  ['leaves without a byte', (peer) => peer.destroy(), '', 'end'],
  ['speaks something else', (peer) => peer.write('GET / HTTP/1.1\r\n'), '', 'ERR_LATCHPACK_FORMAT'],
  ['asks for a large window', (peer) => peer.write(encodeSync('a', { codec: 'lzRange' })), '', 'ERR_BUFFER_TOO_LARGE'],
])('a peer that %s gives one event and one close', async (_, act, text, event) => {
  const [peer, socket] = await connected();
  const wrapped = wrapSocket(socket, { maxWindowSize: 65_536 });
  const events = eventsOf(wrapped);
  act(peer.on('error', () => {}));
  await turns(20);
  const received = collect(wrapped);
  await closed(wrapped);
  await turns();
  expect(String(Buffer.concat(received))).toEqual(text);
  expect(events).toEqual([event, 'close']);
  expect(socket.destroyed).toBe(true);
});

test("readyState, bytesRead, resetAndDestroy and 'close' are as on a plain socket", async () => {
  const [client, server] = await wrappedPair(HALF_OPEN);
  const closings = [client, server].map((end) => new Promise((done) => end.on('close', done)));
  const events = eventsOf(client);
  expect(client.readyState).toBe('open');
  await buffer(server, client.end(prose(5000)));
  expect(server).toMatchObject({ readyState: 'writeOnly', bytesRead: 5000 });
  expect(client.readyState).toBe('readOnly');
  expect(server.resetAndDestroy().readyState).toBe('closed');
  const [clientHadError, serverHadError] = await Promise.all(closings);
  expect({ clientHadError, serverHadError }).toEqual({ clientHadError: true, serverHadError: false });
  expect(events).toEqual(['ECONNRESET', 'close']);
});

test.each(['wrapper', 'transport'])(
  'destroying the %s destroys the other, and settles every callback',
  async (side) => {
    const transport = new Duplex({ read() {}, write() {} });
    const wrapper = wrapSocket(transport);
    const results = [];
    wrapper.write('in flight', (error) => results.push(error.code));
    await turns();
    wrapper.write('waiting', (error) => results.push(error.code));
    wrapper.end((error) => results.push(error.code));
    ({ wrapper, transport })[side].destroy();
    await Promise.all([closed(wrapper), closed(transport)]);
    await turns();
    expect(results).toEqual(new Array(3).fill('ERR_STREAM_DESTROYED'));
  },
);

test.each([true, false])(
  'after the peer has ended, destroying the transport still closes the wrapper (read: %s)',
  async (isRead) => {
    const transport = new Duplex({ read() {}, write() {} });
    const wrapper = wrapSocket(transport);
    const results = [];
    if (isRead) wrapper.resume();
    wrapper.end('in flight', (error) => results.push(error.code));
    for (const chunk of [encodeSync('a'), null]) transport.push(chunk);
    await turns();
    transport.destroy();
    await closed(wrapper);
    await turns();
    expect(results).toEqual(['ERR_STREAM_DESTROYED']);
  },
);

test('refuses at the call what cannot flush, and what is no Duplex', () => {
  expect(thrownBy(() => wrapSocket(new Duplex(), { format: 'raw' })).code).toBe('ERR_LATCHPACK_UNSUPPORTED');
  expect(thrownBy(() => wrapSocket({})).code).toBe('ERR_INVALID_ARG_TYPE');
});
