// `first-passes.js FOLDER COUNT` decodes a folder's files over and over in a fresh process, with zstd 3 and lzHuffman
// by turns. It prints the milliseconds and the page faults of each pass.
import { zstdCompressSync, zstdDecompressSync } from 'node:zlib';
import { decodeSync, encodeSync } from '../../../dist/index.node.js';
import { filesIn } from './folder.js';

const [folder, count] = process.argv.slice(2);
const files = filesIn(folder);
const theirs = files.map((file) => zstdCompressSync(file));
const ours = files.map((file) => encodeSync(file, { codec: 'lzHuffman' }));

function pass(inputs, decode) {
  const [started, faultsBefore] = [performance.now(), process.resourceUsage().minorPageFault];
  for (const input of inputs) decode(input);
  return { ms: performance.now() - started, faults: process.resourceUsage().minorPageFault - faultsBefore };
}

const passes = Array.from({ length: count }, () => ({
  peer: pass(theirs, zstdDecompressSync),
  own: pass(ours, decodeSync),
}));
console.log(JSON.stringify(passes));
