// The columnar codec on tables, logs and samples, beside zstd. Each figure is a geometric mean over files.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeSync, encodeSync } from '../../dist/index.node.js';
import { printTable, race } from './measure.js';
import { hasNodeZstd, nodeZstd } from './zstd-peers.js';

const KINDS = {
  CSV: 'aapl.csv birdstrikes.csv diamonds.csv machine-temp.csv taxis.csv',
  Logs: 'access.log apache.log auth.log hdfs.log kafka-gc.log',
  JSON: 'amazon.ndjson chinook.json nginx.ndjson twitter.json',
  SQL: 'chinook.sql',
  Audio: 'guitar.wav voice.wav',
  Images: 'ct.raw earth.ppm rose.ppm',
  Floats: 'combq-f32be.bin geo halo.npy',
  'Records and signals': 'aapl.npy ecg-int16.dat kennedy.xls lidar.las vase.stl',
};

export const COLUMNAR = { name: 'columnar', encode: (data) => encodeSync(data), decode: (data) => decodeSync(data) };

/**
 * Prints a row for each kind of file, and one for all. `measure` gives a file's ratios. Folders that have none of
 * the known files are measured whole, so that any data can be tried.
 */
export async function printByKind(title, head, folders, measure) {
  const pathOf = (name) => folders.map(({ path }) => join(path, name)).find(existsSync);
  const known = Object.entries(KINDS)
    .map(([name, files]) => ({ name, files: files.split(' ').flatMap((file) => pathOf(file) ?? []) }))
    .filter(({ files }) => files.length > 0)
    .map(({ name, files }) => ({ name, files: files.map((path) => readFileSync(path)) }));
  const rowOf = (name, ratios) => [
    `${name} (${ratios.length})`,
    ...head.map((_, column) => {
      const mean = ratios.reduce((product, each) => product * each[column], 1) ** (1 / ratios.length);
      return Number.isNaN(mean) ? '' : mean.toFixed(2);
    }),
  ];
  const [rows, all] = [[], []];
  for (const { name, files } of known.length > 0 ? known : folders) {
    for (const file of files) all.push(await measure(file));
    rows.push(rowOf(name, all.slice(-files.length)));
  }
  printTable(title, ['', ...head], [...rows, rowOf('All', all)]);
}

export async function run({ folders }) {
  if (!hasNodeZstd('the suite columnar')) return;
  const head = ['size', 'encode', 'decode', 'encode, large chunkSize', 'decode, large chunkSize'];
  await printByKind('columnar: size ÷ and speed × zstd 3', head, folders, async (file) => {
    const [own, ...peers] = await race([COLUMNAR, nodeZstd(3), nodeZstd(3, file.length + 1024)], [file]);
    const speeds = peers.flatMap(({ encodeMs, decodeMs }) => [encodeMs / own.encodeMs, decodeMs / own.decodeMs]);
    return [own.bytes / peers[0].bytes, ...speeds];
  });
}
