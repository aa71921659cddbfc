import { compareWithZstd, lzHuffman } from './lz-huffman.js';
import { hasNodeZstd, nodeZstd } from './zstd-peers.js';

export async function run({ folders }) {
  if (!hasNodeZstd('the suite lz-huffman-priced')) return;
  for (const { name, files } of folders) {
    await compareWithZstd(`lzHuffman's highest levels: ${name}`, [[nodeZstd(19), ...[7, 8, 9].map(lzHuffman)]], files);
  }
}
