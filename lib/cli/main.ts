#!/usr/bin/env node
import { parseCommandLine } from './command-line.js';
import { reportFailure } from './report.js';

try {
  const commandLine = parseCommandLine(process.argv);
  const [{ taskOf }, { run }] = await Promise.all([import('./task.js'), commandLine.mode.load()]);
  await run(await taskOf(commandLine));
} catch (error) {
  reportFailure(undefined, error);
}
