import zlib from 'node:zlib';
import * as fflate from 'fflate';
import * as pako from 'pako';
import { decodeSync } from '../../dist/index.node.js';
import { gzip, ours } from './contenders.js';
import { hardInputs } from './hard-inputs.js';
import { bestTimes, inChild, percent, printTable, speed, sum, times } from './measure.js';
import { cutMessages, MESSAGE_HEAD, messageRows } from './messages.js';

const GZIP = { format: 'gzip' };
const level = (number) => ours(`latchpack ${number}`, { ...GZIP, level: number });

/** Each encoder, after the level of zlib that it is compared with. */
const ENCODERS = [
  [1, gzip(1)],
  [1, level(1)],
  [6, gzip(6)],
  ...[2, 3, 4, 5, 6].map((number) => [6, level(number)]),
  [6, ours("latchpack, the circuit's parse", { ...GZIP, parse: 'circuit' })],
  [6, { name: 'fflate 6', encode: (data) => fflate.gzipSync(data) }],
  [6, { name: 'pako 6', encode: (data) => pako.gzip(data) }],
  [9, gzip(9)],
  ...[7, 8, 9].map((number) => [9, level(number)]),
];

const DECODERS = {
  gunzipSync: (packed) => zlib.gunzipSync(packed),
  'gunzipSync, one large chunk': (packed, size) => zlib.gunzipSync(packed, { chunkSize: size + 64 }),
  latchpack: (packed) => decodeSync(packed, GZIP),
  fflate: (packed) => fflate.gunzipSync(packed),
  pako: (packed) => pako.ungzip(packed),
};

/** Each encoder's size for each file, and its time in all. zlib reads every output. */
async function raceEncoders(encoders, files) {
  const results = encoders.map(() => ({ sizes: [], ms: 0 }));
  for (const file of files) {
    const ms = await bestTimes(
      encoders.map(
        ({ encode }) =>
          () =>
            encode(file),
      ),
    );
    for (const [index, { name, encode }] of encoders.entries()) {
      const packed = encode(file);
      if (!zlib.gunzipSync(packed).equals(file)) throw new Error(`${name} does not round-trip`);
      results[index].sizes.push(packed.length);
      results[index].ms += ms[index];
    }
  }
  return results;
}

async function encoding({ name: folder, files }) {
  const total = sum(files.map(({ length }) => length));
  const results = await raceEncoders(
    ENCODERS.map(([, encoder]) => encoder),
    files,
  );
  const rows = ENCODERS.map(([peerLevel, { name }], index) => {
    const { sizes, ms } = results[index];
    const peer = results[ENCODERS.findIndex(([each]) => each === peerLevel)];
    const worst = Math.max(...sizes.map((size, file) => size / peer.sizes[file]));
    const shares = [percent(sum(sizes), sum(peer.sizes)), percent(worst, 1)];
    return [name, percent(sum(sizes), total), speed(total, ms), `gzip ${peerLevel}`, ...shares, times(peer.ms, ms)];
  });
  printTable(
    `Writing gzip: ${folder}`,
    ['', 'size', 'MB/s', 'peer', "of the peer's size", 'worst file', '× peer'],
    rows,
  );
}

async function decoding({ name: folder, files }) {
  const total = sum(files.map(({ length }) => length));
  const ms = Object.fromEntries(Object.keys(DECODERS).map((name) => [name, 0]));
  for (const file of files) {
    const packed = zlib.gzipSync(file);
    const tasks = Object.values(DECODERS).map((decode) => () => decode(packed, file.length));
    if (!tasks.every((task) => file.equals(task()))) throw new Error('A decoder gives other bytes');
    const best = await bestTimes(tasks);
    for (const [index, name] of Object.keys(DECODERS).entries()) ms[name] += best[index];
  }
  const rows = Object.entries(ms).map(([name, own]) => [
    name,
    speed(total, own),
    times(ms.gunzipSync, own),
    times(ms.fflate, own),
  ]);
  printTable(`Reading zlib's gzip 6: ${folder}`, ['', 'MB/s', '× gunzipSync', '× fflate'], rows);
}

async function smallCalls({ name, files }) {
  const contenders = [
    gzip(6),
    level(6),
    { name: 'fflate 6', encode: (data) => fflate.gzipSync(data), decode: DECODERS.fflate },
    { name: 'pako 6', encode: (data) => pako.gzip(data), decode: DECODERS.pako },
  ];
  printTable(`gzip calls on 1 KB: ${name}`, MESSAGE_HEAD, await messageRows('', contenders, cutMessages(files, 1000)));
}

async function hardCases() {
  const rows = [];
  for (const [name, input] of Object.entries(hardInputs())) {
    const [peer, own] = await raceEncoders([gzip(6), level(6)], [input]);
    rows.push([name, peer.sizes[0], own.sizes[0], speed(input.length, own.ms), times(peer.ms, own.ms)]);
  }
  printTable('Writing gzip at level 6: hard inputs', ['', "zlib's bytes", 'our bytes', 'MB/s', '× gzip 6'], rows);
}

function firstCalls() {
  const libraries = ['node:zlib', 'latchpack', 'fflate', 'pako'];
  const measure = (library) =>
    ['encode', 'decode'].map((direction) => Number(inChild('first-gzip.js', library, direction)));
  const rounds = Array.from({ length: 7 }, () => libraries.map(measure));
  const least = (library, side) => Math.min(...rounds.map((round) => round[library][side])).toFixed(1);
  const rows = libraries.map((name, library) => [name, least(library, 0), least(library, 1)]);
  printTable('The import and a first gzip call on 100 KB, least ms in 7 processes', ['', 'encode', 'decode'], rows);
}

export async function run({ folders }) {
  for (const folder of folders) await encoding(folder);
  for (const folder of folders) await decoding(folder);
  await smallCalls(folders[0]);
  await hardCases();
  firstCalls();
}
