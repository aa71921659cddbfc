import { constants, type PathLike, readSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { MAX_HEADER_BYTES } from '../frame/header.js';
import { refused } from '../support/argument-errors.js';
import { type LatchpackError, truncated } from '../support/errors.js';
import type { Steps } from '../support/steps.js';

/** Where blocks are shorter than this, one long read takes less time than a read for each head. */
const SHORT_BLOCK_BYTES = 4096;
const LONG_READ_BYTES = 2 ** 17;

/** Opens a file that can be read at any offset. It does not wait for the writer of a named pipe. */
export async function openRegularFile(path: PathLike, flags: number): Promise<{ handle: FileHandle; size: number }> {
  const handle = await open(path, flags | constants.O_NONBLOCK);
  try {
    const stats = await handle.stat();
    if (!stats.isFile()) throw refused(`"${path}" is not a regular file`);
    return { handle, size: stats.size };
  } catch (error) {
    await handle.close();
    throw error;
  }
}

/** Newer versions of Node end the process if an open FileHandle is garbage-collected. */
const closer = new FinalizationRegistry((handle: FileHandle) => handle.close().catch(() => {}));

export function closeWhenDropped(owner: object, handle: FileHandle): void {
  closer.register(owner, handle);
}

export function shrunk(offset: number): LatchpackError {
  return truncated('sooner than it did when the file was opened', offset);
}

/** The bytes that an open file had at one moment. */
export class PackedBytes {
  readonly size: number;
  readonly #handle: FileHandle;
  readonly #headBuffer = new Uint8Array(LONG_READ_BYTES);
  #heads = this.#headBuffer.subarray(0, 0);
  #headsAt = 0;
  #lastHeadAt = 0;

  constructor(handle: FileHandle, size: number) {
    this.#handle = handle;
    this.size = size;
  }

  /**
   * Enough bytes for the header or head at `offset`, valid until the next call. The read is synchronous, because a
   * walk makes thousands of them one after another, and each would wait far longer for a thread than for its bytes.
   */
  headAt(offset: number): Uint8Array {
    const needed = Math.min(offset + MAX_HEADER_BYTES, this.size);
    if (offset < this.#headsAt || needed > this.#headsAt + this.#heads.length) {
      const wanted = offset - this.#lastHeadAt < SHORT_BLOCK_BYTES ? LONG_READ_BYTES : MAX_HEADER_BYTES;
      const count = readSync(this.#handle.fd, this.#headBuffer, 0, Math.min(wanted, this.size - offset), offset);
      this.#heads = this.#headBuffer.subarray(0, count);
      this.#headsAt = offset;
    }
    this.#lastHeadAt = offset;
    return this.#heads.subarray(offset - this.#headsAt);
  }

  *read(start: number, end: number): Steps<Uint8Array> {
    const bytes = new Uint8Array(end - start);
    for (let at = 0; at < bytes.length; ) {
      const { bytesRead } = yield* awaiting(this.#handle.read(bytes, at, bytes.length - at, start + at));
      if (bytesRead === 0) throw shrunk(start + at);
      at += bytesRead;
    }
    return bytes;
  }

  /** Hands on the bytes in pieces. */
  *forEachPiece(start: number, end: number, take: (piece: Uint8Array) => Steps): Steps {
    for (let at = start; at < end; at += LONG_READ_BYTES)
      yield* take(yield* this.read(at, Math.min(at + LONG_READ_BYTES, end)));
  }

  /** Where the zeros at the end begin. */
  *zerosFrom(): Steps<number> {
    for (let end = this.size, step = MAX_HEADER_BYTES; end > 0; end -= step, step = LONG_READ_BYTES) {
      const start = Math.max(end - step, 0);
      const last = (yield* this.read(start, end)).findLastIndex((byte) => byte !== 0);
      if (last >= 0) return start + last + 1;
    }
    return 0;
  }
}

function* awaiting<Value>(promise: Promise<Value>): Steps<Value> {
  let settled!: PromiseSettledResult<Value>;
  const outcome = Promise.allSettled([promise]);
  yield (resume) =>
    void outcome.then((results) => {
      [settled] = results;
      resume();
    });
  if (settled.status === 'rejected') throw settled.reason;
  return settled.value;
}
