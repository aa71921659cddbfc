#!/usr/bin/env node
import { parseCommandLine } from './command-line.js';
import { reportFailure } from './report.js';
import { run } from './run.js';

// A write's own callback reports the error; without a listener Node would also crash on it.
process.stdout.on('error', () => {});

try {
  await run(parseCommandLine(process.argv));
} catch (error) {
  reportFailure(undefined, error);
}
