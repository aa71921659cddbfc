// Prints the peak memory of a fresh process that pipes 1 GiB through an encoder and a decoder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { createLzssDecoder, createLzssEncoder } from '../../../dist/index.js';

const [name, folder] = process.argv.slice(2);
const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
const sample = Buffer.concat(files.map((entry) => readFileSync(join(folder, entry.name))));
const TOTAL = 2 ** 30;

function* source() {
  for (let sent = 0; sent < TOTAL; ) {
    const at = sent % sample.length;
    const chunk = Buffer.from(sample.subarray(at, at + Math.min(65536, TOTAL - sent)));
    sent += chunk.length;
    yield chunk;
  }
}

let received = 0;
const pair = name === 'zlib' ? [createGzip({ level: 1 }), createGunzip()] : [createLzssEncoder(), createLzssDecoder()];
await pipeline(source, ...pair, async (chunks) => {
  for await (const chunk of chunks) received += chunk.length;
});
if (received !== TOTAL) throw new Error(`${received} bytes came out`);
console.log((process.resourceUsage().maxRSS / 1000).toFixed(0));
