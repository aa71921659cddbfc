// -r, which puts the files under each folder in its place.
import { isUtf8 } from 'node:buffer';
import { lstatSync, readdirSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { attempt } from '../../support/errors.js';
import type { CommandLine } from '../command-line.js';
import { DEFAULT_MODE } from '../modes/table.js';
import { NOT_UTF8, reportFailure, warn } from '../report.js';
import { isPackedName, isRecognised } from './formats.js';

/** A log's lock, or an output that another run has not finished. */
const OWN_FILE = /^\.latchpack-(lock-.*|\w+\.tmp)$/;

interface Choice {
  /** `isFile` says that it is a regular file, which may be opened to decide. */
  isWanted(name: string, isFile?: boolean): boolean;
  passOver(name: string, reason: string): void;
}

function isFolder(name: string): boolean {
  // A file that is missing is reported when its turn comes.
  return name !== '-' && attempt(() => statSync(name).isDirectory()) === true;
}

function* filesUnder(folder: string, choice: Choice): Generator<string> {
  // path.join would shorten link/.. to another folder than the system's.
  const prefix = folder.endsWith(sep) ? folder : folder + sep;
  try {
    for (const base of readdirSync(folder, 'buffer').sort(Buffer.compare)) {
      if (OWN_FILE.test(String(base))) continue;
      const name = prefix + base;
      const file = lstatSync(Buffer.concat([Buffer.from(prefix), base]), { throwIfNoEntry: false });
      if (!file || !(file.isDirectory() || choice.isWanted(name, file.isFile()))) continue;
      if (!isUtf8(base)) reportFailure(name, NOT_UTF8);
      else if (file.isDirectory()) yield* filesUnder(name, choice);
      else if (file.isFile()) yield name;
      // A link may lead out of the folder or in a circle, and a pipe may never end.
      else choice.passOver(name, 'it is not a regular file');
    }
  } catch (error) {
    reportFailure(folder, error);
  }
}

/** The whole list is made first, so that no output of this run becomes an input. */
export function withFoldersOpened({ files, flags, mode }: CommandLine): string[] {
  const readsPacked = Boolean(flags.decompress || flags.test || flags.list);
  const writesPacked = !readsPacked && mode === DEFAULT_MODE;
  const isPacked = (name: string): boolean => isPackedName(name, flags.format ?? 'frame');
  const takesAnyFormat = Boolean(flags.test || flags.list) && flags.format === undefined;
  const choice: Choice = {
    isWanted(name, isFile) {
      if (!readsPacked) return !(writesPacked && isPacked(name));
      // A file that cannot be opened is taken, so that it is reported when its turn comes.
      return takesAnyFormat && isFile ? (attempt(() => isRecognised(name)) ?? true) : isPacked(name);
    },
    passOver(name, reason) {
      if (!flags.quiet) warn(name, `passed over, as ${reason}`);
    },
  };
  return files.flatMap((name) => {
    if (isFolder(name)) {
      const found = [...filesUnder(name, choice)];
      // Silence would look like a folder that has passed its test.
      const lack = takesAnyFormat ? 'is in a format that latchpack recognises' : "has the format's suffix";
      if (readsPacked && found.length === 0) choice.passOver(name, `no file in it ${lack}`);
      return found;
    }
    if (readsPacked || choice.isWanted(name)) return name;
    choice.passOver(name, "it already has the output's suffix");
    return [];
  });
}
