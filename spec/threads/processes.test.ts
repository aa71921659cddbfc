// Workers that start, end, die or cannot start, each in a process of its own.
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { workspace } from '../support/command.js';

const node = `"${process.execPath}"`;

/** `round` compresses and compares, and `jobs` counts what the workers have answered. */
const PRELUDE = `
  import { encode, encodeSync } from 'latchpack';
  const workers = [];
  let jobs = 0;
  process.on('worker', (worker) => workers.push(worker.on('message', (reply) => reply?.results && jobs++)));
  const plain = Buffer.alloc(5 << 20, Array.from({ length: 9999 }, (_, index) => index * 7919).join());
  async function round(options) {
    const packed = await encode(plain, { threads: 2, ...options });
    if (!packed.equals(encodeSync(plain, options))) throw new Error('The bytes differ');
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  async function warm(options) {
    while (jobs === 0) await round(options);
  }`;

function run(body, command = node) {
  const space = workspace({ 'main.mjs': PRELUDE + body });
  return JSON.parse(space.ok(`${command} main.mjs`));
}

test('idle workers do not keep the process alive', () => {
  const body = `
    await warm({ level: 1 });
    let exits = 0;
    for (const worker of workers) worker.on('exit', () => exits++);
    process.on('beforeExit', () => console.log(JSON.stringify([workers.length, exits])));`;
  expect(run(body)).toEqual([2, 0]);
});

test('they end after a while, and later work starts new ones', () => {
  const body = `
    await warm({ level: 1 });
    const alive = setInterval(() => {}, 1000);
    await Promise.all(workers.map((worker) => new Promise((resolve) => worker.on('exit', resolve))));
    clearInterval(alive);
    jobs = 0;
    await warm({ level: 1 });
    console.log(workers.length);`;
  expect(run(body)).toBe(4);
});

test.each([{ level: 1 }, { codec: 'range' }])('the jobs of workers that die are done again, with %j', (options) => {
  const body = `
    await warm(${JSON.stringify(options)});
    let killed = 0;
    for (const worker of workers) worker.postMessage = () => { killed++; worker.terminate(); };
    await round(${JSON.stringify(options)});
    console.log(killed > 0);`;
  expect(run(body)).toBe(true);
});

const permission = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';

test.for([
  ['the permission model', `${node} ${permission} --allow-fs-read='*'`],
  ['a cap on address space', `ulimit -v 16000000; ${node}`],
])('under %s, the calling thread does the work', ([name, command], { skip }) => {
  skip(name.includes('cap') && process.platform !== 'linux');
  expect(run('await round({ level: 1 }); console.log(workers.length);', command)).toBe(0);
});

test.each([
  ['esm', 'out.mjs'],
  ['cjs', 'out.cjs'],
])('so it does in an esbuild bundle, as %s', async (format, out) => {
  const space = workspace({ 'main.mjs': `${PRELUDE} round({ level: 1 }).then(() => console.log(jobs));` });
  const settings = { bundle: true, platform: 'node', format, logLevel: 'silent' };
  await build({ entryPoints: [space.path('main.mjs')], outfile: space.path(out), ...settings });
  expect(String(space.ok(`${node} ${out}`))).toBe('0\n');
});

test("with 'auto', a little work starts no worker", () => {
  const body = `
    for (let count = 0; count < 5; count++) await encode(plain.subarray(0, 1 << 20), { level: 1 });
    await new Promise(setImmediate);
    console.log(workers.length);`;
  expect(run(body)).toBe(0);
});

test('no more workers start than there are jobs for', () => {
  const body = `
    await encode(plain.subarray(0, 1_200_000), { level: 1, threads: 12 });
    await new Promise(setImmediate);
    console.log(workers.length);`;
  expect(run(body)).toBe(2);
});
