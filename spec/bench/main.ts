// npm run bench -- DIR... [--only SUITE,...]
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { filesIn } from './children/folder.js';

const SUITES = [
  'overview',
  'columnar',
  'columnar-sizes',
  'columnar-limits',
  'lzss',
  'gzip',
  'gzip-records',
  'zlib',
  'lz-huffman',
  'lz-huffman-priced',
  'lz-huffman-limits',
  'hard-inputs',
  'streams',
  'codecs',
  'pair',
  'strings',
  'range',
  'dialects',
  'messages',
  'files',
  'logs',
  'sockets',
  'latency',
  'threads',
  'loading',
  'command',
  'hardware',
  'scaling',
];

/** A folder of folders stands for each of them. */
function foldersAt(path) {
  const inner = readdirSync(path, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const paths = inner.length > 0 ? inner.map((entry) => join(path, entry.name)) : [path];
  return paths
    .map((each) => ({ path: each, name: basename(each), files: filesIn(each) }))
    .filter(({ files }) => files.length > 0);
}

const { values, positionals } = parseArgs({ options: { only: { type: 'string' } }, allowPositionals: true });
const suites = values.only?.split(',') ?? SUITES;
const folders = positionals.flatMap((path) => foldersAt(resolve(process.env.INIT_CWD ?? '.', path)));
if (folders.length === 0 || suites.some((suite) => !SUITES.includes(suite))) {
  console.error(`Usage: npm run bench -- DIR... [--only ${SUITES.join(',')}]`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, zlib ${process.versions.zlib}, ${cpus()[0]?.model}`);
for (const suite of suites) await (await import(`./${suite}.js`)).run({ folders });
