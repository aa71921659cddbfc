import { execFileSync, spawnSync } from 'node:child_process';
import { createReadStream, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { createAppendStream, openPackedFile } from '../../dist/file.node.js';
import { createDecoder, createMessageCodec, encode, encodeSync, trainDictionary } from '../../dist/index.node.js';
import { CODEC_NAMES } from '../../lib/core/codecs.js';
import { Inspector } from '../../lib/core/inspector.js';
import { events } from '../support/samples.js';
import { SPLITS, zstdDictionary } from '../support/zstd-dictionary.js';
import { bestTimes, fileNamed, inChild, linesOf, percent, printTable, sum } from './measure.js';

const MIB = 2 ** 20;
const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** These have longer frames, and need more input to fill a few. */
const LONGER_INPUTS = { columnar: 24 * MIB, pair: 24 * MIB, lzHuffman: 24 * MIB, lzRange: 48 * MIB };

/** The texts are longer than any default window, so repeating them gives no match. */
async function printFrameCosts(scratch, texts) {
  const rows = [];
  for (const codec of CODEC_NAMES) {
    const length = LONGER_INPUTS[codec] ?? 8 * MIB;
    const costs = [];
    let frames;
    for (const text of Object.values(texts)) {
      const [plain, path] = [Buffer.alloc(length, text), join(scratch, 'frames')];
      await finished(createAppendStream(path, { codec, flushInterval: Infinity }).end(plain));
      const [file, inspector] = [readFileSync(path), new Inspector()];
      rmSync(path);
      inspector.write(file);
      frames = inspector.frames;
      costs.push(`${(100 * (file.length / (await encode(plain, { codec })).length - 1)).toFixed(2)}%`);
    }
    rows.push([codec, length / frames / MIB, frames, ...costs]);
  }
  printTable(
    'What the default frameSize adds to the size of one frame',
    ['', 'MiB a frame', 'frames', ...Object.keys(texts)],
    rows,
  );
}

async function lastMebibyteOf(path) {
  const file = await openPackedFile(path);
  return buffer(file.createReadStream({ start: file.size - MIB })).finally(() => file.close());
}

async function printTails(scratch, name, plain) {
  const path = join(scratch, 'tail.lpk');
  const command = (flag) => () => execFileSync(process.execPath, [COMMAND, flag, path], { stdio: 'ignore' });
  const calls = [() => lastMebibyteOf(path), () => finished(createReadStream(path).pipe(createDecoder()).resume())];
  const rows = [];
  async function addRow(label, tasks) {
    const [tailMs, allMs] = await bestTimes(tasks, { rounds: 1, async: true });
    rows.push([label, tailMs.toFixed(0), allMs.toFixed(0), percent(tailMs, allMs)]);
  }
  for (const [label, options] of [
    ['columnar', {}],
    ['lzss', { codec: 'lzss' }],
    ['lzss in blocks of 4 KiB', { codec: 'lzss', blockSize: 4096, level: 1 }],
  ]) {
    rmSync(path, { force: true });
    await finished(createAppendStream(path, { ...options, flushInterval: Infinity }).end(plain));
    if (!(await lastMebibyteOf(path)).equals(plain.subarray(-MIB))) throw new Error('the range is wrong');
    await addRow(label, calls);
    if (label === 'columnar') await addRow('columnar, by the command', [command('--range=-1M'), command('-t')]);
  }
  printTable(`The last MiB of 200 MiB: ${name}`, ['', 'open and read, ms', 'decode all, ms', 'share'], rows);
}

function printDictionaries(folders) {
  if (spawnSync('zstd', ['--version']).error) return console.log('\nThe table of dictionaries needs zstd.');
  const rows = ['hdfs.log', 'amazon.ndjson', 'birdstrikes.csv'].flatMap((name) => {
    const text = fileNamed(folders, name);
    if (!text) return [];
    const [seen, unseen] = SPLITS['the first half'](linesOf(text));
    const mean = (pieces) => (sum(pieces.map(({ length }) => length)) / pieces.length).toFixed(1);
    const packetBytes = (dictionary) => mean(unseen.map(createMessageCodec({ independent: true, dictionary }).encode));
    return [2048, 8192].map((size) => [
      `${name}, ${size / 1024} KiB`,
      mean(unseen),
      ...[undefined, zstdDictionary(seen, size), trainDictionary(seen, { size })].map(packetBytes),
    ]);
  });
  const head = ['', 'plain', 'no dictionary', 'zstd --train', 'trainDictionary'];
  if (rows.length > 0) printTable('Bytes in an independent packet of one held-out line', head, rows);
}

function damaged(packed) {
  const copy = Buffer.from(packed);
  for (let at = MIB / 2; at < copy.length; at += MIB) copy[at] ^= 1;
  return copy;
}

async function printScaling(scratch, name, longest) {
  const sizes = [longest.subarray(0, longest.length / 10), longest];
  const packed = await Promise.all(sizes.map((plain) => encode(plain, { frameSize: MIB })));
  // Each of these frames claims a whole block, which holds the next thousand frames.
  const tornFrame = encodeSync(longest.subarray(0, 65536), { codec: 'lzss' }).subarray(0, 40);
  const rows = [
    ['salvage, with a flipped bit in each packed MiB', 'salvage', (size) => damaged(packed[size])],
    ['salvage of nothing but torn frames', 'salvage', (size) => Buffer.alloc(sizes[size].length / 20, tornFrame), 1],
    ['appending in writes of 200 bytes', 'append', (size) => sizes[size]],
    ['repairing a torn file', 'repair', (size) => packed[size].subarray(0, -1000)],
    ['a range: the last MiB', 'tail', (size) => packed[size]],
    ['a range: all of the file', 'whole', (size) => packed[size]],
    [
      'trainDictionary, with the samples in memory',
      'train',
      (size) => sizes[size].subarray(0, sizes[size].length / 10),
      2,
    ],
  ].map(([label, job, contentsOf, mebibytes = 20]) => {
    const [[shortMs, shortPeak], [longMs, longPeak]] = [0, 1].map((size) => {
      const path = join(scratch, `${job}${size}`);
      writeFileSync(path, contentsOf(size));
      const figures = inChild('file-job.js', job, path).split(' ');
      rmSync(path);
      return figures;
    });
    return [label, mebibytes, shortMs, longMs, (longMs / shortMs).toFixed(1), shortPeak, longPeak];
  });
  printTable(
    `Jobs on files, at one size and at ten times that: ${name}`,
    ['', 'MiB', 'ms', 'at ten times', 'ratio', 'peak resident MB', 'at ten times'],
    rows,
  );
}

export async function run({ folders }) {
  const { name, files } = folders.at(-1);
  const text = Buffer.concat(files);
  const plain = Buffer.alloc(200 * MIB, text);
  const scratch = mkdtempSync(join(tmpdir(), 'latchpack-'));
  try {
    await printFrameCosts(scratch, { [name]: text, 'a generated JSON log': events(30_000).join('') });
    await printTails(scratch, name, plain);
    printDictionaries(folders);
    await printScaling(scratch, name, plain);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
