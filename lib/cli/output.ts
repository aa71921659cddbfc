// Where bytes go. A file appears under its name whole or not at all.
import { randomBytes } from 'node:crypto';
import { type Stats as FileStats, fstatSync } from 'node:fs';
import { type FileHandle, link, lstat, open, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { removeOnExit } from './clean-up.js';
import { blame, codeOf, FileError } from './report.js';

export interface Output {
  /** Whether the bytes will be in a regular file of their own. */
  readonly isKept: boolean;
  write(chunk: Uint8Array | string): Promise<void>;
  commit(): Promise<void>;
  /** Undoes whatever was not committed. */
  discard(): Promise<void>;
}

export interface OutputRules {
  readonly force: boolean;
  /** Files that must not be written over, whatever `force` says. */
  readonly inputs: readonly FileStats[];
  /** The file whose mode and times the output takes. */
  readonly like?: FileStats | undefined;
  /** Whether `commit` waits until the bytes would survive a power cut. */
  readonly durable?: boolean | undefined;
  /** Compressed bytes are not written to a terminal. */
  readonly isPacked?: boolean;
}

const EXISTS = 'already exists; -f overwrites it';
const NOT_TO_TERMINAL = 'will not write compressed bytes to a terminal; see --help';
async function nothing(): Promise<void> {}

export const NOWHERE: Output = { isKept: false, write: nothing, commit: nothing, discard: nothing };

export function isSameFile(a: FileStats, b: FileStats): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}

function refuseInputs(name: string, file: FileStats | undefined, inputs: readonly FileStats[]): void {
  if (file?.isFile() && inputs.some((input) => isSameFile(input, file))) {
    throw new FileError(name, 'is also an input, and will not be written over');
  }
}

function standardOutput(inputs: readonly FileStats[], isPacked: boolean): Output {
  if (isPacked && isatty(1)) throw new Error(NOT_TO_TERMINAL);
  refuseInputs('stdout', fstatSync(1), inputs);
  const write = (chunk: Uint8Array | string): Promise<void> =>
    new Promise((resolve, reject) => process.stdout.write(chunk, (error) => (error ? reject(error) : resolve())));
  return { ...NOWHERE, write: (chunk) => blame('stdout', write(chunk)) };
}

function writingTo(name: string, handle: FileHandle): Output {
  const close = (): Promise<void> => handle.close();
  return { isKept: false, write: (chunk) => blame(name, handle.writeFile(chunk)), commit: close, discard: close };
}

/** A hard link fails if the name was taken meanwhile, where a rename would replace that file. */
async function publish(temporary: string, name: string, force: boolean): Promise<void> {
  if (force) return rename(temporary, name);
  try {
    await link(temporary, name);
  } catch (error) {
    if (codeOf(error) === 'EEXIST' || (await lstat(name).catch(() => undefined))) throw new Error(EXISTS);
    await rename(temporary, name);
  }
}

async function syncDirectory(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const directory = await open(path);
  await directory.sync().finally(() => directory.close());
}

async function temporaryOutput(name: string, { force, like, durable }: OutputRules): Promise<Output> {
  const temporary = join(dirname(name), `.latchpack-${randomBytes(6).toString('hex')}.tmp`);
  const forget = removeOnExit(temporary);
  const handle = await open(temporary, 'wx', like ? 0o600 : 0o666).catch((error) => {
    forget();
    throw error;
  });
  async function commit(): Promise<void> {
    if (like) {
      // Some file systems have neither, which is no reason to fail.
      await handle.chmod(like.mode & 0o777).catch(nothing);
      await handle.utimes(like.atimeMs / 1000, like.mtimeMs / 1000).catch(nothing);
    }
    if (durable) await handle.sync();
    await handle.close();
    await publish(temporary, name, force);
    if (durable) await syncDirectory(dirname(name));
  }
  return {
    ...writingTo(name, handle),
    isKept: true,
    commit: () => blame(name, commit()),
    async discard() {
      await handle.close().catch(nothing);
      await rm(temporary, { force: true });
      forget();
    },
  };
}

async function deviceOutput(name: string, { isPacked }: OutputRules): Promise<Output> {
  const handle = await open(name, 'w');
  if (!(isPacked && isatty(handle.fd))) return writingTo(name, handle);
  await handle.close();
  throw new Error(NOT_TO_TERMINAL);
}

/** `-` is standard output. */
export async function outputTo(name: string, rules: OutputRules): Promise<Output> {
  if (name === '-') return standardOutput(rules.inputs, rules.isPacked ?? false);
  const existing = await stat(name).catch(() => undefined);
  refuseInputs(name, existing, rules.inputs);
  // A rename would replace the link /dev/stdout, and not fill the file behind it.
  const isLink = (await lstat(name).catch(() => undefined))?.isSymbolicLink();
  if (existing && isLink && isSameFile(existing, fstatSync(1)))
    return standardOutput(rules.inputs, rules.isPacked ?? false);
  // A rename would replace /dev/null or a named pipe with a file.
  if (existing?.isCharacterDevice() || existing?.isFIFO()) return blame(name, deviceOutput(name, rules));
  if (existing && !existing.isFile()) throw new FileError(name, 'is not a regular file');
  if (!rules.force && (await lstat(name).catch(() => undefined))) throw new FileError(name, EXISTS);
  return blame(name, temporaryOutput(name, rules));
}
