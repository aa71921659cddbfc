// What every mode is given.
import { fstatSync, statSync } from 'node:fs';
import { isCount, type Options, settingsOf } from './codec-flags.js';
import type { CommandLine, Flags } from './command-line.js';
import { warnOfDictionary } from './dictionary-warnings.js';
import { withFoldersOpened } from './folders.js';
import { isGarbled, NOT_UTF8 } from './garbled-names.js';
import { identityOf } from './identity.js';
import { FileError, ReaderGone, reportFailure, withPartialHint } from './report.js';

export interface Task {
  /** `-` is standard input. */
  readonly files: readonly string[];
  readonly flags: Flags;
  /** The codecs' own options, with the files that they name read. */
  readonly settings: Options;
  readonly isDecoding: boolean;
  /** The identities of all files that the command reads, which no output may replace. */
  readonly protectedFiles: ReadonlySet<string>;
  /** The identities of the dictionary and the stages, without which nothing could be restored. */
  readonly sharedFiles: ReadonlySet<string>;
}

function identitiesOf(files: readonly (string | number)[]): string[] {
  return files.flatMap((file) => {
    try {
      return identityOf(
        typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true }),
      );
    } catch {
      // A file that is missing is reported when its turn comes.
      return [];
    }
  });
}

function checkInputCount({ files, flags, mode }: CommandLine): void {
  if (files.length <= 1 || mode.inputs === 'together') return;
  if (flags.output !== undefined) throw new Error('-o takes one input; -c joins several');
  for (const flag of ['trace', 'html']) if (flags[flag] !== undefined) throw new Error(`--${flag} takes one input`);
}

export async function taskOf(commandLine: CommandLine): Promise<Task> {
  const { flags } = commandLine;
  const files = flags.recursive ? withFoldersOpened(commandLine) : commandLine.files;
  checkInputCount({ ...commandLine, files });
  const garbled = Object.values(flags).flat().find(isGarbled);
  if (garbled) throw new FileError(String(garbled), NOT_UTF8);
  const isDecoding = Boolean(flags.decompress || flags.test || flags.range);
  const settings = await settingsOf(flags, isDecoding);
  if (flags.trace !== undefined) settings.engine ??= 'hardware';
  if (flags.traceWindow) settings.traceWindow = true;
  const dictionaryFile = isDecoding || flags.quiet ? undefined : flags.dictionary?.at(-1);
  if (dictionaryFile) warnOfDictionary(dictionaryFile, flags, settings);
  const stagesFiles = flags.stages === undefined || isCount(flags.stages) ? [] : [flags.stages];
  const sharedFiles = new Set(identitiesOf([flags.dictionary ?? [], stagesFiles].flat()));
  const protectedFiles = new Set([...sharedFiles, ...identitiesOf(files.map((name) => (name === '-' ? 0 : name)))]);
  return { files, flags, settings, isDecoding, protectedFiles, sharedFiles };
}

/** One file's failure does not stop the others. */
export async function forEachFile({ files }: Task, work: (name: string) => Promise<void>): Promise<void> {
  for (const name of files) {
    try {
      await work(name);
    } catch (error) {
      if (error instanceof ReaderGone) return;
      reportFailure(name, withPartialHint(error));
    }
  }
}
