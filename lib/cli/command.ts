// Runs the mode that the command line selects.
import { parseCommandLine } from './command-line.js';
import type { Mode } from './modes/table.js';
import { watchSignals } from './output/signals.js';
import { reportFailure } from './report.js';
import { type Task, taskOf } from './task.js';

/** A run pays only for its own mode. */
const LOADERS: Readonly<Record<Mode['name'], () => Promise<{ run(task: Task): Promise<void> }>>> = {
  code: () => import('./modes/code.js'),
  list: () => import('./modes/list.js'),
  append: () => import('./modes/append.js'),
  range: () => import('./modes/range.js'),
  train: () => import('./modes/train.js'),
  'train-dictionary': () => import('./modes/train-dictionary.js'),
  rtl: () => import('./modes/rtl.js'),
  vectors: () => import('./modes/vectors.js'),
  analyze: () => import('./modes/analyze.js'),
};

export async function runCommand(argv: readonly string[], version: string): Promise<void> {
  watchSignals();
  try {
    const commandLine = parseCommandLine(argv, version);
    const { run } = await LOADERS[commandLine.mode.name]();
    await run(await taskOf(commandLine));
  } catch (error) {
    reportFailure(undefined, error);
  }
}
