// latchpack/strings on columns that have a string on each line: the files of a given folder that is called "strings".
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeSync } from '../../dist/index.node.js';
import { loadStrings, packStrings } from '../../dist/strings.js';
import { bestTimes, inChild, percent, printTable, sum } from './measure.js';

const QUERIES = 8;
const READS = 20_000;

function indicesWhere(strings, matches) {
  const found = [];
  for (let index = 0; index < strings.length; index++) if (matches(strings[index])) found.push(index);
  return found;
}

/** Each of ours and its peer, with how many rows or reads one run covers. */
function tasksOf(strings, packed) {
  const joined = Buffer.from(strings.join(''));
  const starts = new Uint32Array(strings.length + 1);
  for (const [index, text] of strings.entries()) starts[index + 1] = starts[index] + Buffer.byteLength(text);
  const fromBuffer = (index) => joined.toString('utf8', starts[index], starts[index + 1]);
  // Flat strings of their own, as a program's usually are, and not slices of one file.
  const array = strings.map((_, index) => fromBuffer(index));
  const order = Uint32Array.from({ length: READS }, (_, read) => (read * 7919) % strings.length);
  const texts = Array.from(order.subarray(1, QUERIES + 1), fromBuffer);
  const prefixes = texts.map((text) => text.slice(0, Math.ceil(text.length / 3)).toWellFormed());
  const stages = JSON.parse(JSON.stringify(packed.stages));
  const file = Buffer.from(strings.join('\n'));
  const reads = (indices) => [
    READS,
    () => indices.reduce((units, index) => units + packed.get(index).length, 0),
    () => indices.reduce((units, index) => units + fromBuffer(index).length, 0),
  ];
  return [
    reads(order),
    reads(order.map((_, read) => read % strings.length)),
    [
      QUERIES * strings.length,
      () => texts.map((text) => packed.indicesOf(text)),
      () => texts.map((text) => indicesWhere(array, (each) => each === text)),
    ],
    [
      QUERIES * strings.length,
      () => prefixes.map((prefix) => packed.indicesStartingWith(prefix)),
      () => prefixes.map((prefix) => indicesWhere(array, (each) => each.startsWith(prefix))),
    ],
    [strings.length, () => packStrings(array, { stages }), () => encodeSync(file, { codec: 'lzss' })],
  ];
}

async function measure(name, strings) {
  const bytes = packStrings(strings).toBytes();
  const packed = loadStrings(bytes);
  if (strings.some((text, index) => packed.get(index) !== text)) throw new Error(`${name} does not round-trip`);
  const plainBytes = sum(strings.map((text) => Buffer.byteLength(text)));
  // As in FSST's figures, the tables count and the rows' offsets do not. Those take a byte a row, or more.
  const factor = plainBytes / (bytes.length - strings.length);
  const wholeFactor = plainBytes / encodeSync(strings.join('\n')).length;
  const [trainingMs] = await bestTimes([() => packStrings(strings)], { rounds: 1 });
  const races = [];
  for (const [count, ...tasks] of tasksOf(strings, packed))
    races.push(
      (await bestTimes(tasks)).map((ms) => ((1e6 * ms) / count).toFixed(ms < count / 1e5 ? 1 : 0)).join(' / '),
    );
  return [
    name,
    packed.stages[0].symbolBits,
    factor.toFixed(2),
    wholeFactor.toFixed(2),
    trainingMs.toFixed(0),
    ...races,
  ];
}

export async function run({ folders }) {
  const path = folders.find(({ name }) => name === 'strings')?.path;
  if (!path) return;
  const rows = [];
  for (const name of readdirSync(path))
    rows.push(await measure(name, readFileSync(join(path, name), 'utf8').replace(/\n$/, '').split('\n')));
  printTable(
    'Packed strings; pairs are ns for each string, ours / the peer',
    [
      '',
      'bits',
      'factor',
      'whole file',
      'ms to train and pack',
      'get / Buffer',
      'in order',
      'equal / array',
      'prefix / array',
      'pack / lzss',
    ],
    rows,
  );
  const { arrayBytes, packedBytes } = JSON.parse(inChild('strings-memory.js'));
  const megabytes = [arrayBytes, packedBytes].map((bytes) => (bytes / 1e6).toFixed(1));
  printTable(
    'A million keys in memory',
    ['', 'array', 'packed', 'share'],
    [['MB', ...megabytes, percent(packedBytes, arrayBytes)]],
  );
}
