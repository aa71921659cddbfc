import zlib from 'node:zlib';
import { createMessageCodec } from '../../dist/index.node.js';
import { gzip, ours } from './contenders.js';
import { bestTimes, fileNamed, linesOf, printTable, sum, times } from './measure.js';

export const MESSAGE_HEAD = ['', 'bytes each', 'encode µs', '× zlib', 'decode µs', '× zlib'];

/** The first contender is the peer. */
export async function messageRows(label, contenders, messages) {
  const packets = contenders.map(({ encode }) => messages.map((message) => encode(message)));
  const tasks = contenders.flatMap(({ name, encode, decode }, index) => {
    if (!packets[index].every((packet, at) => messages[at].equals(decode(packet))))
      throw new Error(`${name} does not round-trip`);
    return [() => messages.map((message) => encode(message)), () => packets[index].map((packet) => decode(packet))];
  });
  const ms = await bestTimes(tasks, { rounds: 20 });
  const each = (total) => (total / messages.length).toFixed(1);
  return contenders.map(({ name }, index) => [
    `${label}${name}`,
    each(sum(packets[index].map((packet) => packet.length))),
    ...[0, 1].flatMap((side) => [each(1000 * ms[2 * index + side]), times(ms[side], ms[2 * index + side])]),
  ]);
}

/** 500 pieces from all over the files. */
export function cutMessages(files, bytes) {
  const text = Buffer.concat(files);
  return Array.from({ length: 500 }, (_, index) =>
    text.subarray(Math.floor((index * text.length) / 600)).subarray(0, bytes),
  );
}

export async function run({ folders }) {
  const rows = [];
  for (const bytes of [200, 4096]) {
    const messages = cutMessages(folders[0].files, bytes);
    rows.push(...(await messageRows(`${bytes} bytes, `, [gzip(6), ours('lzss', { codec: 'lzss' })], messages)));
  }
  printTable(`Small one-shot calls: ${folders[0].name}`, MESSAGE_HEAD, rows);

  const log = fileNamed(folders, 'hdfs.log');
  if (!log) return;
  const dictionary = log.subarray(0, 8192);
  const peer = {
    name: 'deflateRawSync',
    encode: (line) => zlib.deflateRawSync(line, { dictionary }),
    decode: (packet) => zlib.inflateRawSync(packet, { dictionary }),
  };
  const codec = { name: 'createMessageCodec', ...createMessageCodec({ independent: true, dictionary }) };
  printTable(
    'Independent lines of hdfs.log, on an 8 KiB dictionary',
    MESSAGE_HEAD,
    await messageRows('', [peer, codec], linesOf(log).slice(100)),
  );
}
