// A file that appears under its name whole or not at all.
import {
  type BigIntStats,
  closeSync,
  fchmodSync,
  fchownSync,
  fsync,
  futimesSync,
  linkSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { dirname, sep } from 'node:path';
import { promisify } from 'node:util';
import { codeOf } from '../report.js';
import { removeOnExit } from './signals.js';

export const EXISTS: string = 'already exists; -f overwrites it';

export interface NewFileRules {
  readonly force: boolean;
  /** The file whose owner, mode and times the output takes. */
  readonly like?: BigIntStats | undefined;
  /** Whether `commit` waits until the bytes would survive a power cut. */
  readonly durable?: boolean | undefined;
}

/** Gives undefined for whatever goes wrong. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function isTaken(name: string): boolean {
  return attempt(() => lstatSync(name, { throwIfNoEntry: false })) !== undefined;
}

/** A hard link fails if the name was taken meanwhile, where a rename would replace that file. */
function publishUnlessTaken(temporary: string, name: string): void {
  try {
    linkSync(temporary, name);
  } catch (error) {
    if (codeOf(error) === 'EEXIST' || isTaken(name)) throw new Error(EXISTS);
    renameSync(temporary, name);
  }
}

export async function syncDirectory(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const directory = openSync(path, 'r');
  await promisify(fsync)(directory).finally(() => closeSync(directory));
}

/** Node reads a negative number of seconds as now, and a string of them rightly. */
function secondsOf(nanoseconds: bigint): string {
  return String(Number(nanoseconds) / 1e9);
}

/** A user may lack the right, or a file system the field, which is no reason to fail. */
function takeAfter(descriptor: number, like: BigIntStats): void {
  // The group comes before the mode, and the owner after it, so that nobody has more rights meanwhile.
  attempt(() => fchownSync(descriptor, -1, Number(like.gid)));
  attempt(() => fchmodSync(descriptor, Number(like.mode) & 0o777));
  attempt(() => futimesSync(descriptor, secondsOf(like.atimeNs), secondsOf(like.mtimeNs)));
  attempt(() => fchownSync(descriptor, Number(like.uid), -1));
}

export class NewFile {
  readonly descriptor: number;
  readonly #name: string;
  readonly #temporary: string;
  readonly #rules: NewFileRules;
  readonly #forget: () => void;
  #isOpen = true;

  constructor(name: string, rules: NewFileRules) {
    this.#name = name;
    this.#rules = rules;
    // The name need not be secret, because 'wx' never opens a file or a link that is there already.
    this.#temporary = `${dirname(name)}${sep}.latchpack-${Math.random().toString(36).slice(2)}.tmp`;
    this.#forget = removeOnExit(this.#temporary);
    try {
      this.descriptor = openSync(this.#temporary, 'wx', rules.like ? 0o600 : 0o666);
    } catch (error) {
      this.#forget();
      throw error;
    }
  }

  async commit(): Promise<void> {
    const { force, like, durable } = this.#rules;
    if (like) takeAfter(this.descriptor, like);
    if (durable) await promisify(fsync)(this.descriptor);
    this.#close();
    if (force) renameSync(this.#temporary, this.#name);
    else publishUnlessTaken(this.#temporary, this.#name);
    if (durable) await syncDirectory(dirname(this.#name));
  }

  /** Removes the temporary name, and with it whatever was not committed. */
  discard(): void {
    attempt(() => this.#close());
    rmSync(this.#temporary, { force: true });
    this.#forget();
  }

  #close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    closeSync(this.descriptor);
  }
}
