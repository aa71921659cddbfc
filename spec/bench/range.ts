import { brotli, compare, gzip, HUFFMAN_ONLY, ours, zstd } from './contenders.js';

export async function run({ folders }) {
  const lanes = [1, 2, 4, 8, 16, 32].map((count) => ours(`range, lanes: ${count}`, { codec: 'range', lanes: count }));
  const levels = [1, 6, 7, 9].map((level) => ours(`lzRange ${level}`, { codec: 'lzRange', level }));
  for (const { name, files } of folders) {
    await compare(
      `Range coding: ${name}`,
      [HUFFMAN_ONLY, ...lanes, ...levels, gzip(9), brotli(5), brotli(9), zstd(3), zstd(19)],
      files,
    );
  }
  const joined = Buffer.concat(folders.flatMap(({ files }) => files));
  await compare('lzRange with a full window: all files joined', [levels[1]], [joined]);
}
