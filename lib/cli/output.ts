// Where bytes go. A file appears under its name whole or not at all.
import { randomBytes } from 'node:crypto';
import { type BigIntStats, fstatSync } from 'node:fs';
import { type FileHandle, link, lstat, open, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { removeOnExit } from './clean-up.js';
import { descriptorNamed, descriptorWriter, standardOutputWriter } from './descriptors.js';
import { identityOf, isSameFile, isStorage } from './identity.js';
import { blame, codeOf, FileError, ReaderGone } from './report.js';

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
  /** The identities of the files that must not be written over, whatever `force` says. */
  readonly protectedFiles: ReadonlySet<string>;
  /** The file whose owner, mode and times the output takes. */
  readonly like?: BigIntStats | undefined;
  /** Whether `commit` waits until the bytes would survive a power cut. */
  readonly durable?: boolean | undefined;
  /** Compressed bytes are not written to a terminal. */
  readonly isPacked?: boolean;
  /** Whether another output is lost if this one fails, so that a closed pipe is an error and no quiet end. */
  readonly hasCompanion?: boolean;
}

const EXISTS = 'already exists; -f overwrites it';
const NOT_TO_TERMINAL = 'will not write compressed bytes to a terminal; see --help';
async function nothing(): Promise<void> {}

export const NOWHERE: Output = { isKept: false, write: nothing, commit: nothing, discard: nothing };

/** The outputs whose inputs `--rm` has removed, so that they are the only copies. */
const onlyCopies = new Set<string>();

function refuseProtected(name: string, file: BigIntStats | undefined, { protectedFiles }: OutputRules): void {
  if (!file || !isStorage(file)) return;
  if (protectedFiles.has(identityOf(file))) throw new FileError(name, 'is also an input, and will not be written over');
  if (onlyCopies.has(identityOf(file)))
    throw new FileError(name, 'is the output of an earlier input, and will not be written over');
}

function standardOutput(rules: OutputRules): Output {
  if (rules.isPacked && isatty(1)) throw new Error(NOT_TO_TERMINAL);
  refuseProtected('stdout', fstatSync(1, { bigint: true }), rules);
  const write = standardOutputWriter();
  function fail(error: unknown): never {
    throw codeOf(error) === 'EPIPE' && !rules.hasCompanion ? new ReaderGone() : new FileError('stdout', error);
  }
  return { ...NOWHERE, write: (chunk) => write(chunk).catch(fail) };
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

/** Node reads a negative number of seconds as now, and a string of them rightly. */
function secondsOf(nanoseconds: bigint): string {
  return String(Number(nanoseconds) / 1e9);
}

/** A user may lack the right, or a file system the field, which is no reason to fail. */
async function takeAfter(handle: FileHandle, like: BigIntStats): Promise<void> {
  // The group comes before the mode, and the owner after it, so that nobody has more rights meanwhile.
  await handle.chown(-1, Number(like.gid)).catch(nothing);
  await handle.chmod(Number(like.mode) & 0o777).catch(nothing);
  await handle.utimes(secondsOf(like.atimeNs), secondsOf(like.mtimeNs)).catch(nothing);
  await handle.chown(Number(like.uid), -1).catch(nothing);
}

async function temporaryOutput(name: string, { force, like, durable }: OutputRules): Promise<Output> {
  const temporary = join(dirname(name), `.latchpack-${randomBytes(6).toString('hex')}.tmp`);
  const forget = removeOnExit(temporary);
  const handle = await open(temporary, 'wx', like ? 0o600 : 0o666).catch((error) => {
    forget();
    throw error;
  });
  async function commit(): Promise<void> {
    if (like) await takeAfter(handle, like);
    if (durable) await handle.sync();
    await handle.close();
    await publish(temporary, name, force);
    if (!durable) return;
    await syncDirectory(dirname(name));
    onlyCopies.add(identityOf(await stat(name, { bigint: true })));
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
  if (name === '-') return standardOutput(rules);
  const existing = await stat(name, { bigint: true }).catch(() => undefined);
  refuseProtected(name, existing, rules);
  if (existing && isSameFile(existing, fstatSync(1, { bigint: true })) && (await lstat(name)).isSymbolicLink())
    return standardOutput(rules);
  // A rename would replace /dev/null or a named pipe with a file.
  if (existing?.isCharacterDevice() || existing?.isFIFO()) return blame(name, deviceOutput(name, rules));
  // Opening /dev/stderr anew would ignore where its descriptor stands, and whether it may be written.
  const descriptor = existing && descriptorNamed(name);
  if (descriptor !== undefined)
    return { ...NOWHERE, write: (chunk) => blame(name, descriptorWriter(descriptor)(chunk)) };
  if (existing && !existing.isFile()) throw new FileError(name, 'is not a regular file');
  if (!rules.force && (await lstat(name).catch(() => undefined))) throw new FileError(name, EXISTS);
  return blame(name, temporaryOutput(name, rules));
}
