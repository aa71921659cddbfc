import { CODECS } from './contenders.js';
import { inChild, printTable } from './measure.js';

export async function run({ folders: [{ name, path }] }) {
  const rows = [...CODECS, 'gzip', 'zlib'].map((codec) => {
    const [[shortSeconds, shortPeak], [longSeconds, longPeak]] = [102.5, 1025].map((size) =>
      inChild('scaling.js', codec, size, path).split(' '),
    );
    return [codec, shortSeconds, longSeconds, (longSeconds / shortSeconds).toFixed(1), shortPeak, longPeak];
  });
  printTable(
    `A tenth of a GiB, and a whole one, through an encoder and a decoder: ${name}`,
    ['', 'seconds', 'at ten times', 'ratio', 'peak resident MB', 'at ten times'],
    rows,
  );
}
