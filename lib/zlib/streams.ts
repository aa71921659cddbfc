// The classes of node:zlib. They are functions, because programs call Node's without `new`, or on a `this` of their own.
import type { Sink } from '../codecs/codec.js';
import { Z_FULL_FLUSH, Z_SYNC_FLUSH } from '../codecs/codec.js';
import { Driver } from '../core/driver.js';
import { Buffer, finished, keepContext, process, Transform } from '../streams/base.js';
import { copyPieces, NO_BYTES, toBytes, totalLength } from '../support/bytes.js';
import { guarding, type Steps } from '../support/steps.js';
import { asNodeError, type Engine, engineOf, strongerFlush } from './engine.js';
import {
  type ModeName,
  nodeZlib,
  readFlush,
  readLevel,
  readSettings,
  readStrategy,
  type Settings,
  withCode,
} from './options.js';

type Callback = (error?: Error | null) => void;

/** Node works on another thread, so programs expect no event and no callback before the event loop has turned. */
export const later: (callback: () => void) => unknown = globalThis.setImmediate ?? process.nextTick;

/** A flush queues among the writes as an empty chunk. Its place in this list is its kind. */
const FLUSHES: readonly Buffer[] = Array.from({ length: 6 }, () => Buffer.alloc(0));

const PUMP: unique symbol = Symbol('pump');

export interface ZlibStream extends InstanceType<typeof Transform> {
  /** The input that has been taken so far. Bytes after the end of the compressed data do not count. */
  bytesWritten: number;
  flush(kind?: number, callback?: () => void): void;
  flush(callback?: () => void): void;
  params(level: number, strategy: number, callback?: () => void): void;
  reset(): void;
  close(callback?: () => void): void;
}

export interface ZlibClass {
  new (options?: object): ZlibStream;
  (options?: object): ZlibStream;
  readonly prototype: ZlibStream;
}

type Pumped = ZlibStream & { [PUMP]: Pump | undefined };

/** Moves one stream's writes through its engine. The stream drops it when it is destroyed. */
class Pump implements Sink {
  readonly #stream: ZlibStream;
  readonly #settings: Settings;
  readonly #engine: Engine;
  readonly #driver: Driver<Buffer>;
  #level: number;
  #strategy: number;
  /** What `bytesWritten` has been told of. A program may set that to 0 and count from there. */
  #countedBytes = 0;
  /** What has been pushed since the reader last wanted more. */
  #unwantedBytes = 0;
  #resets = 0;
  #isWakeDue = false;

  constructor(stream: ZlibStream, mode: ModeName, settings: Settings) {
    this.#stream = stream;
    this.#settings = settings;
    this.#level = settings.level;
    this.#strategy = settings.strategy;
    this.#engine = engineOf(
      mode,
      settings,
      keepContext(() => this.#wake()),
    );
    this.#driver = new Driver({ push: (chunk) => this.#push(chunk), keepContext });
  }

  /** Takes the engine's output. */
  write(...pieces: Uint8Array[]): void {
    const { chunkSize } = this.#settings;
    const length = totalLength(pieces);
    if (length === 0) return;
    const bytes = Buffer.allocUnsafe(length);
    copyPieces(pieces, bytes, 0);
    if (length <= chunkSize) this.#driver.output.push(bytes);
    else for (let at = 0; at < length; at += chunkSize) this.#driver.output.push(bytes.subarray(at, at + chunkSize));
  }

