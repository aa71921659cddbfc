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

test('a stream that stays open keeps none of its jobs once they are done', () => {
  const body = `
    const { createEncoder } = await import('latchpack');
    await warm({ level: 1 });
    const shared = [];
    const stream = createEncoder({ format: 'gzip', threads: 2 }).resume();
    for (const worker of workers) {
      const post = worker.postMessage.bind(worker);
      worker.postMessage = (job) => {
        shared.push(new WeakRef(job.blocks[0]));
        post(job);
      };
    }
    stream.write(plain.subarray(0, 500_000));
    await new Promise((resolve) => stream.flush(resolve));
    await new Promise((resolve) => setTimeout(resolve, 10));
    gc();
    console.log(JSON.stringify(shared.map((block) => block.deref() === undefined)));
    stream.end();`;
  expect(run(body, `${node} --expose-gc`)).toEqual([true]);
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
  ['a cap on data', `ulimit -d 16000000; ${node}`],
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

test('many short jobs together start a worker, which then takes them', () => {
  const body = `
    while (jobs === 0) await encode(plain.subarray(0, 100_000), { format: 'gzip' }).then(() => new Promise(setImmediate));
    console.log(workers.length);`;
  expect(run(body)).toBe(1);
});

test('a piped standard output still blocks once workers have started', () => {
  const body = `
    await warm({ level: 1 });
    process.getBuiltinModule('node:fs').writeFileSync(1, plain);`;
  const space = workspace({ 'main.mjs': PRELUDE + body });
  expect(Number(space.ok(`${node} main.mjs | { dd bs=1 count=1 2> /dev/null; sleep 0.2; cat; } | wc -c`))).toBe(
    5 << 20,
  );
});

/** Makes the process see a host with 32 cores, and a control group with these files. */
function inContainer(files) {
  return `
    const [fs, os] = ['node:fs', 'node:os'].map((name) => process.getBuiltinModule(name));
    const files = ${JSON.stringify(files)};
    const { readFileSync } = fs;
    fs.readFileSync = (path, ...rest) => files[path] ?? readFileSync(path.includes?.('cgroup') ? '' : path, ...rest);
    os.availableParallelism = () => 32;
    os.freemem = () => 2 ** 36;
    process.constrainedMemory = () => 0;
    process.availableMemory = () => 0;`;
}

const MIB = 2 ** 20;
const inVersion2 = (files) => ({
  '/proc/self/cgroup': '0::/pod/app\n',
  ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`/sys/fs/cgroup/pod/${name}`, `${text}\n`])),
});
const IN_VERSION_1 = {
  '/proc/self/cgroup': '4:memory:/docker/1\n1:cpu,cpuacct:/docker/1\n',
  '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '50000\n',
  '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
};

test.each([
  ['no limits', inVersion2({ 'cpu.max': 'max 100000', 'memory.max': 'max' }), 4],
  ['a quota of a core and a half', inVersion2({ 'cpu.max': '150000 100000' }), 2],
  ['a quota in the older layout', IN_VERSION_1, 1],
  ['256 MiB', inVersion2({ 'memory.max': 256 * MIB, 'memory.stat': `anon ${50 * MIB}` }), 2],
  ['1 GiB that is all page cache', inVersion2({ 'memory.max': 1024 * MIB, 'memory.stat': `file ${1000 * MIB}` }), 4],
  ['1 GiB that others have taken', inVersion2({ 'memory.max': 1024 * MIB, 'memory.stat': `anon ${950 * MIB}` }), 0],
])('the pool fits a container with %s', (_, files, count) => {
  // Each block now seems slow, so that the pool grows at once.
  const body = `${inContainer(files)}
    let now = 0;
    performance.now = () => now++;
    await encode(plain, { codec: 'lzss', level: 1 });
    await new Promise(setImmediate);
    console.log(workers.length);`;
  expect(run(body)).toBe(count);
});

test('no more workers start than there are jobs for', () => {
  const body = `
    await encode(plain.subarray(0, 1_200_000), { level: 1, threads: 12 });
    await new Promise(setImmediate);
    console.log(workers.length);`;
  expect(run(body)).toBe(2);
});
