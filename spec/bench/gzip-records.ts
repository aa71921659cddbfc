// gzip on what servers send and keep: JSON, logs and tables, file by file, and a log of one member for each record.
import zlib from 'node:zlib';
import { decodeSync, encodeSync } from '../../dist/index.node.js';
import { bestTimes, fileNamed, linesOf, percent, printTable, ROUNDS, speed, sum } from './measure.js';

const GZIP = { format: 'gzip' };
export const RECORD_FILES = [
  'twitter.json',
  'apache.log',
  'birdstrikes.csv',
  'geo.protodata',
  'amazon.ndjson',
  'hdfs.log',
];

/** Our speed, and how many times zlib's that is. */
async function race(plain, theirs, ours) {
  const [peerMs, ms] = await bestTimes([theirs, ours], { rounds: 6 * ROUNDS });
  return [speed(plain.length, ms), peerMs / ms];
}

function raceDecoders(plain, packed) {
  if (!plain.equals(decodeSync(packed, GZIP))) throw new Error('The decoder gives other bytes');
  return race(
    plain,
    () => zlib.gunzipSync(packed),
    () => decodeSync(packed, GZIP),
  );
}

async function rowOf(name, plain) {
  const [theirs, ours] = [zlib.gzipSync(plain), encodeSync(plain, GZIP)];
  if (!plain.equals(zlib.gunzipSync(ours))) throw new Error(`${name} does not round-trip`);
  const encoding = await race(
    plain,
    () => zlib.gzipSync(plain),
    () => encodeSync(plain, GZIP),
  );
  return [name, percent(ours.length, theirs.length), ...encoding, ...(await raceDecoders(plain, theirs))];
}

export async function run({ folders }) {
  const files = RECORD_FILES.map((name) => [name, fileNamed(folders, name)]).filter(([, plain]) => plain);
  if (files.length === 0) return;
  // The first pass lets V8 optimise the kernels.
  for (const file of files) await rowOf(...file);
  const rows = [];
  for (const file of files) rows.push(await rowOf(...file));
  const mean = (column) => sum(rows.map((row) => row[column])) / rows.length;
  rows.push(['mean', '', '', mean(3), '', mean(5)]);

  const [name, plain] = files.at(-1);
  const members = Buffer.concat(linesOf(plain).map((line) => zlib.gzipSync(line)));
  rows.push([
    `${name}, a member for each line`,
    '',
    '',
    '',
    ...(await raceDecoders(zlib.gunzipSync(members), members)),
  ]);
  printTable(
    'gzip 6 on JSON, logs and tables',
    ['', "of zlib's size", 'encode MB/s', '× zlib', 'decode MB/s', '× zlib'],
    rows.map((row) => row.map((cell) => cell.toFixed?.(2) ?? cell)),
  );
}
