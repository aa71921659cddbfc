import type { Stats as FileStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { CodecStream } from '../streams/codec-stream.js';
import { codeFile, type Task } from './code-file.js';
import { isCount, optionsOf, settingsOf } from './codec-flags.js';
import type { CommandLine } from './command-line.js';
import { analyzeFile } from './modes/analyze.js';
import { LIST_HEAD, listFile } from './modes/list.js';
import { train } from './modes/train.js';
import { writeVectors } from './modes/vectors.js';
import { codeOf, reportFailure } from './report.js';

/** One file's failure does not stop the others. */
async function forEachFile(files: readonly string[], work: (name: string) => Promise<void>): Promise<void> {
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

/** A file that is missing is reported when its turn comes. */
async function statsOf(names: readonly (string | undefined)[]): Promise<FileStats[]> {
  const found = await Promise.all(names.map((name) => (name ? stat(name).catch(() => undefined) : undefined)));
  return found.filter((file) => file !== undefined);
}

function checkFlags({ files, flags }: CommandLine): void {
  if (flags.output !== undefined && files.length > 1 && !flags.train)
    throw new Error('-o takes one input; -c joins several');
  for (const flag of ['trace', 'html', 'vectors']) {
    if (flags[flag] !== undefined && files.length > 1) throw new Error(`--${flag} takes one input`);
  }
  if ((flags.json || flags.html !== undefined) && !flags.analyze)
    throw new Error('--json and --html go with --analyze');
  if ((flags.entries !== undefined || !flags.flags) && !flags.train)
    throw new Error('--entries and --no-flags go with --train');
  const isJoined = flags.stdout && files.length > 1 && !flags.decompress;
  if (isJoined && (flags.format ?? 'frame') !== 'frame')
    throw new Error('only frames can be joined, so -c takes one input here');
}

/** A bad option is reported once, and before any file is touched. */
function checkOptions({ flags, settings, isDecoding }: Task): void {
  // A decoder may yet find a format that takes a size.
  const size = isDecoding && flags.format === undefined ? { size: undefined } : {};
  const trace = flags.trace === undefined ? undefined : { write: () => true };
  const options = { ...optionsOf(flags, { ...settings, trace }, isDecoding), ...size };
  new CodecStream(options, { direction: isDecoding ? 'decode' : 'encode' }).destroy();
}

export async function run(commandLine: CommandLine): Promise<void> {
  checkFlags(commandLine);
  const { files, flags } = commandLine;
  const settings = await settingsOf(flags);
  if (flags.trace !== undefined) settings.engine ??= 'hardware';
  if (flags.traceWindow) settings.traceWindow = true;
  const sharedFiles = await statsOf([
    flags.dictionary,
    flags.stages && !isCount(flags.stages) ? flags.stages : undefined,
  ]);
  const protectedFiles = [...sharedFiles, ...(await statsOf(files.filter((name) => name !== '-')))];
  const task: Task = {
    flags,
    settings,
    isDecoding: Boolean(flags.decompress || flags.test),
    protectedFiles,
    sharedFiles,
  };

  const { vectors } = flags;
  if (flags.train) return train(files, task);
  const hasSettings = [flags.codec, ...Object.values(settings)].some((value) => value !== undefined);
  if (flags.analyze && hasSettings)
    throw new Error('--analyze tries its own codecs and sizes, and takes none of their options');
  if (flags.analyze) return forEachFile(files, (name) => analyzeFile(name, task));
  if (vectors !== undefined) return forEachFile(files, (name) => writeVectors(name, vectors, task));
  if (flags.list) {
    process.stdout.write(LIST_HEAD);
    return forEachFile(files, (name) => listFile(name, task));
  }
  checkOptions(task);
  return forEachFile(files, (name) => codeFile(name, task));
}
