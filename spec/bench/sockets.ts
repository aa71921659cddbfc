import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openPair } from './children/stream-pairs.js';
import { bestTimes, fileNamed, inChild, linesOf, printTable } from './measure.js';

const LIBRARIES = ['zlib', 'latchpack'];
const TRIPS = 500;

const row = (name, [theirs, own]) => [
  name,
  Number(theirs).toFixed(1),
  Number(own).toFixed(1),
  (own / theirs).toFixed(2),
];

async function bytesPerLine(library, lines) {
  const pair = openPair(library);
  for (const line of lines) await pair.send(line);
  return pair.wireBytes / lines.length;
}

async function roundTrips(text) {
  const tasks = LIBRARIES.map(openPair).map((pair) => async () => {
    for (let trip = 0; trip < TRIPS; trip++) await pair.send(text.subarray(200 * trip, 200 * trip + 200));
  });
  return (await bestTimes(tasks, { async: true })).map((ms) => (1000 * ms) / TRIPS);
}

export async function run({ folders }) {
  const { path, files } = folders[0];
  const file = join(path, readdirSync(path)[0]);
  const memory = (pairs, bytes) => LIBRARIES.map((library) => inChild('pair-memory.js', library, pairs, bytes, file));
  const rows = [
    row('resident KiB a pair after 200 bytes, 1,000 pairs', memory(1000, 200)),
    row('the same after 100 KB each', memory(1000, 100_000)),
    row('the same after 200 bytes, 10,000 pairs', memory(10_000, 200)),
    row('µs for a flushed 200-byte message', await roundTrips(Buffer.alloc(200 * TRIPS, Buffer.concat(files)))),
  ];
  for (const name of ['hdfs.log', 'amazon.ndjson']) {
    const text = fileNamed(folders, name);
    if (text)
      rows.push(
        row(
          `bytes a flushed line of ${name}`,
          await Promise.all(LIBRARIES.map((library) => bytesPerLine(library, linesOf(text)))),
        ),
      );
  }
  printTable('An encoder piped into a decoder, flushed after each message', ['', ...LIBRARIES, 'ratio'], rows);

  const churn = ['ended', 'destroyed', 'dropped'].map((fate) => [
    fate,
    ...inChild('pair-memory.js', 'latchpack', 1000, 10_000, file, fate).split(' '),
  ]);
  printTable('Resident MB over rounds of 1,000 pairs', ['', 'round 5', 'round 25'], churn);
}
