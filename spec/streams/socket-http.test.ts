// Real node:http over wrapSocket, beside a plain socket.
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { workspace } from '../support/command.js';
import { HOST, inFrontOf, lasting, SOCKET_KINDS } from '../support/loopback.js';
import { prose } from '../support/samples.js';
import { closed, collect } from '../support/streams.js';

const SOON_MS = 30;
const BODY = prose(300_000);
const echo = (request, response) => request.pipe(response);
const neverAnswer = () => {};

/** What a server says before it drops the connection. */
async function lastWords(client, request) {
  const received = collect(client.on('error', () => {}));
  client.write(request);
  await closed(client);
  return String(Buffer.concat(received));
}

describe.each(SOCKET_KINDS)('HTTP on %s', (kind, wrap) => {
  async function serve(handler, serverOptions = {}, agentOptions = {}) {
    const server = http.createServer(serverOptions, handler);
    const { port, accepted } = await inFrontOf(server, wrap);
    const connect = (options) => lasting(wrap(net.connect({ ...options, port, host: HOST })));
    const agent = Object.assign(new http.Agent({ keepAlive: true, ...agentOptions }), { createConnection: connect });
    onTestFinished(() => agent.destroy());
    const request = (options) => http.request({ agent, host: HOST, port, method: 'POST', ...options });
    const post = async (body, options) => buffer((await once(request(options).end(body), 'response'))[0]);
    return { server, accepted, connect, request, post, idle: () => Object.values(agent.freeSockets).flat() };
  }

  test('keeps one connection alive over several requests', async () => {
    const { post, accepted } = await serve(echo, {}, { maxSockets: 1 });
    for (const body of [BODY, Buffer.from('short')]) expect((await post(body)).equals(body)).toBe(true);
    expect((await Promise.all(['a', 'b'].map((body) => post(body)))).map(String)).toEqual(['a', 'b']);
    expect(accepted.length).toBe(1);
    expect(accepted[0].bytesRead < BODY.length / 2).toBe(kind === 'a wrapped socket');
  });

  test('gives no error for a whole response that is read after the server has dropped the idle connection', async () => {
    const { request, accepted } = await serve((_, response) => response.end(BODY.subarray(0, 100)));
    const errors = [];
    const sent = request().on('error', (error) => errors.push(error));
    const [response] = await once(sent.end(), 'response');
    accepted[0].destroy();
    await closed(sent.socket);
    expect(await buffer(response)).toEqual(BODY.subarray(0, 100));
    expect(errors).toEqual([]);
  });

  test('gives no clientError when a client drops an idle connection', async () => {
    const { server, post, accepted, idle } = await serve(echo);
    const onClientError = vi.fn();
    server.on('clientError', onClientError);
    await post('first');
    await vi.waitUntil(() => idle().length > 0);
    idle()[0].destroy();
    await closed(accepted[0]);
    expect(onClientError).not.toHaveBeenCalled();
  });

  test('gives an error for a response that is cut short', async () => {
    const { request, accepted } = await serve((_, response) => response.write('part'));
    const sent = request().on('error', () => {});
    const [response] = await once(sent.end(), 'response');
    accepted[0].destroy();
    await expect(buffer(response)).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  test('delivers all of a response that ends by closing', async () => {
    const { connect } = await serve((_, response) => response.end(BODY));
    const client = connect();
    client.write('GET / HTTP/1.0\r\n\r\n');
    expect((await buffer(client)).subarray(-BODY.length).equals(BODY)).toBe(true);
  });

  test('closes both ends after each request without keep-alive', async () => {
    const { server, post, accepted } = await serve(echo, {}, { keepAlive: false });
    const failures = [];
    server.on('clientError', (error) => failures.push(error));
    expect([String(await post('a')), String(await post('b')), accepted.length]).toEqual(['a', 'b', 2]);
    await Promise.all(accepted.map(closed));
    expect(failures).toEqual([]);
  });

  test("shows the client's address", async () => {
    const { post, accepted } = await serve(({ socket }, response) =>
      response.end(`${socket.remoteAddress} ${socket.remotePort}`),
    );
    expect(String(await post())).toBe(`${HOST} ${accepted[0].remotePort}`);
  });

  test('server.timeout closes a silent connection', async () => {
    const { server, post } = await serve(neverAnswer);
    server.timeout = SOON_MS;
    await expect(post()).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  test("a response's own timeout fires", async () => {
    const { post } = await serve((_, response) => response.setTimeout(SOON_MS, () => response.end('late')));
    expect(String(await post())).toBe('late');
  });

  test('keepAliveTimeout closes an idle connection, and the next request opens another', async () => {
    // The server announces no timeout then, so the client keeps the connection.
    const quietly = (_, response) => response.setHeader('Connection', 'keep-alive').end('ok');
    const { post, accepted, idle } = await serve(quietly, { keepAliveTimeout: SOON_MS, keepAliveTimeoutBuffer: 0 });
    await post();
    await closed(accepted[0]);
    await vi.waitFor(() => expect(idle().length).toBe(0));
    expect([String(await post()), accepted.length]).toEqual(['ok', 2]);
  });

  test('an idle connection that the server ends leaves the pool', async () => {
    const { server, post, idle } = await serve(echo);
    const [[socket]] = await Promise.all([once(server, 'connection'), post()]);
    await vi.waitFor(() => expect(idle().length).toBe(1));
    socket.end();
    await vi.waitFor(() => expect(idle().length).toBe(0));
    expect(String(await post('again'))).toBe('again');
  });

  test.each([
    ['headersTimeout', 'POST / HTTP/1.1\r\nHost: a\r\n'],
    ['requestTimeout', 'POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nabc'],
  ])('%s answers 408', async (name, start) => {
    const { connect } = await serve(neverAnswer, { [name]: SOON_MS, connectionsCheckingInterval: SOON_MS });
    expect(await lastWords(connect(), start)).toMatch(/^HTTP\/1.1 408/);
  });

  test('a malformed request gets its 400', async () => {
    const { connect } = await serve(echo);
    expect(await lastWords(connect(), 'nonsense\r\n\r\n')).toMatch(/^HTTP\/1.1 400/);
  });

  test.each([
    ['the timeout option', (request) => request({ timeout: SOON_MS })],
    ['request.setTimeout', (request) => request().setTimeout(SOON_MS)],
  ])("the client's timeout fires, by %s", async (_, start) => {
    const request = start((await serve(neverAnswer)).request).end();
    await once(request, 'timeout');
    expect(await once(request.destroy(new Error('too slow')), 'error')).toMatchObject([{ message: 'too slow' }]);
  });

  test("the Agent's timeout closes an idle connection", async () => {
    const { post, accepted, idle } = await serve(echo, { keepAliveTimeout: 0 }, { timeout: SOON_MS });
    await post();
    await closed(accepted[0]);
    await vi.waitFor(() => expect(idle().length).toBe(0));
  });
});

test('an idle connection in an Agent does not keep the process alive', () => {
  const space = workspace({
    'main.mjs': `
      import http from 'node:http';
      import net from 'node:net';
      import { wrapSocket } from 'latchpack';
      const server = http.createServer({ keepAliveTimeout: 0 }, (_, response) => response.end('ok'));
      const front = net.createServer((socket) => server.emit('connection', wrapSocket(socket.unref()))).unref();
      front.listen(0, '${HOST}', () => {
        const { port } = front.address();
        const agent = new http.Agent({ keepAlive: true });
        agent.createConnection = () => wrapSocket(net.connect(port, '${HOST}'));
        http.get({ agent, host: '${HOST}', port }, (response) => response.pipe(process.stdout));
      });`,
  });
  expect(String(space.ok(`"${process.execPath}" main.mjs`))).toBe('ok');
});
