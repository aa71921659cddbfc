// What every mode is given.
import type { BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { isCount, type Options, settingsOf } from './codec-flags.js';
import type { CommandLine, Flags } from './command-line.js';
import { codeOf, reportFailure } from './report.js';

export interface Task {
  /** `-` is standard input. */
  readonly files: readonly string[];
  readonly flags: Flags;
  /** The codecs' own options, with the files that they name read. */
  readonly settings: Options;
  readonly isDecoding: boolean;
  /** Every file that the command reads, which no output may replace. */
  readonly protectedFiles: readonly BigIntStats[];
  /** The dictionary and the stages, without which nothing could be restored. */
  readonly sharedFiles: readonly BigIntStats[];
}

/** A file that is missing is reported when its turn comes. */
async function statsOf(names: readonly (string | undefined)[]): Promise<BigIntStats[]> {
  const found = await Promise.all(names.map((name) => name && stat(name, { bigint: true }).catch(() => undefined)));
  return found.filter((file) => typeof file === 'object');
}

export async function taskOf({ files, flags }: CommandLine): Promise<Task> {
  const settings = await settingsOf(flags);
  if (flags.trace !== undefined) settings.engine ??= 'hardware';
  if (flags.traceWindow) settings.traceWindow = true;
  const stagesFile = flags.stages && !isCount(flags.stages) ? flags.stages : undefined;
  const sharedFiles = await statsOf([flags.dictionary, stagesFile].flat());
  const protectedFiles = [...sharedFiles, ...(await statsOf(files.filter((name) => name !== '-')))];
  return { files, flags, settings, isDecoding: Boolean(flags.decompress || flags.test), protectedFiles, sharedFiles };
}

/** One file's failure does not stop the others. */
export async function forEachFile({ files }: Task, work: (name: string) => Promise<void>): Promise<void> {
  for (const name of files) {
    try {
      await work(name);
    } catch (error) {
      // The reader has gone, as `head` does when it has enough.
      if (codeOf(error) === 'EPIPE') return;
      reportFailure(name, error);
    }
  }
}
