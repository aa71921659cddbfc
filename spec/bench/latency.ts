import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { CODECS } from './contenders.js';
import { inChild, printTable } from './measure.js';

const entry = (name) => new URL(`../../dist/${name}.js`, import.meta.url);

function sortedRuns(count, ...call) {
  return Array.from({ length: count }, () => Number(inChild(...call))).sort((a, b) => a - b);
}

export async function run({ folders }) {
  const names = [...CODECS, 'zlib'];
  const waits = (codec, path) => {
    const runs = sortedRuns(5, 'long-write.js', codec, path);
    return `${runs[2].toFixed(0)} (${runs[4].toFixed(0)})`;
  };
  const rows = folders.map(({ name, path }) => [name, ...names.map((codec) => waits(codec, path))]);
  const title =
    "A timer's longest wait in ms, as one 64 MiB write is encoded and decoded: median (worst) of 5 processes";
  printTable(title, ['', ...names], rows);

  const modules = {
    latchpack: entry('index'),
    'latchpack/web': entry('web'),
    'readable-stream alone': 'readable-stream',
    'node:zlib': 'node:zlib',
  };
  const imports = Object.entries(modules).map(([name, target]) => [
    name,
    sortedRuns(11, 'import.js', target)[5].toFixed(1),
  ]);
  printTable('Importing, median of 11 processes', ['', 'ms'], imports);

  const [{ contents }] = buildSync({
    entryPoints: [entry('web').pathname],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  printTable(
    'The web bundle, KB',
    ['', 'minified', 'and gzipped'],
    [['latchpack/web', ...[contents, gzipSync(contents)].map(({ length }) => (length / 1000).toFixed(0))]],
  );
}
