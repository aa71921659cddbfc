// npm run mutate -- [--only PATTERN] [--tests N] [TEST_FILE...]
// Deletes the kernels' bounds checks one at a time, and fails if the tests pass without one.
import { parseArgs } from 'node:util';
import { createVitest } from 'vitest/node';
import { compileAllKernels, generatedModules } from '../../scripts/build-kernels.js';
import { instrument } from './instrument.js';
import { SPARE } from './spare.js';

/** A run that has used this much processor time is taken to hang. */
const HANG_SECONDS = 15;
/** These run the kernels in their own process. */
const USUAL_TESTS = ['spec/codecs/', 'spec/frame/', 'spec/kernels/', 'spec/strings/strings'];

const { values, positionals } = parseArgs({
  options: { only: { type: 'string', default: '' }, tests: { type: 'string', default: '20' } },
  allowPositionals: true,
});

const names = [];
const modules = generatedModules(await compileAllKernels((source, path) => instrument(source, path, names), '-O1'));
const vitest = await createVitest(
  'test',
  {
    config: false,
    watch: false,
    // A worker thread can be stopped inside a kernel, and its time counts as this process's.
    pool: 'threads',
    maxWorkers: 1,
    isolate: false,
    bail: 1,
    testTimeout: 0,
    include: ['spec/**/*.test.ts'],
    setupFiles: ['spec/mutation/setup.ts', 'spec/support/setup.ts'],
    sequence: { setupFiles: 'list' },
    reporters: [{}],
  },
  { plugins: [{ name: 'mutant', load: (id) => Object.entries(modules).find(([path]) => id.endsWith(path))?.[1] }] },
);
await vitest.standalone();
const project = vitest.getRootProject();

async function run(specifications, deletedCheck) {
  project.provide('deletedCheck', deletedCheck);
  const start = process.cpuUsage();
  let hangs = false;
  const watchdog = setInterval(() => {
    if (deletedCheck < 0 || process.cpuUsage(start).user < HANG_SECONDS * 1e6) return;
    hangs = true;
    // The first call asks, and the second one forces.
    vitest.cancelCurrentRun('keyboard-input');
  }, 500);
  const { testModules } = await vitest.runTestSpecifications(specifications);
  clearInterval(watchdog);
  const files = testModules.filter(({ moduleId }) => specifications.some((each) => each.moduleId === moduleId));
  const tests = files.flatMap(({ children }) => [...children.allTests()]);
  const failed = [...tests.filter((test) => test.result().state === 'failed'), ...files.filter((file) => !file.ok())];
  const [first] = failed;
  const cause = first?.result?.().errors?.[0];
  return { tests, cause, failure: hangs ? 'a hang' : (first?.fullName ?? first?.moduleId) };
}

const filters = positionals.length > 0 ? positionals : USUAL_TESTS;
const baseline = await run(await vitest.globTestSpecifications(filters), -1);
if (baseline.failure) throw new Error(`This fails with every check in place: ${baseline.failure}`, baseline);
const profiles = baseline.tests.map((test) => ({
  id: test.id,
  file: test.module.moduleId,
  uses: test.meta().uses ?? {},
  ms: 1 + (test.diagnostic()?.duration ?? 0),
}));

/** The quickest tests, which are often written for one check, and those that use the check most for their time. */
function mostPromising(candidates, check) {
  const first = (order) => candidates.toSorted(order).slice(0, Number(values.tests));
  return [
    ...new Set([...first((a, b) => a.ms - b.ms), ...first((a, b) => b.uses[check] / b.ms - a.uses[check] / a.ms)]),
  ];
}

const counts = { caught: 0, missed: 0, spare: 0 };
for (const [check, name] of names.entries()) {
  if (!new RegExp(values.only).test(name)) continue;
  const reason = SPARE[name.replace(/:\d+/, '')];
  if (reason) {
    counts.spare++;
    console.log(`spare   ${name}  (${reason})`);
    continue;
  }
  // Only a test in which the check changes something can notice that it is gone.
  const candidates = profiles.filter(({ uses }) => uses[check]);
  const tried = mostPromising(candidates, check);
  const specifications = [...new Set(tried.map(({ file }) => file))].map((file) =>
    project.createSpecification(file, { testIds: tried.filter((test) => test.file === file).map(({ id }) => id) }),
  );
  const { failure } = tried.length > 0 ? await run(specifications, check) : {};
  counts[failure ? 'caught' : 'missed']++;
  const detail = failure ? `by ${failure}` : `${tried.length} tried of ${candidates.length} tests that use it`;
  console.log(`${failure ? 'caught' : 'MISSED'}  ${name}  (${detail})`);
}
console.log(`${counts.caught} caught, ${counts.missed} missed, ${counts.spare} spare`);
await vitest.close();
process.exit(counts.missed > 0 ? 1 : 0);
