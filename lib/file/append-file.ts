// The end of a file of frames, locked and mended so that more can follow. Its steps can also be run to their end at
// once, as they must be when the process exits.
import {
  appendFileSync,
  closeSync,
  constants,
  existsSync,
  fdatasync,
  fdatasyncSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  type PathLike,
  realpathSync,
  statSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { BlockWriter } from '../frame/block-writer.js';
import type { StreamLink } from '../frame/stream-cursor.js';
import { attempt, cannotSync, LatchpackError, restated } from '../support/errors.js';
import type { RawOptions } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { FileLock } from './lock.js';
import { PackedBytes, requireRegularFile, WITHOUT_WAITING } from './packed-bytes.js';
import { Survey } from './survey.js';

/** A write then never leaves a hole in a file that was emptied. Windows cannot truncate a file that was opened so. */
const APPEND = process.platform === 'win32' ? 0 : constants.O_APPEND;

export interface AppendTarget {
  readonly path: PathLike;
  /** The permissions of a file that has to be created. */
  readonly mode: number | undefined;
  /** The options with which to decode the file's last frame. */
  readonly decoding: RawOptions;
}

export class AppendFile {
  /** Whether the file ends with a finished stream. */
  isFinished = false;
  /** Whether the last writer had left it unfinished. */
  wasCut = false;
  readonly #target: AppendTarget;
  readonly #descriptor: number;
  readonly #isNew: boolean;
  #lock: FileLock | undefined;
  /** The size that the file has unless someone else has changed it. */
  #size = 0;
  /** Where the whole blocks of earlier writers end, once a repair has found that. */
  #startSize = Infinity;
  #isNameSynced: boolean;

  constructor(target: AppendTarget) {
    const { path, mode } = target;
    this.#target = target;
    this.#isNew = !existsSync(path);
    this.#isNameSynced = !this.#isNew;
    this.#descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT | APPEND | WITHOUT_WAITING, mode);
  }

  /** False once the file has been renamed or removed, as can happen while a writer waits for the lock. */
  get hasItsName(): boolean {
    const named = statSync(this.#target.path, { bigint: true, throwIfNoEntry: false });
    return named?.ino === fstatSync(this.#descriptor, { bigint: true }).ino;
  }

  *lock(): Steps {
    if (this.#lock?.isHeld) return;
    this.unlock();
    const stats = fstatSync(this.#descriptor, { bigint: true });
    requireRegularFile(this.#target.path, stats);
    this.#lock = yield* FileLock.acquire(this.#target.path, stats);
  }

  /**
   * Closes a last frame that is torn, and gives the link for the next. Whenever this is interrupted, the file is again
   * whole blocks and at most a torn end mark.
   */
  *repair(): Steps<StreamLink | undefined> {
    for (;;) {
      yield* this.lock();
      this.#size = fstatSync(this.#descriptor).size;
      try {
        const survey = yield* Survey.of(new PackedBytes(this.#descriptor, this.#size, this.#target.decoding));
        const last = yield* checkLastFrame(survey);
        if (!(yield* this.#mend(survey))) continue;
        const { link } = survey.scanner.cursor;
        // Neither an old dictionary nor old damage is a reason to stop a log. After damage, a new stream begins.
        return link && last !== 'damaged' ? { ...link, isVerified: last === 'sound' } : undefined;
      } catch (error) {
        if (!(error instanceof LatchpackError)) throw error;
        // It may have been rotated while it was being read.
        if (!this.isAsLeft) continue;
        const advice =
          error.code === 'ERR_LATCHPACK_CORRUPT' ? (['salvage', 'reads on past damage'] as const) : undefined;
        throw restated(error, advice, '; nothing was appended to this file');
      }
    }
  }

  /** Gives false, and adds nothing, if someone else has changed the file. It then needs a repair and a new frame. */
  write(bytes: Uint8Array): boolean {
    if (!this.isAsLeft) return false;
    const before = this.#size;
    this.isFinished = false;
    for (let at = 0; at < bytes.length; at = this.#size - before)
      this.#size += writeSync(this.#descriptor, bytes, at, bytes.length - at, APPEND ? null : this.#size);
    // The file may have been emptied just after the check, and would then begin with a block that has no header.
    if (before === 0 || fstatSync(this.#descriptor).size !== bytes.length) return true;
    ftruncateSync(this.#descriptor, 0);
    return false;
  }

  /** Waits until what was written would survive a power cut, where the host can promise that. */
  *sync(): Steps {
    let outcome: { error: unknown } | undefined;
    yield (resume) => {
      const done = (error: unknown): void => {
        outcome = { error };
        resume();
      };
      try {
        fdatasync(this.#descriptor, done);
      } catch (error) {
        process.nextTick(done, error);
      }
    };
    try {
      if (!outcome) fdatasyncSync(this.#descriptor);
      else if (outcome.error) throw outcome.error;
    } catch (error) {
      if (!cannotSync(error)) throw error;
    }
    if (!this.#isNameSynced) attempt(() => syncPath(dirname(realpathSync(this.#target.path))));
    this.#isNameSynced = true;
  }

  /** Takes back all that this writer has added, and the file itself if it made it. */
  rollBack(): void {
    if (!this.#lock?.isHeld || fstatSync(this.#descriptor).size < this.#startSize) return;
    ftruncateSync(this.#descriptor, this.#startSize);
    if (this.#isNew && this.#startSize === 0 && this.hasItsName) unlinkSync(realpathSync(this.#target.path));
  }

  close(): void {
    this.unlock();
    closeSync(this.#descriptor);
  }

  /** Whether it is locked, and nobody else has changed it. */
  get isAsLeft(): boolean {
    return this.#lock?.isHeld === true && fstatSync(this.#descriptor).size === this.#size;
  }

  unlock(): void {
    this.#lock?.release();
    this.#lock = undefined;
    this.#startSize = Infinity;
  }

  *#mend({ scanner, cut, doubtfulTail }: Survey): Steps<boolean> {
    if (!this.isAsLeft) return false;
    this.#startSize = scanner.offset;
    this.isFinished = !cut;
    this.wasCut ||= cut !== undefined && scanner.offset > 0;
    if (doubtfulTail) this.#setAside(doubtfulTail);
    if (scanner.offset < this.#size) {
      ftruncateSync(this.#descriptor, scanner.offset);
      this.#size = scanner.offset;
      // Otherwise a power cut could bring the torn bytes back behind the new ones.
      yield* this.sync();
    }
    if (!scanner.header) return true;
    let mark!: Uint8Array;
    new BlockWriter(scanner.header.hasChecksums, scanner.cursor).end({ write: (head) => (mark = head) }, true);
    return this.write(mark);
  }

  /** The copy must be on disk before the bytes are cut off. */
  #setAside(bytes: Uint8Array): void {
    const path = `${realpathSync(this.#target.path)}.torn`;
    appendFileSync(path, bytes, { mode: fstatSync(this.#descriptor).mode & 0o777 });
    for (const each of [path, dirname(path)]) attempt(() => syncPath(each));
    process.emitWarning(
      `The torn end of a log may hide whole blocks, so its ${bytes.length} bytes were moved to ${path}`,
    );
  }
}

/** A link vouches for the last frame's size, which a damaged head could have changed. So that frame is decoded. */
function* checkLastFrame(survey: Survey): Steps<'sound' | 'unknown' | 'damaged'> {
  try {
    if (survey.frames.length > 0) yield* survey.verify(survey.frames.length - 1);
    return 'sound';
  } catch (error) {
    if (!(error instanceof LatchpackError)) throw error;
    if (error.code !== 'ERR_LATCHPACK_CORRUPT') return 'unknown';
    // Damage in an unfinished frame may have led the walk astray, and a repair would then bury later frames.
    if (survey.scanner.header) throw error;
    return 'damaged';
  }
}

function syncPath(path: string): void {
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
