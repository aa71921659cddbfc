// lzHuffman away from its best case: short data, hard inputs, streams, and many streams at once.
import { createDecoder, createEncoder, createMessageCodec, decodeSync, encodeSync } from '../../dist/index.node.js';
import { pump } from './children/pump.js';
import { hardInputs } from './hard-inputs.js';
import { lzHuffman } from './lz-huffman.js';
import { bestTimes, fileNamed, inChild, linesOf, percent, printTable, race, speed, sum, times } from './measure.js';
import { hasNodeZstd, nodeZstd } from './zstd-peers.js';

const ONE_THREAD = { codec: 'lzHuffman', threads: 0 };
const LINE_FILES = ['apache.log', 'hdfs.log', 'amazon.ndjson', 'birdstrikes.csv', 'twitter.json', 'anthracis.fasta'];

function flushedLines(folders) {
  const rows = LINE_FILES.filter((name) => fileNamed(folders, name)).map((name) => {
    const lines = linesOf(fileNamed(folders, name)).slice(0, 2000);
    const meanOf = (encode) => (sum(lines.map((line) => encode(line).length)) / lines.length).toFixed(1);
    const packets = ['lzss', 'lzHuffman'].map((codec) => meanOf(createMessageCodec({ codec }).encode));
    return [name, meanOf((line) => line), ...packets];
  });
  printTable('lzHuffman: mean bytes in a packet of one line', ['', 'plain', 'lzss', 'lzHuffman'], rows);
}

async function shortInputs(folders) {
  const contenders = [nodeZstd(3), lzHuffman(6)];
  const rows = [];
  for (const { name, files } of folders) {
    for (const bytes of [256, 4096]) {
      const text = Buffer.concat(files);
      const pieces = Array.from({ length: 300 }, (_, at) => text.subarray((at * text.length) / 301).subarray(0, bytes));
      const packed = contenders.map(({ encode }) => pieces.map((piece) => encode(piece)));
      const [peerBytes, ourBytes] = packed.map((frames) => sum(frames.map((frame) => frame.length)));
      const ms = await bestTimes(
        contenders.flatMap(({ encode, decode }, at) => [
          () => pieces.map((piece) => encode(piece)),
          () => packed[at].map((frame) => decode(frame)),
        ]),
      );
      rows.push([
        `${name}, ${bytes} bytes`,
        (ourBytes / peerBytes).toFixed(3),
        times(ms[0], ms[2]),
        times(ms[1], ms[3]),
      ]);
    }
  }
  printTable('lzHuffman: short one-shot calls', ['', "size ÷ zstd 3's", 'encode × zstd 3', 'decode × zstd 3'], rows);
}

async function cliffs() {
  const rows = [];
  let text;
  for (const [name, input] of Object.entries(hardInputs())) {
    const [result] = await race([lzHuffman(6)], [input]);
    text ??= result;
    const sides = ['encodeMs', 'decodeMs'].flatMap((ms) => [
      speed(input.length, result[ms]),
      times(text[ms], result[ms]),
    ]);
    rows.push([name, percent(result.bytes, input.length), ...sides]);
  }
  printTable('lzHuffman: hard inputs', ['', 'size', 'encode MB/s', '× on text', 'decode MB/s', '× on text'], rows);
}

async function streams(folders) {
  const rows = [];
  for (const { name, files } of folders) {
    const plain = Buffer.concat(files);
    const packed = encodeSync(plain, { codec: 'lzHuffman' });
    const ms = await bestTimes(
      [
        () => pump(plain, createEncoder(ONE_THREAD)),
        async () => encodeSync(plain, { codec: 'lzHuffman' }),
        () => pump(packed, createDecoder(ONE_THREAD)),
        async () => decodeSync(packed),
      ],
      { async: true, rounds: 15 },
    );
    rows.push([`${name}, joined`, percent(ms[1], ms[0]), percent(ms[3], ms[2])]);
  }
  printTable("lzHuffman: a stream's share of the one-shot speed, on one thread", ['', 'encode', 'decode'], rows);
  const [alone, shared] = ['0', 'auto'].map((threads) =>
    inChild('long-pipe.js', 'lzHuffman', threads, folders[0].path),
  );
  console.log(`\n1 GiB piped through both directions peaks at ${alone} MB resident, or with threads at ${shared} MB.`);
}

async function takingTurns({ files }) {
  const text = Buffer.concat(files);
  const dictionary = text.subarray(0, 2 ** 19);
  const rows = [];
  for (const bytes of [200, 4096, 65536]) {
    const row = [`${bytes} bytes`];
    for (const count of [1, 8, 64]) {
      const peers = Array.from({ length: count }, () => createMessageCodec({ codec: 'lzHuffman', dictionary }));
      let sent = 0;
      const talk = () => {
        for (let turn = 0; turn < 64; turn++, sent += bytes) {
          const { encode, decode } = peers[turn % count];
          decode(encode(text.subarray(sent % (text.length - bytes)).subarray(0, bytes)));
        }
      };
      const [ms] = await bestTimes([talk]);
      row.push(((1000 * ms) / 64).toFixed(0));
    }
    rows.push(row);
  }
  printTable('lzHuffman: µs for a message both ways, as peers take turns', ['', '1 peer', '8 peers', '64 peers'], rows);
}

export async function run({ folders }) {
  flushedLines(folders);
  if (hasNodeZstd('the table of short calls')) await shortInputs(folders);
  await cliffs();
  await streams(folders);
  await takingTurns(folders[0]);
}
