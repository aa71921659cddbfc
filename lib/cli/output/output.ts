// Where bytes go: a new file, a device or a descriptor.
import { type BigIntStats, closeSync, lstatSync, open, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { toBytes } from '../../support/bytes.js';
import { attempt } from '../../support/errors.js';
import {
  descriptorNamed,
  descriptorWriter,
  identityOf,
  immediateWriter,
  isSameFile,
  isStorage,
  isTerminal,
  standardOutputWriter,
  statsOf,
} from '../descriptors.js';
import { blame, codeOf, FileError, ReaderGone } from '../report.js';
import type { Task } from '../task.js';
import { EXISTS, isTaken, NewFile, type NewFileRules } from './new-file.js';

export interface Output {
  /** Whether the bytes will be in a regular file of their own. */
  readonly isKept: boolean;
  /** One write must be done before the next begins, and before `commit` or `discard`. */
  write(chunks: readonly Uint8Array[]): Promise<void>;
  /** The same without a wait, where that is possible. The chunks are free again on return. */
  readonly writeNow?: ((chunks: readonly Uint8Array[]) => void) | undefined;
  commit(): Promise<void>;
  /** Undoes whatever was not committed. */
  discard(): void;
}

export interface OutputRules extends NewFileRules {
  /** The identities of the files that must not be written over, whatever `force` says. */
  readonly protectedFiles: ReadonlySet<string>;
  /** Compressed bytes are not written to a terminal. */
  readonly isPacked?: boolean;
  /** Whether another output is lost if this one fails, so that a closed pipe is an error and no quiet end. */
  readonly hasCompanion?: boolean;
}

/** The rules that hold for every output of a run. */
export function rulesOf({ flags, protectedFiles }: Task): OutputRules {
  return { force: flags.force ?? false, protectedFiles, hasCompanion: flags.trace !== undefined };
}

const NOT_TO_TERMINAL = 'will not write compressed bytes to a terminal; see --help';
async function nothing(): Promise<void> {}

const NOT_KEPT = { isKept: false, commit: nothing, discard: nothing };

export const NOWHERE: Output = { ...NOT_KEPT, write: nothing, writeNow() {} };

/** The outputs whose inputs `--rm` has removed, so that they are the only copies. */
const onlyCopies = new Set<string>();

export function refuseProtected(name: string, file: BigIntStats | undefined, { protectedFiles }: OutputRules): void {
  if (!file || !isStorage(file)) return;
  if (protectedFiles.has(identityOf(file))) throw new FileError(name, 'is also an input, and will not be written over');
  if (onlyCopies.has(identityOf(file)))
    throw new FileError(name, 'is the output of an earlier input, and will not be written over');
}

function writingNow(name: string, descriptor: number): Output['writeNow'] {
  const write = immediateWriter(descriptor);
  if (!write) return undefined;
  return (chunks) => {
    try {
      write(chunks);
    } catch (error) {
      throw new FileError(name, error);
    }
  };
}

function standardOutput(rules: OutputRules): Output {
  if (rules.isPacked && isTerminal(1)) throw new Error(NOT_TO_TERMINAL);
  refuseProtected('stdout', statsOf(1), rules);
  const write = standardOutputWriter();
  function fail(error: unknown): never {
    throw codeOf(error) === 'EPIPE' && !rules.hasCompanion ? new ReaderGone() : new FileError('stdout', error);
  }
  return { ...NOT_KEPT, write: (chunks) => write(chunks).catch(fail), writeNow: writingNow('stdout', 1) };
}

function writingTo(name: string, descriptor: number): Output {
  const write = descriptorWriter(descriptor);
  return { ...NOT_KEPT, write: (chunks) => blame(name, write(chunks)), writeNow: writingNow(name, descriptor) };
}

async function fileOutput(name: string, rules: OutputRules): Promise<Output> {
  const file = new NewFile(name, rules);
  async function commit(): Promise<void> {
    await file.commit();
    if (rules.durable) onlyCopies.add(identityOf(statSync(name, { bigint: true })));
  }
  return {
    ...writingTo(name, file.descriptor),
    isKept: true,
    commit: () => blame(name, commit()),
    discard: () => file.discard(),
  };
}

async function deviceOutput(name: string, { isPacked }: OutputRules): Promise<Output> {
  // Opening a named pipe waits for its reader, and Ctrl-C must be seen meanwhile.
  const descriptor = await promisify(open)(name, 'w');
  const discard = (): void => closeSync(descriptor);
  if (!(isPacked && isTerminal(descriptor))) return { ...writingTo(name, descriptor), discard };
  discard();
  throw new Error(NOT_TO_TERMINAL);
}

/** `-` is standard output. */
export async function outputTo(name: string, rules: OutputRules): Promise<Output> {
  if (name === '-') return standardOutput(rules);
  const existing = attempt(() => statSync(name, { bigint: true, throwIfNoEntry: false }));
  refuseProtected(name, existing, rules);
  if (existing && isSameFile(existing, statsOf(1)) && lstatSync(name).isSymbolicLink()) return standardOutput(rules);
  // A rename would replace /dev/null or a named pipe with a file.
  if (existing?.isCharacterDevice() || existing?.isFIFO()) return blame(name, deviceOutput(name, rules));
  // Opening /dev/stderr anew would ignore where its descriptor stands, and whether it may be written.
  const descriptor = existing && descriptorNamed(name);
  if (descriptor !== undefined) return writingTo(name, descriptor);
  if (existing && !existing.isFile()) throw new FileError(name, 'is not a regular file');
  if (!rules.force && isTaken(name)) throw new FileError(name, EXISTS);
  return blame(name, fileOutput(name, rules));
}

/** Writes texts to their files, or with `-` to standard output. None appears unless all can be begun. */
export async function save(
  texts: readonly (readonly [name: string, text: string | Uint8Array])[],
  task: Task,
): Promise<void> {
  const rules = { ...rulesOf(task), hasCompanion: texts.length > 1 };
  const outputs: Output[] = [];
  try {
    for (const [name] of texts) outputs.push(await outputTo(name, rules));
    for (const [index, output] of outputs.entries()) await output.write([toBytes(texts[index][1], 'text')]);
    for (const output of outputs) await output.commit();
  } finally {
    for (const output of outputs) output.discard();
  }
}
