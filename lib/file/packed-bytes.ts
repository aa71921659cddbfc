// Reads and decodes parts of an open file.
import { type BigIntStats, constants, type PathLike, readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { NOWHERE, type Sink } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { Session } from '../core/session.js';
import { MAX_HEADER_BYTES } from '../frame/header.js';
import { refused } from '../support/argument-errors.js';
import { NO_BYTES } from '../support/bytes.js';
import { type LatchpackError, truncated } from '../support/errors.js';
import { OptionReader, type RawOptions } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';

/** Where blocks are shorter than this, one long read takes less time than a read for each head. */
const SHORT_BLOCK_BYTES = 4096;
const LONG_READ_BYTES = 2 ** 17;

/** With this flag, opening a named pipe does not wait for its other end, and so it can be refused. */
export const WITHOUT_WAITING: number = constants.O_NONBLOCK;

export function requireRegularFile(path: PathLike, stats: BigIntStats): void {
  if (!stats.isFile()) throw refused(`"${path}" is not a regular file`);
}

export function shrunk(offset: number): LatchpackError {
  return truncated('sooner than it did when the file was opened', offset);
}

/** Making one checks the options. */
export function frameDecoder(options: RawOptions, startOffset = 0, sink = NOWHERE): Session {
  return new Session(new OptionReader(options), { coding: CODINGS.decode, startOffset }, sink);
}

/** The bytes that an open file had at one moment. */
export class PackedBytes {
  readonly size: number;
  readonly #file: FileHandle | number;
  readonly #decoding: RawOptions;
  readonly #headBuffer = new Uint8Array(LONG_READ_BYTES);
  #heads = this.#headBuffer.subarray(0, 0);
  #headsAt = 0;
  #lastHeadAt = 0;

  /** Steps that read from a bare descriptor never wait. `decoding` holds the options of a decoder. */
  constructor(file: FileHandle | number, size: number, decoding: RawOptions) {
    this.#file = file;
    this.size = size;
    this.#decoding = decoding;
  }

  /**
   * Enough bytes for the header or head at `offset`, valid until the next call. The read is synchronous, because a
   * walk makes thousands of them one after another, and each would wait far longer for a thread than for its bytes.
   */
  headAt(offset: number): Uint8Array {
    const needed = Math.min(offset + MAX_HEADER_BYTES, this.size);
    if (offset < this.#headsAt || needed > this.#headsAt + this.#heads.length) {
      const wanted = offset - this.#lastHeadAt < SHORT_BLOCK_BYTES ? LONG_READ_BYTES : MAX_HEADER_BYTES;
      const descriptor = typeof this.#file === 'number' ? this.#file : this.#file.fd;
      const count = readSync(descriptor, this.#headBuffer, 0, Math.min(wanted, this.size - offset), offset);
      this.#heads = this.#headBuffer.subarray(0, count);
      this.#headsAt = offset;
    }
    this.#lastHeadAt = offset;
    return this.#heads.subarray(offset - this.#headsAt);
  }

  *read(start: number, end: number): Steps<Uint8Array> {
    const file = this.#file;
    const bytes = new Uint8Array(end - start);
    for (let at = 0; at < bytes.length; ) {
      const count =
        typeof file === 'number'
          ? readSync(file, bytes, at, bytes.length - at, start + at)
          : (yield* awaiting(file.read(bytes, at, bytes.length - at, start + at))).bytesRead;
      if (count === 0) throw shrunk(start + at);
      at += count;
    }
    return bytes;
  }

  /** Decodes from the header at `start` up to the end of a block at `end`, and then `more`. Without a sink, it only verifies. */
  *decode(start: number, end: number, sink?: Sink, more: Uint8Array = NO_BYTES): Steps {
    const decoder = frameDecoder(this.#decoding, start, sink);
    for (let at = start; at < end; at += LONG_READ_BYTES)
      yield* decoder.code(yield* this.read(at, Math.min(at + LONG_READ_BYTES, end)), 'more');
    yield* decoder.code(more, 'flush');
  }

  /** Where the zeros at the end begin. */
  *zerosFrom(): Steps<number> {
    for (let end = this.size, step = MAX_HEADER_BYTES; end > 0; end -= step, step = LONG_READ_BYTES, yield) {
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
