// The README's table and chart: the usual choices beside the gzip and the zstd of node:zlib.
import { gzip, ours } from './contenders.js';
import { RECORD_FILES } from './gzip-records.js';
import { fileNamed, percent, printTable, race, speed, sum, times } from './measure.js';
import { hasNodeZstd, nodeZstd } from './zstd-peers.js';

const HEAD = ['', 'size', 'encode MB/s', '× zstd 3', 'decode MB/s', '× zstd 3'];

const ourGzip = (level) => ours(`latchpack's gzip ${level}`, { format: 'gzip', level });
const atLevels = (codec, ...levels) => levels.map((level) => ours(`${codec} ${level}`, { codec, level }));

async function printOverview(corpus, files) {
  const contenders = [
    ...atLevels('columnar', 1, 6, 9),
    ...atLevels('lzHuffman', 1, 6),
    ...[1, 6].map(ourGzip),
    ...atLevels('lzss', 1, 6),
    ...atLevels('lzRange', 9),
    ...[1, 6].map(gzip),
    ...[1, 3, 19].map((level) => nodeZstd(level)),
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

export async function run({ folders }) {
  if (!hasNodeZstd('the suite overview')) return;
  const records = RECORD_FILES.flatMap((name) => fileNamed(folders, name) ?? []);
  if (records.length > 0) await printOverview('records', records);
  await printOverview(folders[0].name, folders[0].files);
}
