// The peer of trainDictionary, and the ways to hold lines out of training.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Each gives the lines to train on, and those to measure. */
export const SPLITS = {
  'the first half': (lines) => [lines.slice(0, lines.length / 2), lines.slice(lines.length / 2)],
  'every other line': (lines) => [0, 1].map((parity) => lines.filter((_, index) => index % 2 === parity)),
};

export function zstdDictionary(samples, size) {
  const cwd = mkdtempSync(join(tmpdir(), 'latchpack-'));
  try {
    for (const [index, sample] of samples.entries()) writeFileSync(join(cwd, String(index)), sample);
    const names = Object.keys(samples);
    execFileSync('zstd', ['-qq', '--train', `--maxdict=${size}`, '-o', 'dictionary', ...names], { cwd });
    return readFileSync(join(cwd, 'dictionary'));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
