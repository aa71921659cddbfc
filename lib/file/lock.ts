// One writer for a file. Node has no flock(), so each writer makes a claim: an empty file whose name says who made
// it, and for which file. A writer holds the lock if it then sees no other live claim. No two claims have the same
// name, so removing a dead one can never remove a live one.
import {
  type BigIntStats,
  closeSync,
  openSync,
  type PathLike,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
  unlinkSync,
  utimesSync,
} from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { attempt, LatchpackError } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { xxh64Low } from '../support/xxh64.js';

/** A holder touches its claim this often. That is the only sign of life from another container or machine. */
const TOUCH_MS = 500;
const STALE_MS = 3000;
/** Long enough for a claim to go stale, and for the old process of an overlapping restart to leave. */
const WAIT_MS = 5000;
const RETRY_MS = 50;

const CLAIM = /^\.latchpack-lock-(?<host>\w+)-(?<pid>\d+)-(?<start>\d+)-\w+-(?<file>[\d.]+)$/;

/** Where claims for one file are. They name it by its inode, so they hold through links and a rename. */
interface Place {
  readonly folder: string;
  readonly file: string;
  /** Set for a folder that all users share. Only these may have made a claim there. */
  readonly users?: readonly (number | undefined)[];
}

interface Claim {
  readonly path: string;
  /** It is kept open, which Linux shows to other processes. */
  readonly descriptor: number;
}

/** Names the set of processes in which this process's id has its meaning. */
function hostId(): string {
  const namespace = attempt(() => readlinkSync('/proc/self/ns/pid'));
  return xxh64Low(Buffer.from(`${hostname()} ${namespace}`), 0).toString(36);
}

function isGone(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** When a process started, in Linux's clock ticks. It is the 20th field after the program's name. */
function startOf(pid: number): string | undefined {
  return attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'))
    ?.split(') ')
    .at(-1)
    ?.split(' ')[19];
}

/** On Linux, this tells a holder that is only stopped or busy from another process that has since got its id. */
function stillHolds(pid: number, start: string, claim: string): boolean {
  const folder = `/proc/${pid}/fd`;
  const descriptors = attempt(() => readdirSync(folder));
  // Another user's process does not show what it has open.
  if (!descriptors) return startOf(pid) === start;
  return descriptors.some((descriptor) => attempt(() => readlinkSync(join(folder, descriptor)))?.endsWith(claim));
}

/** Gives the process of a live claim that is not among `own`, and removes the dead claims that it meets. */
function rivalIn({ folder, file, users }: Place, host: string, own: readonly Claim[]): number | undefined {
  for (const name of attempt(() => readdirSync(folder)) ?? []) {
    const claim = CLAIM.exec(name)?.groups;
    const path = claim && join(folder, name);
    const stats = path && !own.some((each) => each.path === path) && attempt(() => statSync(path));
    if (!stats || users?.includes(stats.uid) === false) continue;
    const pid = Number(claim.pid);
    if (claim.host !== host || !isGone(pid)) {
      if (claim.file !== file) continue;
      if (Math.abs(Date.now() - stats.mtimeMs) < STALE_MS || stillHolds(pid, claim.start, name)) return pid;
    }
    attempt(() => unlinkSync(path));
  }
  return undefined;
}

/** It blocks the thread if the steps are being run to their end at once. */
function* pause(ms: number): Steps {
  let hasWaited = false;
  yield (resume) =>
    setTimeout(() => {
      hasWaited = true;
      resume();
    }, ms);
  if (!hasWaited) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

export class FileLock {
  /** One in each place where this process may make a file. */
  readonly #claims: Claim[] = [];
  readonly #timer = setInterval(() => this.#touch(), TOUCH_MS).unref();
  #touchedAt = Date.now();
  #isLost = false;

  private constructor(places: readonly Place[], host: string) {
    const maker = `${host}-${process.pid}-${startOf(process.pid) ?? 0}`;
    for (const { folder, file } of places) {
      const path = join(folder, `.latchpack-lock-${maker}-${Math.random().toString(36).slice(2)}-${file}`);
      attempt(() => this.#claims.push({ path, descriptor: openSync(path, 'wx') }));
    }
  }

  /** Waits some seconds for another writer to leave. `stats` are those of the open file. */
  static *acquire(path: PathLike, { dev, ino, uid }: BigIntStats): Steps<FileLock> {
    const places: Place[] = [
      { folder: dirname(attempt(() => realpathSync.native(path)) ?? String(path)), file: `${ino}` },
      // A service may own its log but not the log's folder, and a hard link may be in another folder.
      { folder: tmpdir(), file: `${dev}.${ino}`, users: [Number(uid), process.getuid?.()] },
    ];
    const host = hostId();
    for (const deadline = performance.now() + WAIT_MS; ; ) {
      const lock = new FileLock(places, host);
      const rival = places.map((place) => rivalIn(place, host, lock.#claims)).find(Boolean);
      if (!rival) return lock;
      lock.release();
      if (performance.now() > deadline) {
        const advice = 'stop that one first, or give each writer a file of its own';
        throw new LatchpackError('ERR_LATCHPACK_MISMATCH', `Another writer, process ${rival}, has the file; ${advice}`);
      }
      // Two that start together see each other, and must not try again together.
      yield* pause(RETRY_MS * (0.5 + Math.random()));
    }
  }

  /** False if this process stood still for so long that another took it for dead. Ask just before each write. */
  get isHeld(): boolean {
    if (Date.now() - this.#touchedAt > TOUCH_MS) this.#touch();
    return !this.#isLost;
  }

  release(): void {
    clearInterval(this.#timer);
    for (const { path, descriptor } of this.#claims.splice(0)) {
      attempt(() => unlinkSync(path));
      closeSync(descriptor);
    }
  }

  #touch(): void {
    this.#touchedAt = Date.now();
    try {
      for (const { path } of this.#claims) utimesSync(path, this.#touchedAt / 1000, this.#touchedAt / 1000);
    } catch (error) {
      this.#isLost ||= (error as NodeJS.ErrnoException).code === 'ENOENT';
    }
  }
}
