// scaling.js CODEC MEBIBYTES FOLDER
// Prints the seconds and the peak resident MB of a fresh process that pipes so much through an encoder and a decoder.
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { createDecoder, createEncoder } from '../../../dist/index.node.js';
import { filesIn } from './folder.js';

const [codec, mebibytes, folder] = process.argv.slice(2);
const sample = Buffer.concat(filesIn(folder));
const total = Number(mebibytes) * 2 ** 20;

function* source() {
  for (let sent = 0; sent < total; ) {
    const at = sent % sample.length;
    const chunk = Buffer.from(sample.subarray(at, at + Math.min(65536, total - sent)));
    sent += chunk.length;
    yield chunk;
  }
}

let [received, peakBytes] = [0, 0];
const started = performance.now();
const options = codec === 'gzip' ? { format: codec } : { codec };
const pair = codec === 'zlib' ? [createGzip(), createGunzip()] : [createEncoder(options), createDecoder(options)];
await pipeline(source, ...pair, async (chunks) => {
  for await (const chunk of chunks) {
    received += chunk.length;
    // The system's own peak would count the parent's, which a new process inherits.
    peakBytes = Math.max(peakBytes, process.memoryUsage.rss());
  }
});
if (received !== total) throw new Error(`${received} bytes came out`);
console.log(((performance.now() - started) / 1000).toFixed(2), (peakBytes / 1e6).toFixed(0));
