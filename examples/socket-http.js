// HTTP with keep-alive over compressed sockets. Headers and bodies share one history for each connection.
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { wrapSocket } from 'latchpack';

const server = http.createServer((request, response) =>
  response.end(JSON.stringify({ path: request.url, celsius: 61 })),
);
// The HTTP server gets its connections from another. This event starts its headersTimeout and requestTimeout.
server.emit('listening');
const front = net.createServer((socket) => server.emit('connection', wrapSocket(socket, { maxWindowSize: 65536 })));
await once(front.listen(0, '127.0.0.1'), 'listening');

let connection;
const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
agent.createConnection = (options) => {
  connection = wrapSocket(net.connect(options));
  return connection;
};

for (let sensor = 0; sensor < 100; sensor++) {
  const [response] = await once(
    http.get(`http://127.0.0.1:${front.address().port}/sensors/${sensor}`, { agent }),
    'response',
  );
  await text(response);
}
console.log(`100 responses of ${connection.receivedStats.bytesOut} bytes came as ${connection.receivedStats.bytesIn}`);

await once(connection.end(), 'close');
front.close();
server.close();
