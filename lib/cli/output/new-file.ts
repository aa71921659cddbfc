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
import { attempt, cannotSync } from '../../support/errors.js';
import { statsOf } from '../descriptors.js';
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

async function sync(descriptor: number): Promise<void> {
  try {
    await promisify(fsync)(descriptor);
  } catch (error) {
    if (!cannotSync(error)) throw error;
  }
}

/** Gives false where a folder cannot be opened for that: on Windows, or if the user may write it but not read it. */
async function syncDirectory(path: string): Promise<boolean> {
  if (process.platform === 'win32') return false;
  let directory: number;
  try {
    directory = openSync(path, 'r');
  } catch (error) {
    if (codeOf(error) === 'EACCES' || cannotSync(error)) return false;
    throw error;
  }
  await sync(directory).finally(() => closeSync(directory));
  return true;
}

/** Node reads a negative number of seconds as now, and a string of them rightly. */
function secondsOf(nanoseconds: bigint): string {
  return String(Number(nanoseconds) / 1e9);
}

/** Node cuts a time to the microsecond, and file systems to a second or two at worst. */
const ROUNDINGS_NS = [0n, 1_000n, 2_000n, 10_000_000n, 1_000_000_000n, 2_000_000_000n];

/** `make` would take an output that is older than its input by a rounding for stale. */
function copyTimes(descriptor: number, { atimeNs, mtimeNs }: BigIntStats): void {
  for (const rounding of ROUNDINGS_NS) {
    futimesSync(descriptor, secondsOf(atimeNs), secondsOf(mtimeNs + rounding));
    if (statsOf(descriptor).mtimeNs >= mtimeNs) return;
  }
}

/** A user may lack the right, or a file system the field, which is no reason to fail. */
function takeAfter(descriptor: number, like: BigIntStats): void {
  // The group comes before the mode, and the owner after it, so that nobody has more rights meanwhile.
  attempt(() => fchownSync(descriptor, -1, Number(like.gid)));
  // The rights of the input's group must not go to another group.
  const rights = statsOf(descriptor).gid === like.gid ? 0o777 : 0o707;
  attempt(() => fchmodSync(descriptor, Number(like.mode) & rights));
  attempt(() => copyTimes(descriptor, like));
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
    if (durable) await sync(this.descriptor);
    else this.#close();
    if (force) renameSync(this.#temporary, this.#name);
    else publishUnlessTaken(this.#temporary, this.#name);
    // A journalling file system also stores a file's new name when the file itself is synced.
    if (durable && !(await syncDirectory(dirname(this.#name)))) await sync(this.descriptor);
    // This reports a write that has failed late, as on NFS.
    this.#close();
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
