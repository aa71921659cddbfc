// Packets that each stand alone on a shared dictionary, for a transport that may lose some.
import { createMessageCodec } from 'latchpack';

const status = (id) =>
  JSON.stringify({ device: `pump-${id}`, state: 'running', pressureKilopascals: 410 + id, alarms: [] });
const options = { independent: true, dictionary: status(1) + status(22) };
const [sender, receiver] = [createMessageCodec(options), createMessageCodec(options)];

const packets = [7, 8, 9].map((id) => sender.encode(status(id)));
for (const packet of [packets[2], packets[0]]) console.log(`${packet.length} bytes: ${receiver.decode(packet)}`);
