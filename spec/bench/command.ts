// The whole command, from its start to its exit, beside the other commands that are installed.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { percent, printTable, ROUNDS } from './measure.js';

const LATCHPACK = [process.execPath, fileURLToPath(new URL('../../dist/cli.js', import.meta.url))];
const COMMANDS = [
  ['lz4', ['lz4']],
  ['zstd', ['zstd']],
  ['gzip', ['gzip']],
  ['pigz', ['pigz']],
  ['libdeflate', ['libdeflate-gzip']],
  ['igzip', ['igzip']],
  ['latchpack --format gzip', [...LATCHPACK, '--format', 'gzip']],
  ['the same, --single-thread', [...LATCHPACK, '--format', 'gzip', '--single-thread']],
  ['latchpack', LATCHPACK],
  ['latchpack -1', [...LATCHPACK, '-1']],
  ['latchpack --codec lzss', [...LATCHPACK, '--codec', 'lzss']],
];

// Node 20 reads these certificates at every start, which would hide the command's own cost behind a larger one.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

/** Runs a command with its standard output on a new file. */
function millisecondsOf([program, ...words], outputPath) {
  rmSync(outputPath, { force: true });
  const output = openSync(outputPath, 'w');
  const started = performance.now();
  const { status } = spawnSync(program, words, { env, stdio: ['ignore', output, 'inherit'] });
  const elapsed = performance.now() - started;
  closeSync(output);
  if (status !== 0) throw new Error(`${program} ${words.join(' ')} failed`);
  return elapsed;
}

/** The commands take turns, so that a busy spell falls on all alike. */
function leastTimes(runs, rounds) {
  const times = Array.from({ length: rounds }, () => runs.map((run) => run()));
  return runs.map((_, index) => Math.min(...times.map((round) => round[index])));
}

function printStarts(path) {
  writeFileSync(path('empty.mjs'), '');
  writeFileSync(path('line'), 'one short line\n');
  const commands = Object.entries({
    'an empty module': [process.execPath, path('empty.mjs')],
    'latchpack --version': [...LATCHPACK, '--version'],
    'latchpack -c, on one line': [...LATCHPACK, '-c', path('line')],
  });
  const times = leastTimes(
    commands.map(([, command]) => millisecondsOf.bind(null, command, path('out'))),
    4 * ROUNDS,
  );
  const rows = commands.map(([name], index) => [name, times[index].toFixed(1), (times[index] / times[0]).toFixed(2)]);
  printTable('Starting the command', ['', 'ms', '÷ empty'], rows);
}

function printWholeRuns(path) {
  const plain = readFileSync(process.execPath);
  const commands = COMMANDS.filter(([name, [program]]) => {
    const { error } = spawnSync(program, ['--version']);
    if (error) console.log(`\n${name} is not installed, and is left out.`);
    return !error;
  });
  const compress = ([name, command]) => millisecondsOf([...command, '-c', process.execPath], path(name));
  function restore([name, command]) {
    const elapsed = millisecondsOf([...command, '-dc', path(name)], path('out'));
    if (!plain.equals(readFileSync(path('out')))) throw new Error(`${name} does not round-trip`);
    return elapsed;
  }
  const [packing, restoring] = [compress, restore].map((work) =>
    leastTimes(
      commands.map((command) => () => work(command)),
      work === compress ? Math.ceil(ROUNDS / 2) : ROUNDS,
    ),
  );
  printTable(
    `The command on the Node binary, ${(plain.length / 1e6).toFixed(0)} MB`,
    ['', 'size', 'compress, ms', 'restore, ms', `restore ÷ ${commands[0][0]}`],
    commands.map(([name], index) => [
      name,
      percent(statSync(path(name)).size, plain.length),
      packing[index].toFixed(0),
      restoring[index].toFixed(0),
      (restoring[index] / restoring[0]).toFixed(2),
    ]),
  );
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'latchpack-'));
  const path = (name) => join(folder, name);
  try {
    printStarts(path);
    printWholeRuns(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
