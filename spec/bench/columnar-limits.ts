// What the columnar codec costs on data that it cannot split, and on data that is made to be slow.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { encodeSync } from '../../dist/index.node.js';
import { letters, noise, randomSource } from '../support/samples.js';
import { ODD_NUMBERS, STRUCTURES } from '../support/structures.js';
import { COLUMNAR } from './columnar.js';
import { lzHuffman } from './lz-huffman.js';
import { bestTimes, fileNamed, inChild, printTable, race, times } from './measure.js';

const MIB = 2 ** 20;

async function printUnsplit(folders) {
  const named = (...names) => names.flatMap((name) => fileNamed(folders, name) ?? []);
  const node = readFileSync(process.execPath);
  const kinds = {
    Prose: named('book1', 'book2', 'lcet10.txt', 'plrabn12.txt', 'mars-en.html', 'mars-ja.txt'),
    Programs: [...named('obj2'), readFileSync('/bin/bash'), node.subarray(node.length >> 2).subarray(0, 8 * MIB)],
    'Compressed data': [...named('fireworks.jpeg'), gzipSync(node.subarray(0, 8 * MIB), { level: 1 })],
  };
  const rows = [];
  for (const [name, files] of Object.entries(kinds)) {
    if (files.length === 0) continue;
    const [own, peer] = await race([COLUMNAR, lzHuffman(6)], files);
    const size = (own.bytes / peer.bytes).toFixed(3);
    rows.push([name, size, times(peer.encodeMs, own.encodeMs), times(peer.decodeMs, own.decodeMs)]);
  }
  printTable('columnar: size ÷ and speed × lzHuffman', ['', 'size', 'encode', 'decode'], rows);
}

/** A mebibyte of lines that have `fields` of whatever `fieldOf` gives. */
function linesOf(fields, delimiter, fieldOf) {
  const lines = [];
  for (let bytes = 0; bytes < MIB; bytes += lines.at(-1).length)
    lines.push(`${Array.from({ length: fields }, fieldOf).join(delimiter)}\n`);
  return Buffer.from(lines.join('')).subarray(0, MIB);
}

async function printHardInputs(folders) {
  const random = randomSource(1);
  const inputs = {
    'single digits': linesOf(40, ',', () => random(10)),
    'mostly empty fields': linesOf(60, ',', () => (random(4) ? '' : 1)),
    'odd numbers': linesOf(20, ',', () => (random(3) ? random(10) : ODD_NUMBERS[random(8)])),
    'many numbers in a field': linesOf(4, ',', () => Array.from({ length: 10 }, () => random(12)).join('-')),
    'thousands of names': linesOf(20, ',', () => `"${letters(3, 14, random(1e6))}":${random(10)}`),
    'words in no order': linesOf(20, ' ', () => `${letters(1 + random(2), 3, random(1e6))} ${random(10)}`),
    'records of 251 bytes': noise(MIB).map((byte, at) => (at % 251) ** 2 + (byte & 3)),
  };
  const log = fileNamed(folders, 'hdfs.log') ?? STRUCTURES.log(MIB);
  const all = [log, ...Object.values(inputs)];
  const [logMs, ...ms] = await bestTimes(all.map((input) => () => encodeSync(input)));
  const rows = Object.keys(inputs).map((name, index) => [name, times(ms[index] / MIB, logMs / log.length)]);
  printTable("columnar: the encoder's time for a byte ÷ that on a log", ['', 'time'], rows);
}

export async function run({ folders }) {
  await printUnsplit(folders);
  await printHardInputs(folders);
  const peak = inChild(
    'long-pipe.js',
    'columnar',
    'auto',
    (folders.find(({ name }) => name === 'modern') ?? folders[0]).path,
  );
  console.log(`\n1 GiB piped through both directions, with default threads, peaks at ${peak} MB resident.`);
}
