import { readFileSync } from 'node:fs';
import { ours } from './contenders.js';
import { inChild, median, percent, printTable, ROUNDS, race, speed, sum, times } from './measure.js';
import { hasNodeZstd, nodeZstd, wasmZstd } from './zstd-peers.js';

const HEAD = ['', 'size', 'encode MB/s', 'decode MB/s', 'peer', "size ÷ peer's", 'encode × peer', 'decode × peer'];

export const lzHuffman = (level) => ours(`lzHuffman ${level}`, { codec: 'lzHuffman', level });

/** Each group is a peer and those that are measured against it. A group races alone, so a slow one evicts no quick one's data. */
export async function compareWithZstd(title, groups, inputs) {
  const total = sum(inputs.map((input) => input.length));
  const rows = [];
  for (const group of groups) {
    const results = await race(group, inputs);
    const [peer] = results;
    for (const { name, bytes, encodeMs, decodeMs } of results) {
      const ratios = [(bytes / peer.bytes).toFixed(3), times(peer.encodeMs, encodeMs), times(peer.decodeMs, decodeMs)];
      const comparison = name === peer.name ? ['', '', '', ''] : [peer.name, ...ratios];
      rows.push([name, percent(bytes, total), speed(total, encodeMs), speed(total, decodeMs), ...comparison]);
    }
  }
  printTable(title, HEAD, rows);
}

const SPELLS = [
  [1, 1],
  [2, 10],
  [11, 30],
  [31, 100],
];

/** A young process pays for compiling, and then for a page fault in each 4 KiB of output until memory is used again. */
function printFirstPasses({ name, path }) {
  const runs = Array.from({ length: ROUNDS }, () => JSON.parse(inChild('first-passes.js', path, SPELLS.at(-1)[1])));
  const rows = SPELLS.map(([first, last]) => {
    const passes = runs.flatMap((run) => run.slice(first - 1, last));
    const [peerMs, ms] = ['peer', 'own'].map((side) => median(passes.map((pass) => pass[side].ms)));
    const faults = ['peer', 'own'].map((side) => sum(passes.map((pass) => pass[side].faults)) / passes.length);
    return [`${first} to ${last}`, ms.toFixed(1), times(peerMs, ms), ...faults.map(Math.round)];
  });
  const head = ['passes', 'median ms', '× zstd 3', "zstd's page faults", 'ours'];
  printTable(`lzHuffman: decoding ${name} in a fresh process`, head, rows);
}

export async function run({ folders }) {
  if (!hasNodeZstd('the suite lz-huffman')) return;
  printFirstPasses(folders[0]);
  const wasm = await wasmZstd(3);
  const groupsFor = (inputs, levels) => [
    [nodeZstd(1), lzHuffman(1)],
    [nodeZstd(3), ...levels.map(lzHuffman), nodeZstd(3, Math.max(...inputs.map(({ length }) => length))), wasm],
  ];
  for (const { name, files } of folders) {
    await compareWithZstd(`lzHuffman: ${name}`, groupsFor(files, [2, 3, 4, 5, 6]), files);
  }
  const joined = [Buffer.concat(folders.flatMap(({ files }) => files))];
  await compareWithZstd('lzHuffman: all files joined', groupsFor(joined, [6]), joined);
  // Some builds keep Node in a shared library, beside a launcher of a few kilobytes.
  const library = process.report.getReport().sharedObjects.find((path) => path.includes('libnode'));
  const binary = [readFileSync(library ?? process.execPath).subarray(0, 64 * 2 ** 20)];
  await compareWithZstd("lzHuffman: the Node binary's first 64 MiB", [[nodeZstd(3), lzHuffman(6)]], binary);
}
