// Compresses a file in three ways, restores it and compares the two: node examples/file.js [FILE]
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, readFile, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { createDecoder, createEncoder, createLzssDecoder, createLzssEncoder } from 'latchpack';

const WAYS = [
  ['createEncoder()', createEncoder, createDecoder],
  ['createLzssEncoder()', createLzssEncoder, createLzssDecoder],
  ['zlib.createGzip()', createGzip, createGunzip],
];

const original = process.argv[2] ?? process.execPath;
const plain = await readFile(original);
const folder = await mkdtemp(join(tmpdir(), 'latchpack-'));

/** @returns {Promise<string>} the speed, in plain bytes */
async function convert(from, stream, to) {
  const started = performance.now();
  await pipeline(createReadStream(from), stream, createWriteStream(to));
  return `${(plain.length / 1000 / (performance.now() - started)).toFixed(0).padStart(4)} MB/s`;
}

try {
  console.log(`${basename(original)}: ${plain.length} bytes`);
  const [packed, restored] = [join(folder, 'packed'), join(folder, 'restored')];
  for (const [name, encoder, decoder] of WAYS) {
    const encoding = await convert(original, encoder(), packed);
    const decoding = await convert(packed, decoder(), restored);
    if (!plain.equals(await readFile(restored))) throw new Error('The restored file differs');
    const percent = ((100 * (await stat(packed)).size) / (plain.length || 1)).toFixed(1).padStart(5);
    console.log(`${name.padEnd(20)}${percent}%, compressed at ${encoding}, restored at ${decoding}, and identical`);
  }
} finally {
  await rm(folder, { recursive: true });
}
