import { compare, ours } from './contenders.js';
import { printTable, race, speed } from './measure.js';

const FORMATS = ['okumura', 'arduino', 'heatshrink', 'szdd', 'lz10', 'lz11', 'yaz0'];

function dialect(format, level) {
  return ours(`${format} ${level}`, {
    format,
    level,
    ...(format === 'heatshrink' && { windowBits: 11, lookaheadBits: 4 }),
  });
}

export async function run({ folders: [{ name, files }] }) {
  await compare(
    `Dialects: ${name}`,
    FORMATS.flatMap((format) => [dialect(format, 6), dialect(format, 9)]),
    files,
  );
  const speeds = [];
  for (const bytes of [2 ** 19, 2 ** 22]) {
    const results = await race(
      FORMATS.map((format) => dialect(format, 9)),
      [Buffer.alloc(bytes)],
    );
    speeds.push([`${bytes / 1024} KiB`, ...results.map(({ encodeMs }) => speed(bytes, encodeMs))]);
  }
  printTable('One long run at level 9, MB/s', ['', ...FORMATS], speeds);
}
