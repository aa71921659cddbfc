// A compressed echo server and its client.
import { once } from 'node:events';
import net from 'node:net';
import { wrapSocket } from 'latchpack';

const server = net.createServer((socket) => {
  const peer = wrapSocket(socket);
  peer.on('error', (error) => console.error(`A client failed: ${error.message}`));
  peer.pipe(peer);
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const client = wrapSocket(net.connect(server.address().port, '127.0.0.1'));
for (let reading = 0; reading < 100; reading++) {
  client.write(`${JSON.stringify({ sensor: 'boiler room, north wall', reading, celsius: 60 + (reading % 7) })}\n`);
  await once(client, 'data');
}
await once(client.end(), 'close');
server.close();
console.log(
  `sent ${client.stats.bytesIn} bytes as ${client.stats.bytesOut}, and got ${client.receivedStats.bytesOut} back`,
);
