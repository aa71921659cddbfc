// A server for the suite `zlib`: `zlib-server.js express|ws FILE`. It sends its port, and answers each message with its figures.
import { readFileSync } from 'node:fs';
import compression from 'compression';
import express from 'express';
import { WebSocketServer } from 'ws';

const [kind, file] = process.argv.slice(2);
const text = readFileSync(file);
const app = express().use(compression());
app.get('/whole/:bytes', ({ params }, response) => response.type('json').end(text.subarray(0, Number(params.bytes))));
app.get('/open/:bytes', ({ params }, response) => {
  response.type('json').write(text.subarray(0, Number(params.bytes)));
  response.flush();
});
const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
if (kind === 'ws') {
  const sockets = new WebSocketServer({ server, perMessageDeflate: true });
  sockets.on('connection', (socket) => socket.on('message', (message) => socket.send(message)).on('error', () => {}));
}

process.on('disconnect', () => process.exit());
process.on('message', (wantsMemory) => {
  if (wantsMemory) globalThis.gc();
  const { user, system } = process.cpuUsage();
  const { active } = performance.eventLoopUtilization();
  process.send({ cpuMs: (user + system) / 1000, loopMs: active, rss: process.memoryUsage.rss() });
});
