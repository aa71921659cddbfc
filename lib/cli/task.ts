// What every mode is given.
import { statSync } from 'node:fs';
import type { Format } from '../codecs/codec.js';
import type { WindowSettings } from '../codecs/lz/settings.js';
import { CATALOG } from '../core/codecs.js';
import { readCodec } from '../core/links.js';
import { bitsFor } from '../support/bytes.js';
import { attempt } from '../support/errors.js';
import { isInRange, OptionReader } from '../support/option-reader.js';
import { WINDOW_SIZE } from '../support/window-options.js';
import { type CodecFlags, isCount, type Options, settingsOf } from './codec-flags.js';
import type { CommandLine, Flags } from './command-line.js';
import { identityOf, statsOf } from './descriptors.js';
import { withFoldersOpened } from './input/folders.js';
import { withFormatOfName } from './input/formats.js';
import { beginsLikeStages } from './input/stages-file.js';
import { FileError, NOT_UTF8, ReaderGone, reportFailure, warn, withPartialHint } from './report.js';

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
    const stats = attempt(() => (typeof file === 'number' ? statsOf(file) : statSync(file, { bigint: true })));
    // A file that is missing is reported when its turn comes.
    return stats ? identityOf(stats) : [];
  });
}

function formatsOf({ codec: named, format }: CodecFlags, settings: Options): Format[] {
  const own = CATALOG.formats.filter(({ name }) => name === format);
  if (own.length > 0) return own;
  const names = named ?? [readCodec(new OptionReader({ ...settings, format }), CATALOG).name];
  return CATALOG.codecs
    .filter(({ name }) => names.includes(name))
    .map((codec) => (format === 'raw' && codec.raw) || codec);
}

/** Undefined if the format takes no dictionary, or refuses the options, which is reported elsewhere. */
function keptBytes(format: Format, settings: Options): number | undefined {
  const purpose = { direction: 'encode', isHardware: settings.engine === 'hardware' } as const;
  return attempt(() => (format.readSettings(new OptionReader(settings), purpose) as WindowSettings).dictionary?.length);
}

/** Tells of mistakes with a dictionary that give no error, and only cost compression. */
function warnOfDictionary(file: string, flags: CodecFlags, settings: Options): void {
  const dictionary = settings.dictionary as Uint8Array;
  if (beginsLikeStages(dictionary)) {
    warn(file, 'is a stages file, which is no good as a dictionary; give it to --stages');
    return;
  }
  const windowSize = 2 ** bitsFor(dictionary.length);
  for (const format of formatsOf(flags, settings)) {
    const kept = keptBytes(format, settings);
    if (kept === undefined || kept === dictionary.length) continue;
    const canGrow =
      format.options.some((option) => option.name === WINDOW_SIZE.name && isInRange(option, windowSize)) &&
      keptBytes(format, { ...settings, windowSize }) === dictionary.length;
    const remedy = canGrow ? `give --window-size ${windowSize}` : `train one with --size ${kept}`;
    warn(file, `only the last ${kept} of its ${dictionary.length} bytes fit the window; ${remedy}`);
    return;
  }
}

function checkInputCount({ files, flags, mode }: CommandLine): void {
  if (files.length <= 1 || mode.inputs === 'together') return;
  if (flags.output !== undefined) throw new Error('-o takes one input; -c joins several');
  for (const flag of ['trace', 'html']) if (flags[flag] !== undefined) throw new Error(`--${flag} takes one input`);
}

/** Node reads its arguments as UTF-8, and puts U+FFFD for any byte that is not. Such a name leads to another file. */
function isGarbled(argument: unknown): boolean {
  return typeof argument === 'string' && argument.includes('\ufffd');
}

/** An input with a garbled name is reported and left out, if the others can do without it. */
function inputsOf(commandLine: CommandLine): readonly string[] {
  const { files, flags, mode } = commandLine;
  const needed = [...Object.values(flags).flat(), ...(mode.inputs === 'each' ? [] : files)].find(isGarbled);
  if (needed) throw new FileError(String(needed), NOT_UTF8);
  for (const name of files.filter(isGarbled)) reportFailure(name, NOT_UTF8);
  const named = files.filter((name) => !isGarbled(name));
  return flags.recursive ? withFoldersOpened({ ...commandLine, files: named }) : named;
}

export async function taskOf(commandLine: CommandLine): Promise<Task> {
  const { flags: given, mode } = commandLine;
  const isDecoding = Boolean(given.decompress || given.test || given.range);
  const flags = !isDecoding && ['code', 'append'].includes(mode.name) ? withFormatOfName(given) : given;
  const files = inputsOf({ ...commandLine, flags });
  checkInputCount({ ...commandLine, files });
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
