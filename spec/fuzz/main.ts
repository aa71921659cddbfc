// npm run fuzz -- [--seconds N] [--seed FIRST] [--only TARGET,...]
import { parseArgs } from 'node:util';
import { fuzzOnce, TARGETS } from './fuzzer.js';
import { startWatchdog } from './watchdog.js';

const MAX_RESIDENT_BYTES = 2 ** 30;

const { values } = parseArgs({
  options: {
    seconds: { type: 'string', default: '60' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string' },
  },
});
const targets = values.only?.split(',') ?? Object.keys(TARGETS);
if (targets.some((target) => !(target in TARGETS))) {
  console.error(`--only takes some of these: ${Object.keys(TARGETS)}`);
  process.exit(2);
}

const watchdog = startWatchdog();
const deadline = performance.now() + 1000 * Number(values.seconds);
const first = Number(values.seed);
let seed = first;
let failures = 0;
do {
  const target = targets[seed % targets.length];
  const advice = `Run it again with --only '${target}' --seed ${seed} --seconds 0.`;
  watchdog.begin(`Seed ${seed} hangs. ${advice}`);
  try {
    await fuzzOnce(target, seed);
    if (process.memoryUsage.rss() > MAX_RESIDENT_BYTES) throw new Error('memory has run away');
  } catch (error) {
    console.error(`Seed ${seed} fails. ${advice}\n`, error);
    failures++;
  }
  seed++;
} while (performance.now() < deadline && failures < 5);
await watchdog.stop();

console.log(`fuzz: ${seed - first - failures} passed, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