  transform(chunk: Uint8Array, callback: Callback): void {
    const flush = this.#flushFor(chunk);
    later(() => {
      if (this.#stream.destroyed) return callback();
      // By now, an encoder may know that this chunk is the last, which saves it a block. A subclass may yet add more.
      const mayEndEarly = this.#engine.isCompressing && this.#stream._flush === methods._flush;
      const steps = this.#process(chunk, mayEndEarly ? this.#flushFor(chunk) : flush);
      this.#driver.resume();
      this.#driver.run(steps, (failure) => this.#finish(failure, callback));
    });
  }

  resume(): void {
    if (this.#driver.hasTasks) later(() => this.#driver.resume());
    else this.#driver.resume();
  }

  params(level: unknown, strategy: unknown, callback: (() => void) | undefined): void {
    const newLevel = readLevel(level, 'level', this.#level);
    const newStrategy = readStrategy(strategy, 'strategy', this.#strategy);
    if (newLevel === this.#level && newStrategy === this.#strategy) {
      if (callback) process.nextTick(callback);
      return;
    }
    this.#stream.flush(Z_SYNC_FLUSH, () => {
      if (this.#stream.destroyed) return;
      this.#engine.params?.(newLevel, newStrategy, this);
      this.#level = newLevel;
      this.#strategy = newStrategy;
      callback?.();
    });
  }

  /** It gives up the rest of a write that is under way. ws stops a message that is too long in this way. */
  reset(): void {
    this.#resets++;
    this.#driver.output.length = 0;
    this.#engine.reset(this);
  }

  cancel(): void {
    this.#engine.cancel?.();
    this.#driver.cancel(undefined);
  }

  #flushFor(chunk: Uint8Array): number {
    const { writableEnded, writableLength } = this.#stream;
    const kind = chunk.length === 0 ? FLUSHES.indexOf(chunk as Buffer) : -1;
    const flush = kind < 0 ? this.#settings.flush : kind;
    return writableEnded && writableLength === chunk.length ? strongerFlush(flush, this.#settings.finishFlush) : flush;
  }

  *#process(chunk: Uint8Array, flush: number): Steps {
    const input = chunk.length === 0 ? NO_BYTES : toBytes(chunk, 'chunk');
    const resets = this.#resets;
    for (const wait of guarding(input, this.#engine.process(input, flush, this))) {
      yield wait;
      if (this.#resets !== resets) return;
    }
  }

  #count(): void {
    const { bytesWritten } = this.#engine;
    this.#stream.bytesWritten += bytesWritten - this.#countedBytes;
    this.#countedBytes = bytesWritten;
  }

  /** Node waits for a full reader only after a whole `chunkSize`, so a short stream can finish unread. */
  #push(chunk: Buffer): boolean {
    this.#count();
    this.#unwantedBytes = this.#stream.push(chunk) ? 0 : this.#unwantedBytes + chunk.length;
    return this.#unwantedBytes < this.#settings.chunkSize;
  }

  #finish(failure: { readonly error: unknown } | undefined, callback: Callback): void {
    const stream = this.#stream;
    if (stream.destroyed) {
      process.nextTick(callback);
    } else if (failure) {
      const error = asNodeError(failure.error);
      stream.destroy(error);
      // As in Node, a write of bad data never calls back, which ws would take for success. One of refused junk does.
      if (this.#settings.rejectsGarbage && this.#engine.hasExtra) callback(error);
    } else {
      this.#count();
      if (this.#engine.hasExtra) stream.push(null);
      callback();
    }
  }

  #wake(): void {
    if (this.#isWakeDue) return;
    this.#isWakeDue = true;
    this.#driver.run(this.#collect(), (failure) => failure && this.#stream.destroy(asNodeError(failure.error)));
  }

  *#collect(): Steps {
    this.#isWakeDue = false;
    yield* this.#engine.collect?.(this) ?? [];
  }
}

const methods: ThisType<Pumped> & Record<string, (...args: never[]) => void> = {
  flush(kind?: unknown, callback?: () => void): void {
    const done = typeof kind === 'function' ? (kind as () => void) : callback;
    const flush = readFlush(typeof kind === 'function' ? undefined : kind, 'kind', Z_FULL_FLUSH);
    if (!this.writableEnded) this.write(FLUSHES[flush], done);
    else if (done && this.writableFinished) process.nextTick(done);
    else if (done) this.once('end', done);
  },

  params(level: unknown, strategy: unknown, callback?: () => void): void {
    if (this[PUMP]) {
      this[PUMP].params(level, strategy, callback);
      return;
    }
    readLevel(level, 'level', 0);
    readStrategy(strategy, 'strategy', 0);
    if (callback) process.nextTick(callback);
  },

  reset(): void {
    if (!this[PUMP]) throw withCode(new Error('zlib binding closed'), 'ERR_INTERNAL_ASSERTION');
    this[PUMP].reset();
  },

  close(callback?: () => void): void {
    if (callback) finished(this, callback);
    this.destroy();
  },

  _transform(chunk: Buffer | string, encoding: BufferEncoding, callback: Callback): void {
    if (this[PUMP]) this[PUMP].transform(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk, callback);
    else process.nextTick(callback);
  },

  _flush(callback: Callback): void {
    this._transform(Buffer.alloc(0), 'utf8', callback);
  },

  /** With this, 'finish' comes before the last bytes are coded, as it does in Node. */
  _final(callback: Callback): void {
    callback();
  },

  _read(size: number): void {
    this[PUMP]?.resume();
    Transform.prototype._read.call(this, size);
  },

  _destroy(error: Error | null, callback: Callback): void {
    this[PUMP]?.cancel();
    this[PUMP] = undefined;
    callback(error);
  },
};

const SHARED_PROTOTYPE = Object.assign(Object.create(Transform.prototype), methods);
// Older versions of Node have this name for `bytesWritten`, with a warning that is theirs to give.
const nodePrototype = nodeZlib && Reflect.get(nodeZlib, 'Gzip').prototype;
if (nodePrototype && 'bytesRead' in nodePrototype) {
  Object.defineProperty(SHARED_PROTOTYPE, 'bytesRead', {
    get(this: ZlibStream): unknown {
      return Reflect.get(nodePrototype, 'bytesRead', this);
    },
  });
}

export function classOf(mode: ModeName): ZlibClass {
  function Class(this: unknown, options?: object): ZlibStream | undefined {
    if (!(this instanceof Class)) return new (Class as ZlibClass)(options);
    const stream = this as Pumped;
    const pump = new Pump(stream, mode, readSettings(mode, options));
    Transform.call(stream, {
      autoDestroy: true,
      ...options,
      encoding: undefined,
      objectMode: false,
      writableObjectMode: false,
    });
    stream.bytesWritten = 0;
    // A signal that was aborted before has destroyed it already.
    stream[PUMP] = stream.destroyed ? undefined : pump;
    return undefined;
  }
  Object.setPrototypeOf(Class.prototype, SHARED_PROTOTYPE);
  return Object.defineProperty(Object.setPrototypeOf(Class, Transform), 'name', { value: mode });
}
