// Compresses a file, restores it and compares the two: node examples/file.js [FILE]
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createLzssDecoder, createLzssEncoder } from 'latchpack';

const original = process.argv[2] ?? process.execPath;
const folder = await mkdtemp(join(tmpdir(), 'latchpack-'));

/** @returns {Promise<number>} the seconds that it took */
async function convert(from, stream, to) {
  const started = performance.now();
  await pipeline(createReadStream(from), stream, createWriteStream(to));
  return (performance.now() - started) / 1000;
}

try {
  const [packed, restored] = [join(folder, 'packed.lpk'), join(folder, 'restored')];
  const encoder = createLzssEncoder();
  const encoding = await convert(original, encoder, packed);
  const decoding = await convert(packed, createLzssDecoder(), restored);
  if (!(await readFile(original)).equals(await readFile(restored))) throw new Error('The restored file differs');

  const { bytesIn, bytesOut } = encoder.stats;
  const speed = (seconds) => `${(bytesIn / 1e6 / seconds).toFixed(0)} MB/s`;
  console.log(`${basename(original)}: ${bytesIn} -> ${bytesOut} bytes (${((100 * bytesOut) / bytesIn).toFixed(1)}%)`);
  console.log(`compressed at ${speed(encoding)}, restored at ${speed(decoding)}, and identical`);
} finally {
  await rm(folder, { recursive: true });
}
