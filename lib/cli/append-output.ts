import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Appender } from '../file/appender.js';
import type { Options } from './codec-flags.js';
import { attempt, syncDirectory } from './new-file.js';
import { type Output, type OutputRules, refuseProtected } from './output.js';
import { blame } from './report.js';

/** Unlike a new file, it keeps what was written before a failure. The next run closes that frame. */
export async function appendOutput(name: string, options: Options, rules: OutputRules): Promise<Output> {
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
