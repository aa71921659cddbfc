// npm run fuzz -- [--seconds N] [--seed FIRST]
import { parseArgs } from 'node:util';
import { runInNewContext } from 'node:vm';
import { fuzzOnce } from './fuzzer.js';

const MAX_RESIDENT_BYTES = 2 ** 30;
/** The slowest cases take a few seconds. */
const HANG_MS = 60_000;

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '60' }, seed: { type: 'string', default: '1' } },
});
const deadline = performance.now() + 1000 * Number(values.seconds);
const first = Number(values.seed);
let seed = first;
let failures = 0;
do {
  try {
    // V8's timeout stops even a loop inside a kernel.
    runInNewContext('run()', { run: () => fuzzOnce(seed) }, { timeout: HANG_MS });
    if (process.memoryUsage.rss() > MAX_RESIDENT_BYTES) throw new Error('memory has run away');
  } catch (error) {
    console.error(`Seed ${seed} fails. Run it again with --seed ${seed} --seconds 0.\n`, error);
    failures++;
  }
  seed++;
} while (performance.now() < deadline && failures < 5);

console.log(`fuzz: ${seed - first - failures} passed, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
