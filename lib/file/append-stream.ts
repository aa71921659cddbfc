import type { PathLike } from 'node:fs';
import { Writable } from 'node:stream';
import type { Boundary } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { FLUSH_INTERVAL, readerOf } from '../core/common-options.js';
import { Driver } from '../core/driver.js';
import type { EncoderOptions, LinkOptions } from '../core/options.js';
import type { Stats } from '../core/results.js';
import { Session } from '../core/session.js';
import {
  type Callback,
  checkCallback,
  destroyedError,
  FLUSH,
  type FlushCallback,
  queueFlush,
} from '../streams/callbacks.js';
import { FlushTimer } from '../streams/flush-timer.js';
import { sinkInto } from '../streams/outlet.js';
import { passedThrough, type StreamOptions } from '../streams/stream-options.js';
import { invalidType } from '../support/argument-errors.js';
import { NO_BYTES, toBytes } from '../support/bytes.js';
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
  readonly #session: Session;
  readonly #driver: Driver<Uint8Array>;
  readonly #timer: FlushTimer;
  #file: Appender | undefined;

  /** @internal */
  constructor(path: PathLike, values: unknown) {
    const options = readerOf(values);
    const output: Uint8Array[] = [];
    options.oneOf('format', ['frame']);
    const interval = options.read(FLUSH_INTERVAL) ?? APPEND_FLUSH_INTERVAL;
    const session = new Session(options, { coding: CODINGS.encode, isFile: true }, sinkInto(output));
    super(passedThrough(options));
    this.#path = path;
    this.#options = { ...options.values };
    this.#session = session;
    this.#driver = new Driver({ push: (bytes) => this.#put(bytes) }, output);
    this.#timer = new FlushTimer(this, interval);
  }

  /** How much this stream has taken, and how much it has made of that. */
  get stats(): Stats {
    return this.#session.stats;
  }

  /** Calls back once all that was written before it is in the file, where it outlives this process. */
  flush(callback?: FlushCallback): void {
    queueFlush(this, checkCallback(callback));
  }

  /** @internal */
  override _construct(callback: Callback): void {
    if (this.destroyed) callback();
    else
      Appender.open(this.#path, this.#options).then((file) => {
        this.#file = file;
        callback();
      }, callback);
  }

  /** @internal */
  override _write(chunk: Uint8Array, _encoding: BufferEncoding, callback: Callback): void {
    this.#code(toBytes(chunk, 'chunk'), chunk === FLUSH ? 'flush' : 'more', callback);
  }

  /** @internal */
  override _final(callback: Callback): void {
    this.#code(NO_BYTES, 'end', callback);
  }

  /** @internal */
  override _destroy(error: Error | null, callback: Callback): void {
    // A signal that is already aborted destroys the stream before its fields exist.
    if (!(#driver in (this as object))) return void callback(error);
    noteUnflushed(this, false);
    this.#driver.cancel(error ?? destroyedError());
    if (!this.#file) callback(error);
    else
      this.#file.close().then(
        () => callback(error),
        (failure) => callback(error ?? failure),
      );
  }

  #code(bytes: Uint8Array, boundary: Boundary, callback: Callback): void {
    this.#timer.note(boundary);
    noteUnflushed(this, boundary === 'more');
    this.#driver.run(this.#session.code(bytes, boundary), (failure) => callback(failure?.error as Error));
  }

  #put(bytes: Uint8Array): boolean {
    try {
      this.#file?.write(bytes);
    } catch (error) {
      this.#driver.cancel(error);
    }
    return true;
  }
}

/**
 * Opens or creates a file of frames, closes a last frame that a crash has torn, and starts a new one.
 * A file that is not ours, or is damaged, gives an `'error'` and is left as it is.
 */
export function createAppendStream(path: PathLike, options?: AppendOptions | readonly LinkOptions[]): AppendStream {
  if (typeof path !== 'string' && !(path instanceof Uint8Array) && !(path instanceof URL))
    throw invalidType('path', 'a string, Buffer or URL', path);
  return new AppendStream(path, options);
}
