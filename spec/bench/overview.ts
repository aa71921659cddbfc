// The README's table and chart: the usual choices beside the gzip and the zstd of node:zlib.
import { gzip, ours } from './contenders.js';
import { lzHuffman } from './lz-huffman.js';
import { percent, printTable, race, speed, sum, times } from './measure.js';
import { hasNodeZstd, nodeZstd } from './zstd-peers.js';

const HEAD = ['', 'size', 'encode MB/s', '× zstd 3', 'decode MB/s', '× zstd 3'];

const ourGzip = (level) => ours(`latchpack's gzip ${level}`, { format: 'gzip', level });
const lzss = (level) => ours(`lzss ${level}`, { level });
const lzRange = (level) => ours(`lzRange ${level}`, { codec: 'lzRange', level });

export async function run({ folders: [{ name: corpus, files }] }) {
  if (!hasNodeZstd('the suite overview')) return;
  const contenders = [
    ...[1, 6, 7, 9].map(lzHuffman),
    ...[1, 6, 9].map(ourGzip),
    ...[1, 6, 9].map(lzss),
    ...[1, 6, 9].map(lzRange),
    ...[1, 6, 9].map(gzip),
    ...[1, 3, 9, 19].map((level) => nodeZstd(level)),
  ];
  const total = sum(files.map((file) => file.length));
  const results = await race(contenders, files);
  const peer = results.find((result) => result.name === 'zstd 3');
  const rows = results.map(({ name, bytes, encodeMs, decodeMs }) => [
    name,
    percent(bytes, total),
    speed(total, encodeMs),
    times(peer.encodeMs, encodeMs),
    speed(total, decodeMs),
    times(peer.decodeMs, decodeMs),
  ]);
  printTable(`Overview: ${corpus}`, HEAD, rows);
}
