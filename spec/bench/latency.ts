import { CODECS } from './contenders.js';
import { inChild, printTable } from './measure.js';

export async function run({ folders }) {
  const names = [...CODECS, 'zlib'];
  const waits = (codec, path) => {
    const runs = Array.from({ length: 5 }, () => Number(inChild('long-write.js', codec, path))).sort((a, b) => a - b);
    return `${runs[2].toFixed(0)} (${runs[4].toFixed(0)})`;
  };
  const rows = folders.map(({ name, path }) => [name, ...names.map((codec) => waits(codec, path))]);
  const title =
    "A timer's longest wait in ms, as one 64 MiB write is encoded and decoded: median (worst) of 5 processes";
  printTable(title, ['', ...names], rows);
}
