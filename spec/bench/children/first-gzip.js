// Prints the milliseconds that importing a library and its first gzip call take.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const [library, direction] = process.argv.slice(2);
const FUNCTIONS = {
  'node:zlib': { encode: 'gzipSync', decode: 'gunzipSync' },
  latchpack: { encode: 'encodeSync', decode: 'decodeSync' },
  fflate: { encode: 'gzipSync', decode: 'gunzipSync' },
  pako: { encode: 'gzip', decode: 'ungzip' },
};
const text = readFileSync(new URL('../node_modules/pako/dist/pako.mjs', import.meta.url)).subarray(0, 100_000);
const input = direction === 'encode' ? text : gzipSync(text);

const started = performance.now();
const module = await import(library === 'latchpack' ? '../../../dist/index.node.js' : library);
module[FUNCTIONS[library][direction]](input, library === 'latchpack' ? { format: 'gzip' } : {});
console.log(performance.now() - started);
