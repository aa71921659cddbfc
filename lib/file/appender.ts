// The end of a file of frames, mended so that more can follow.
import { constants, fstatSync, ftruncateSync, type PathLike, writeSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { drive } from '../core/driver.js';
import { BlockWriter } from '../frame/block-writer.js';
import { concat } from '../support/bytes.js';
import { LatchpackError, mismatch, restated } from '../support/errors.js';
import type { RawOptions } from '../support/option-reader.js';
import { closeWhenDropped, openRegularFile, PackedBytes } from './packed-bytes.js';
import { survey } from './survey.js';

/** In milliseconds. A log that is appended to is usually followed by someone. */
export const APPEND_FLUSH_INTERVAL: number = 1000;

/** Writers that race then interleave, and never overwrite. Windows cannot truncate a file that was opened so. */
const APPEND = process.platform === 'win32' ? 0 : constants.O_APPEND;

export class Appender {
  readonly #handle: FileHandle;
  /** The size that the file has unless someone else has changed it. */
  #size: number;

  private constructor(handle: FileHandle, size: number) {
    this.#handle = handle;
    this.#size = size;
    closeWhenDropped(this, handle);
  }

  /** Creates the file, or closes its last frame. `options` are those of the encoder whose frames will follow. */
  static async open(path: PathLike, options: RawOptions): Promise<Appender> {
    const { handle, size } = await openRegularFile(path, constants.O_RDWR | constants.O_CREAT | APPEND);
    const appender = new Appender(handle, size);
    try {
      await appender.#repair({ ...options, engine: undefined, trace: undefined, traceWindow: undefined });
      return appender;
    } catch (error) {
      await handle.close();
      if (!(error instanceof LatchpackError)) throw error;
      const advice = error.code === 'ERR_LATCHPACK_CORRUPT' ? ', and "options.salvage" reads on past damage' : '';
      throw restated(error, `; nothing was appended to this file${advice}`);
    }
  }

  /** It is synchronous, so that no other writer in this process can come between the check and the write. */
  write(bytes: Uint8Array): void {
    this.#checkSoleWriter();
    for (let at = 0; at < bytes.length; ) {
      const count = writeSync(this.#handle.fd, bytes, at, bytes.length - at, this.#size);
      at += count;
      this.#size += count;
    }
  }

  /** Waits until what was written would survive a power cut. */
  sync(): Promise<void> {
    return this.#handle.sync();
  }

  close(): Promise<void> {
    return this.#handle.close();
  }

  /** Whenever this is interrupted, the file is again whole blocks and at most a torn end mark. */
  async #repair(options: RawOptions): Promise<void> {
    const { wholeBytes, openFrame } = await drive(survey(new PackedBytes(this.#handle, this.#size), options));
    if (wholeBytes < this.#size) {
      this.#checkSoleWriter();
      ftruncateSync(this.#handle.fd, wholeBytes);
      this.#size = wholeBytes;
      // Otherwise a power cut could bring the torn bytes back behind the new ones.
      await this.sync();
    }
    if (openFrame) new BlockWriter(openFrame.check, []).end({ write: (...pieces) => this.write(concat(pieces)) });
  }

  #checkSoleWriter(): void {
    if (fstatSync(this.#handle.fd).size !== this.#size)
      throw mismatch('Another writer has changed the file, so this one has stopped', this.#size);
  }
}
