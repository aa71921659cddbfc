// long-pipe.js CODEC THREADS FOLDER
// Prints the peak resident megabytes of a process that pipes 1 GiB through an encoder and a decoder.
import { pipeline } from 'node:stream/promises';
import { createDecoder, createEncoder } from '../../../dist/index.node.js';
import { filesIn } from './folder.js';

const [TOTAL_BYTES, CHUNK_BYTES] = [2 ** 30, 65536];
const [codec, threadsText, folder] = process.argv.slice(2);
const threads = threadsText === 'auto' ? threadsText : Number(threadsText);
const plain = Buffer.concat(filesIn(folder));

function* chunks() {
  for (let at = 0; at < TOTAL_BYTES; at += CHUNK_BYTES) {
    yield Buffer.from(plain.subarray(at % (plain.length - CHUNK_BYTES)).subarray(0, CHUNK_BYTES));
  }
}

// The system's own record of the peak would count the parent's memory at the fork.
let [bytes, peak] = [0, 0];
await pipeline(chunks, createEncoder({ codec, threads }), createDecoder({ threads }), async (restored) => {
  for await (const chunk of restored) {
    bytes += chunk.length;
    peak = Math.max(peak, process.memoryUsage.rss());
  }
});
if (bytes !== TOTAL_BYTES) throw new Error(`${bytes} bytes came out`);
console.log((peak / 1e6).toFixed(0));
