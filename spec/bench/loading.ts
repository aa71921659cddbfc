import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { printTable, sortedRuns } from './measure.js';

const entry = (name) => new URL(`../../dist/${name}.js`, import.meta.url);

export async function run() {
  const modules = {
    latchpack: entry('index'),
    'latchpack/web': entry('web'),
    'readable-stream alone': 'readable-stream',
    'node:zlib': 'node:zlib',
  };
  const imports = Object.entries(modules).map(([name, target]) => [
    name,
    sortedRuns(41, 'import.js', target)[20].toFixed(1),
  ]);
  printTable('Importing, median of 41 processes', ['', 'ms'], imports);

  const [{ contents }] = buildSync({
    entryPoints: [fileURLToPath(entry('web'))],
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
