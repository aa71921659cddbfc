// `loop-time.js LIBRARY stream|callback FILE BYTES...` gzips parts of a file over and over, with 8 jobs in flight. For
// each size, it prints the event loop's microseconds for a job in each of several spells.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';

const IN_FLIGHT = 8;
const SPELLS = 5;
const SPELL_BYTES = 48e6;

const LIBRARIES = {
  'node:zlib': () => import('node:zlib'),
  'latchpack/zlib': () => import('../../../dist/zlib.node.js'),
  async latchpack() {
    const { createEncoder } = await import('../../../dist/index.node.js');
    return { createGzip: () => createEncoder({ format: 'gzip' }) };
  },
};

const [library, kind, file, ...sizes] = process.argv.slice(2);
const { createGzip, gzip } = await LIBRARIES[library]();
const job = kind === 'stream' ? (input) => once(createGzip().resume().end(input), 'end') : promisify(gzip);

async function spell(bytes) {
  const input = Buffer.alloc(bytes, readFileSync(file));
  const count = IN_FLIGHT * Math.ceil(SPELL_BYTES / bytes / IN_FLIGHT);
  const before = performance.eventLoopUtilization();
  async function lane() {
    for (let done = 0; done < count; done += IN_FLIGHT) await job(input);
  }
  await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
  return (1000 * performance.eventLoopUtilization(before).active) / count;
}

// The first two spells start the workers, and let V8 optimise the code.
for (let warming = 0; warming < 2; warming++) await spell(15_000);
const times = sizes.map(() => []);
for (const [index, bytes] of sizes.entries()) {
  while (times[index].length < SPELLS) times[index].push(await spell(Number(bytes)));
}
console.log(JSON.stringify(times));
