// HTTP/2, TLS and WebSockets over wrapSocket, beside a plain socket.
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { credentials, HOST, inFrontOf, lasting, listening, SOCKET_KINDS } from '../support/loopback.js';
import { prose } from '../support/samples.js';

const BODY = prose(300_000);
const SECURITY = await credentials();

describe.each(SOCKET_KINDS)('on %s', (_, wrap) => {
  const connect = (port) => lasting(wrap(net.connect(port, HOST)));

  test('HTTP/2 runs streams side by side, times out and closes', async () => {
    const server = http2.createServer((request, response) => request.pipe(response));
    const { port } = await inFrontOf(server, wrap);
    const session = lasting(http2.connect(`http://${HOST}:${port}`, { createConnection: () => connect(port) }));
    const post = async (body) => (await buffer(session.request({ ':method': 'POST' }).end(body))).equals(body);
    for (const isEchoed of await Promise.all([BODY, BODY.subarray(9), Buffer.from('a')].map(post)))
      expect(isEchoed).toBe(true);
    session.setTimeout(30);
    await once(session, 'timeout');
    session.close();
    await once(session, 'close');
  });

  test("HTTPS shows each side's certificate, and the handshake's results", async () => {
    const security = { ...SECURITY, ALPNProtocols: ['http/1.1'] };
    const detailsOf = (socket) => [
      ...[socket.encrypted, socket.authorized, socket.alpnProtocol, socket.servername],
      ...[socket.getPeerCertificate().subject.CN, socket.getProtocol()],
    ];
    const server = http.createServer(({ socket }, response) => response.end(JSON.stringify(detailsOf(socket))));
    const { port } = await listening(
      tls.createServer({ ...security, requestCert: true }, (socket) => server.emit('connection', wrap(socket))),
    );
    const client = lasting(wrap(tls.connect({ ...security, port, host: HOST })));
    await once(client, 'secureConnect');
    const expected = [true, true, 'http/1.1', 'localhost', 'localhost', 'TLSv1.3'];
    expect(detailsOf(client)).toEqual(expected);
    const [response] = await once(http.get({ createConnection: () => client }), 'response');
    expect(JSON.parse(await text(response))).toEqual(expected);
  });

  test('a certificate that is not trusted is an error', async () => {
    const { port } = await listening(tls.createServer(SECURITY));
    const client = wrap(tls.connect({ port, host: HOST, servername: 'localhost' }));
    expect(await once(client, 'error')).toMatchObject([{ code: 'DEPTH_ZERO_SELF_SIGNED_CERT' }]);
  });

  test('TLS runs on top', async () => {
    const server = tls.createServer(SECURITY, (socket) => socket.pipe(socket));
    const { port } = await inFrontOf(server, wrap);
    const client = lasting(tls.connect({ ...SECURITY, socket: connect(port) }));
    await once(client, 'secureConnect');
    expect((await buffer(client.end(BODY))).equals(BODY)).toBe(true);
  });

  test('ws sends messages and pings, and closes cleanly', async () => {
    const server = http.createServer();
    new WebSocketServer({ server }).on('connection', (peer) => peer.on('message', (message) => peer.send(message)));
    const { port } = await inFrontOf(server, wrap);
    const client = new WebSocket(`ws://${HOST}:${port}`, { createConnection: () => connect(port) });
    await once(client, 'open');
    for (const message of [Buffer.from('short'), BODY]) {
      client.send(message);
      expect((await once(client, 'message'))[0].equals(message)).toBe(true);
    }
    client.ping('there?');
    expect(String(await once(client, 'pong'))).toBe('there?');
    client.close(1000, 'done');
    expect((await once(client, 'close')).map(String)).toEqual(['1000', 'done']);
  });
});
