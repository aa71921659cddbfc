import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { inChild, printTable } from './measure.js';

const entry = (name) => new URL(`../../dist/${name}.js`, import.meta.url);

export async function run() {
  const modules = {
    latchpack: entry('index.node'),
    'latchpack/web': entry('web.node'),
    // The peers bring an older one, which a bare name would find.
    'readable-stream alone': pathToFileURL(createRequire(entry('index')).resolve('readable-stream')),
    'node:zlib': 'node:zlib',
  };
  // They take turns, so that a busy spell falls on all alike.
  const rounds = Array.from({ length: 41 }, () =>
    Object.values(modules).map((target) => Number(inChild('import.js', target))),
  );
  const imports = Object.keys(modules).map((name, index) => {
    const runs = rounds.map((round) => round[index]).sort((a, b) => a - b);
    return [name, runs[0].toFixed(1), runs[20].toFixed(1)];
  });
  printTable('Importing, ms in 41 processes', ['', 'least', 'median'], imports);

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
