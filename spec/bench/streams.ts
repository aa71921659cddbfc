import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { createLzssDecoder, createLzssEncoder, decodeSync, encodeSync } from '../../dist/index.node.js';
import { CHUNK_BYTES, chunksOf, pump } from './children/pump.js';
import { bestTimes, percent, printTable, speed } from './measure.js';

const LZSS = { codec: 'lzss' };

async function compareWithOneShot({ name, files }) {
  const data = Buffer.concat(files);
  const [packed, gzipped] = [encodeSync(data, LZSS), zlib.gzipSync(data)];
  const restored = await pipeline(chunksOf(data), createLzssEncoder(), createLzssDecoder(), buffer);
  if (!restored.equals(data)) throw new Error('The streams do not round-trip');
  const ms = await bestTimes(
    [
      () => pump(data, createLzssEncoder()),
      async () => encodeSync(data, LZSS),
      () => pump(data, zlib.createGzip({ chunkSize: CHUNK_BYTES })),
      () => pump(packed, createLzssDecoder()),
      async () => decodeSync(packed),
      () => pump(gzipped, zlib.createGunzip({ chunkSize: CHUNK_BYTES })),
    ],
    { async: true, rounds: 30 },
  );
  const row = (label, [stream, oneShot, peer]) => [
    label,
    speed(data.length, stream),
    percent(oneShot, stream),
    (peer / stream).toFixed(2),
  ];
  const head = ['', 'MB/s', 'of one-shot', '× zlib stream'];
  printTable(`Streams: ${name}, joined`, head, [row('encoder', ms.slice(0, 3)), row('decoder', ms.slice(3))]);
}

export async function run({ folders }) {
  for (const folder of folders) await compareWithOneShot(folder);
}
