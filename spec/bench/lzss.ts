import { compare, LZ4_AND_FFLATE, ours } from './contenders.js';

export async function run({ folders }) {
  const levels = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((level) => ours(`lzss ${level}`, { codec: 'lzss', level }));
  for (const { name, files } of folders) {
    await compare(`LZSS: ${name}`, [...levels, ours('lzss 6, raw', { format: 'raw' }), ...LZ4_AND_FFLATE], files);
  }
}
