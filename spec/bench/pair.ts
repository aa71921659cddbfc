import { deflateRawSync } from 'node:zlib';
import { createMessageCodec, encodeSync, trainPairStages } from '../../dist/index.node.js';
import { compare, ours } from './contenders.js';
import { fileNamed, linesOf, percent, printTable, sum } from './measure.js';

const PAIRINGS = ['slide', 'fixed', 'boundary'];
const sizeOf = (inputs, encode) =>
  percent(sum(inputs.map((input) => encode(input).length)), sum(inputs.map((input) => input.length)));

function byStages({ name, files }) {
  const counts = [1, 2, 3, 4, 6, 8];
  const rows = PAIRINGS.map((pairing) => [
    pairing,
    ...counts.map((stages) => sizeOf(files, (file) => encodeSync(file, { codec: 'pair', stages, pairing }))),
  ]);
  printTable(`Pair sizes by stages, tables included: ${name}`, ['', ...counts.map(String)], rows);
}

async function givenStages(book) {
  const samples = [book.subarray(0, book.length / 3)];
  const given = (options) => ({ codec: 'pair', stages: trainPairStages(samples, options) });
  await compare(
    'Four given stages: book2',
    [ours('pair', given({})), ours('pair, no flags', given({ flags: false }))],
    [book],
  );
  const sizes = [16, 32, 64, 128, 256];
  for (const stages of [1, 4]) {
    const rows = PAIRINGS.map((pairing) => [
      pairing,
      ...sizes.map((entries) => sizeOf([book], (file) => encodeSync(file, given({ stages, pairing, entries })))),
    ]);
    printTable(`Pair sizes by entries, stages: ${stages}, book2`, ['', ...sizes.map(String)], rows);
  }
}

function singleLines(log) {
  const lines = linesOf(log);
  const [known, fresh] = [lines.slice(0, lines.length / 2), lines.slice(lines.length / 2)];
  const dictionary = Buffer.concat(known).subarray(-32_768);
  const packets = (options) => createMessageCodec({ ...options, independent: true, checksum: false }).encode;
  const rows = Object.entries({
    'pair, 4 stages with flags': packets({ codec: 'pair', stages: trainPairStages(known) }),
    'pair, 4 stages without': packets({ codec: 'pair', stages: trainPairStages(known, { flags: false }) }),
    'pair, 8 stages without': packets({ codec: 'pair', stages: trainPairStages(known, { flags: false, stages: 8 }) }),
    deflateRawSync: (line) => deflateRawSync(line),
    'deflateRawSync, 32 KiB dictionary': (line) => deflateRawSync(line, { dictionary }),
  }).map(([name, encode]) => [name, sizeOf(fresh, encode)]);
  printTable('Lines of hdfs.log one by one, trained on its first half', ['', 'size'], rows);
}

export async function run({ folders }) {
  for (const folder of folders) byStages(folder);
  const [book, log] = ['book2', 'hdfs.log'].map((name) => fileNamed(folders, name));
  if (book) await givenStages(book);
  if (log) singleLines(log);
}
