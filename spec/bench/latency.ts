import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { CODECS } from './contenders.js';
import { inChild, printTable } from './measure.js';

const entry = (name) => new URL(`../../dist/${name}.js`, import.meta.url);

export async function run({ folders }) {
  const names = [...CODECS, 'zlib'];
  const rows = folders.map(({ name, path }) => [name, ...names.map((codec) => inChild('long-write.js', codec, path))]);
  printTable("A timer's longest wait in ms, as one 64 MiB write is encoded and decoded", ['', ...names], rows);

  const modules = {
    latchpack: entry('index'),
    'latchpack/web': entry('web'),
    'readable-stream alone': 'readable-stream',
    'node:zlib': 'node:zlib',
  };
  const imports = Object.entries(modules).map(([name, target]) => {
    const times = Array.from({ length: 11 }, () => Number(inChild('import.js', target)));
    return [name, times.sort((a, b) => a - b)[5].toFixed(1)];
  });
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
