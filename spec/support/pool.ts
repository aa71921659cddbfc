import { onTestFinished, vi } from 'vitest';
import { pool } from '../../lib/threads/pool.js';

const SHORT_JOBS_OFF = {
  isWarm: { value: false, configurable: true },
  noteUnserved: { value: () => false, configurable: true },
};

/** Whether a short job goes to a worker depends on the tests before it, so only a test that asks has that. */
export function keepShortJobsLocal() {
  Object.defineProperties(pool, SHORT_JOBS_OFF);
}

export async function warmPool() {
  await vi.waitUntil(() => pool.grow(2) ?? (pool.hasRoom && pool.load === 0), { timeout: 60_000, interval: 5 });
}

/** Until the end of the test. */
export function sendShortJobs() {
  for (const name of Object.keys(SHORT_JOBS_OFF)) delete pool[name];
  onTestFinished(keepShortJobsLocal);
}
