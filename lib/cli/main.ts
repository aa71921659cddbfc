#!/usr/bin/env node
import { parseCommandLine } from './command-line.js';
import { reportFailure } from './report.js';

// A write's own callback reports the error; without a listener Node would also crash on it.
process.stdout.on('error', () => {});

try {
  const commandLine = parseCommandLine(process.argv);
  const [{ taskOf }, { run }] = await Promise.all([import('./task.js'), commandLine.mode.load()]);
  await run(await taskOf(commandLine));
} catch (error) {
  reportFailure(undefined, error);
}
