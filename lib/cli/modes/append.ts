import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { APPEND_FLUSH_INTERVAL, Appender } from '../../file/appender.js';
import { type Options, optionsOf } from '../codec-flags.js';
import { syncDirectory } from '../output/new-file.js';
import { type Output, type OutputRules, refuseProtected } from '../output/output.js';
import { attempt, blame } from '../report.js';
import type { Task } from '../task.js';
import { run as compress } from './code.js';

/** Unlike a new file, it keeps what was written before a failure. The next run closes that frame. */
async function appendOutput(name: string, options: Options, rules: OutputRules): Promise<Output> {
  refuseProtected(
    name,
    attempt(() => statSync(name, { bigint: true })),
    rules,
  );
  const file = await blame(name, Appender.open(name, options));
  async function write(chunks: readonly Uint8Array[]): Promise<void> {
    for (const chunk of chunks) file.write(chunk);
  }
  async function commit(): Promise<void> {
    if (rules.durable) await Promise.all([file.sync(), syncDirectory(dirname(name))]);
    await file.close();
  }
  return {
    isKept: true,
    write: (chunks) => blame(name, write(chunks)),
    commit: () => blame(name, commit()),
    discard: () => void file.close().catch(() => {}),
  };
}

export function run(task: Task): Promise<void> {
  const { flags } = task;
  if ((flags.output ?? '-') === '-') throw new Error('--append needs -o, to name the file that it adds to');
  if ((flags.format ?? 'frame') !== 'frame') throw new Error('--append writes only frames');
  const appending = { ...task, flags: { flushInterval: APPEND_FLUSH_INTERVAL, ...flags } };
  return compress(appending, (name, rules) =>
    appendOutput(name, optionsOf(appending.flags, task.settings, false), rules),
  );
}
