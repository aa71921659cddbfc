#!/usr/bin/env node
import { parseCommandLine } from './command-line.js';
import { reportFailure } from './report.js';

// There is nowhere to report that a message was lost, and it is no reason to leave files undone.
process.stderr.on('error', () => {});

try {
  const commandLine = parseCommandLine(process.argv);
  const [{ taskOf }, { run }] = await Promise.all([import('./task.js'), commandLine.mode.load()]);
  await run(await taskOf(commandLine));
} catch (error) {
  reportFailure(undefined, error);
}
