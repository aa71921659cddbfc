// long-write.js CODEC FOLDER
// Prints the longest wait of a timer, in ms, while one 64 MiB write passes through an encoder and a decoder.
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { createDecoder, createEncoder } from '../../../dist/index.node.js';
import { filesIn } from './folder.js';

const [codec, folder] = process.argv.slice(2);
const plain = Buffer.alloc(64 * 2 ** 20, Buffer.concat(filesIn(folder)));
const streams = codec === 'zlib' ? [createGzip(), createGunzip()] : [createEncoder({ codec }), createDecoder()];

let [last, longest] = [performance.now(), 0];
const timer = setInterval(() => {
  longest = Math.max(longest, performance.now() - last);
  last = performance.now();
}, 1);
await pipeline([plain], ...streams, async (chunks) => {
  for await (const _ of chunks);
});
clearInterval(timer);
console.log(Math.max(longest, performance.now() - last).toFixed(1));
