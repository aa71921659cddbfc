import type { PathLike } from 'node:fs';
import { Writable } from 'node:stream';
import { CODINGS } from '../core/codecs.js';
import { FLUSH_INTERVAL, readerOf } from '../core/common-options.js';
import type { EncoderOptions, LinkOptions } from '../core/options.js';
import type { Stats } from '../core/results.js';
import {
  type Callback,
  checkCallback,
  destroyedError,
  FLUSH,
  type FlushCallback,
  queueFlush,
} from '../streams/callbacks.js';
import { CodecStream } from '../streams/codec-stream.js';
import { passedThrough, type StreamOptions } from '../streams/stream-options.js';
import { invalidType } from '../support/argument-errors.js';
import type { RawOptions } from '../support/option-reader.js';
import { APPEND_FLUSH_INTERVAL, Appender } from './appender.js';

/** Options of {@link createAppendStream}. Here `flushInterval` defaults to 1000, and `frameSize` suits the window. */
export type AppendOptions = EncoderOptions & StreamOptions & { format?: 'frame' | undefined };

/** The streams that hold unflushed bytes. Their timers let the process end, so they are flushed just before it does. */
const unflushed = new Set<AppendStream>();

function flushAll(): void {
  for (const stream of unflushed) if (!stream.writableEnded && !stream.writableCorked) stream.flush();
}

function noteUnflushed(stream: AppendStream, isUnflushed: boolean): void {
  if (isUnflushed === unflushed.has(stream)) return;
  if (unflushed.size === 0) process.on('beforeExit', flushAll);
  if (isUnflushed) unflushed.add(stream);
  else unflushed.delete(stream);
  if (unflushed.size === 0) process.off('beforeExit', flushAll);
}

/** Compresses what is written to it onto the end of a file. */
export class AppendStream extends Writable {
  readonly #path: PathLike;
  readonly #options: RawOptions;
  readonly #encoder: CodecStream;
  #file: Appender | undefined;

  /** @internal */
  constructor(path: PathLike, values: unknown) {
    const options = readerOf(values);
    options.oneOf('format', ['frame']);
    const flushInterval = options.read(FLUSH_INTERVAL) ?? APPEND_FLUSH_INTERVAL;
    const coding = { ...options.values, flushInterval, signal: undefined, encoding: undefined };
    const encoder = new CodecStream(coding, { coding: CODINGS.encode, isFile: true });
    super(passedThrough(options));
    this.#path = path;
    this.#options = coding;
    this.#encoder = encoder.on('data', (bytes) => this.#put(bytes)).on('error', (error) => this.destroy(error));
  }

  /** How much this stream has taken, and how much it has made of that. */
  get stats(): Stats {
    return this.#encoder.stats;
  }

  /** Calls back once all that was written before it is in the file, where it outlives this process. */
  flush(callback?: FlushCallback): void {
    queueFlush(this, checkCallback(callback));
  }

  /** @internal */
  override _construct(callback: Callback): void {
    if (this.destroyed) callback();
    else this.#open().then(() => callback(), callback);
  }

  /** @internal */
  override _write(chunk: Uint8Array, _encoding: BufferEncoding, callback: Callback): void {
    noteUnflushed(this, chunk !== FLUSH);
    if (chunk === FLUSH) this.#encoder.flush(this.#onceStored(callback));
    else this.#encoder.write(chunk, this.#onceStored(callback));
  }

  /** @internal */
  override _final(callback: Callback): void {
    noteUnflushed(this, false);
    this.#encoder.end(this.#onceStored(callback));
  }

  /** @internal */
  override _destroy(error: Error | null, callback: Callback): void {
    // A signal that is already aborted destroys the stream before its fields exist.
    if (!(#encoder in (this as object))) callback(error);
    else
      this.#close().then(
        () => callback(error),
        (failure) => callback(error ?? failure),
      );
  }

  async #open(): Promise<void> {
    this.#file = await Appender.open(this.#path, this.#options);
  }

  async #close(): Promise<void> {
    noteUnflushed(this, false);
    this.#encoder.destroy();
    await this.#file?.close();
  }

  /** The encoder may call back while its last output still waits for the next tick. Reading it emits it now. */
  #onceStored(callback: Callback): Callback {
    return (error) => {
      while (this.#encoder.read() !== null);
      callback(this.errored ?? error ?? (this.destroyed ? destroyedError() : undefined));
    };
  }

  #put(bytes: Uint8Array): void {
    try {
      if (!this.destroyed) this.#file?.write(bytes);
    } catch (error) {
      this.destroy(error as Error);
    }
  }
}

/**
 * Opens or creates a file of frames, closes a last frame that a crash has torn, and starts a new one.
 * A file that is not ours, or has a damaged header or block head, gives an `'error'` and is left as it is.
 */
export function createAppendStream(path: PathLike, options?: AppendOptions | readonly LinkOptions[]): AppendStream {
  if (typeof path !== 'string' && !(path instanceof Uint8Array) && !(path instanceof URL))
    throw invalidType('path', 'a string, Buffer or URL', path);
  return new AppendStream(path, options);
}
