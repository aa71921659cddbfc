// Servers and sockets on loopback, which last for one test.
import { once } from 'node:events';
import net from 'node:net';
import { generate } from 'selfsigned';
import { onTestFinished } from 'vitest';
import { wrapSocket } from '../../lib/index.js';

export const HOST = '127.0.0.1';

/** The plain socket is the control: what a test expects of the wrapper, Node's own socket does too. */
export const SOCKET_KINDS = [
  ['a plain socket', (socket) => socket],
  ['a wrapped socket', wrapSocket],
];

export function lasting(socket) {
  onTestFinished(() => socket.destroy());
  return socket;
}

/** Gives the port, and the raw sockets as they are accepted. */
export async function listening(server) {
  const accepted = [];
  server.on('connection', (socket) => accepted.push(socket));
  onTestFinished(() => {
    server.close();
    for (const socket of accepted) socket.destroy();
  });
  await once(server.listen(0, HOST), 'listening');
  return { port: server.address().port, accepted };
}

/** Hands each connection, through `wrap`, to a server that does not listen itself. */
export function inFrontOf(server, wrap) {
  // An HTTP server starts to check its headersTimeout and requestTimeout at this event.
  server.emit('listening');
  onTestFinished(() => server.close(() => {}));
  return listening(net.createServer({ allowHalfOpen: true }, (socket) => server.emit('connection', wrap(socket))));
}

/** A new key, and a certificate for localhost that is its own authority. */
export async function credentials() {
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'localhost' }], {
    keyType: 'ec',
    algorithm: 'sha256',
  });
  return { key, cert, ca: cert, servername: 'localhost' };
}
