import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Bench } from 'tinybench';

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * The least milliseconds of each task. The tasks take turns over several rounds, so that a busy
 * spell on the machine falls on all of them alike.
 */
export async function bestTimes(tasks, { rounds = ROUNDS, async = false } = {}) {
  const best = tasks.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({ time: 1, iterations: 2, warmup: false, throws: true });
    for (const [index, task] of tasks.entries()) bench.add(String(index), task, { async });
    for (const [index, { result }] of (await bench.run()).entries())
      best[index] = Math.min(best[index], result.latency.min);
  }
  return best;
}

/** Size and best times of each contender over all the inputs, after checking every round trip. */
export async function race(contenders, inputs) {
  const results = contenders.map(({ name }) => ({ name, bytes: 0, encodeMs: 0, decodeMs: 0 }));
  for (const input of inputs) {
    const tasks = contenders.flatMap(({ name, encode, decode }, index) => {
      const packed = encode(input);
      if (!input.equals(decode(packed))) throw new Error(`${name} does not round-trip`);
      results[index].bytes += packed.length;
      return [() => encode(input), () => decode(packed)];
    });
    const times = await bestTimes(tasks);
    for (const [index, result] of results.entries()) {
      result.encodeMs += times[2 * index];
      result.decodeMs += times[2 * index + 1];
    }
  }
  return results;
}

export const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;
export const speed = (bytes, ms) => (bytes / 1000 / ms).toFixed(bytes < 10_000 * ms ? 1 : 0);
export const times = (peerMs, ms) => (peerMs / ms).toFixed(2);

/** Prints Markdown, ready for docs/benchmarks.md. */
export function printTable(title, head, rows) {
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => String(row[column]).length), 3));
  const line = (cells) =>
    `| ${cells.map((cell, column) => (column ? String(cell).padStart(widths[column]) : cell.padEnd(widths[0]))).join(' | ')} |`;
  const rule = widths.map((width, column) => (column ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width)));
  console.log(`\n### ${title}\n\n${[head, rule, ...rows].map(line).join('\n')}`);
}

/** Runs a script from children/ in a fresh process, and gives what it printed. */
export function inChild(script, ...args) {
  const path = fileURLToPath(new URL(`children/${script}`, import.meta.url));
  return String(execFileSync(process.execPath, [path, ...args])).trim();
}

/** The file of that name in any of the folders. A table that needs one is left out without it. */
export function pathNamed(folders, name) {
  return folders.map((folder) => join(folder.path, name)).find(existsSync);
}

export function fileNamed(folders, name) {
  const path = pathNamed(folders, name);
  return path && readFileSync(path);
}

export { linesOf } from '../support/samples.js';
