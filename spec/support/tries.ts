/** Settings for a property that is tried `count` times, or `TEST_RUNS` times as often. */
export function tries(count) {
  return { numRuns: Math.ceil(count * Number(process.env.TEST_RUNS ?? 1)) };
}
