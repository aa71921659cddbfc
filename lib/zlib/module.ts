// The functions of node:zlib, and the object that holds them. A one-shot call makes no stream, unless `info` or `signal` needs one.
import type { Sink } from '../codecs/codec.js';
import { Collector } from '../core/collector.js';
import { Driver } from '../core/driver.js';
import { crc32 as crc32OfBytes } from '../kernels/checksums.js';
import { Buffer, keepContext } from '../streams/base.js';
import { NO_BYTES, toBytes, totalLength } from '../support/bytes.js';
import { guarding, runToEnd, type Steps } from '../support/steps.js';
import { asNodeError, type Engine, engineOf, strongerFlush } from './engine.js';
import {
  DEFLATE_CONSTANTS,
  functionNamesOf,
  isBinary,
  MODES,
  type ModeName,
  nodeZlib,
  outOfRange,
  RETURN_CODES,
  readSettings,
  type Settings,
  withCode,
  wrongType,
} from './options.js';
import { classOf, later, type ZlibClass } from './streams.js';

const STRING_OR_VIEW = 'of type string or an instance of Buffer, TypedArray, or DataView';
const STRING_OR_BINARY = 'of type string or an instance of Buffer, TypedArray, DataView, or ArrayBuffer';
/** A size that a gzip trailer claims is believed in advance up to this many times the input's. */
const TRUSTED_EXPANSION = 128;

function bytesOf(data: unknown, name: string): Uint8Array {
  // A short string goes into Buffer's pool, which is quicker than memory of its own.
  return toBytes(typeof data === 'string' ? Buffer.from(data) : data, name);
}

function allocate(length: number): Buffer {
  return Buffer.allocUnsafe(length);
}

/** Gathers a call's output, up to `maxOutputLength`. */
class LimitedCollector extends Collector<Buffer> implements Sink {
  readonly #limit: number;
  #length = 0;

  constructor(inputBytes: number, limit: number) {
    super(allocate, Math.min(inputBytes * TRUSTED_EXPANSION, limit));
    this.#limit = limit;
  }

  override write(...pieces: Uint8Array[]): void {
    this.#length += totalLength(pieces);
    if (this.#length > this.#limit)
      throw withCode(new RangeError(`Cannot create a Buffer larger than ${this.#limit} bytes`), 'ERR_BUFFER_TOO_LARGE');
    super.write(...pieces);
  }
}

function* codeWhole(engine: Engine, input: Uint8Array, flush: number, settings: Settings, results: Buffer[]): Steps {
  const collector = new LimitedCollector(input.length, settings.maxOutputLength);
  yield* engine.process(input, flush, collector);
  results.push(yield* collector.result());
}

/** One class with its three functions. */
interface Family {
  readonly Class: ZlibClass;
  readonly create: (options?: object) => InstanceType<ZlibClass>;
  readonly call: (data: unknown, options?: unknown, callback?: unknown) => void;
  readonly callSync: (data: unknown, options?: object) => unknown;
}

function familyOf(mode: ModeName): Family {
  const Class = classOf(mode);

  function withInfo(buffer: Buffer, { bytesWritten }: Engine, options: unknown): unknown {
    return { buffer, engine: Object.assign(new Class(options as object), { bytesWritten }).destroy() };
  }

  function callSync(data: unknown, options?: object): unknown {
    const settings = readSettings(mode, options);
    if (typeof data !== 'string' && !isBinary(data)) throw wrongType('buffer', STRING_OR_BINARY, data);
    const engine = engineOf(mode, settings);
    const results: Buffer[] = [];
    try {
      runToEnd(codeWhole(engine, bytesOf(data, 'buffer'), settings.finishFlush, settings, results));
    } catch (error) {
      throw asNodeError(error);
    }
    return settings.wantsInfo ? withInfo(results[0], engine, options) : results[0];
  }

  function call(data: unknown, optionsOrCallback?: unknown, lastArgument?: unknown): void {
    const [options, callback] =
      typeof optionsOrCallback === 'function' ? [undefined, optionsOrCallback] : [optionsOrCallback, lastArgument];
    const settings = readSettings(mode, options);
    if (typeof callback !== 'function') throw wrongType('callback', 'of type function', callback);
    const isAbsent = data === undefined || data === null;
    if (!isAbsent && typeof data !== 'string' && !isBinary(data)) throw wrongType('chunk', STRING_OR_VIEW, data);
    const input = isAbsent ? NO_BYTES : bytesOf(data, 'buffer');
    // With all its input at hand, it never needs to be woken.
    const engine = engineOf(mode, settings, () => {});
    const flush = strongerFlush(settings.flush, settings.finishFlush);
    const results: Buffer[] = [];
    const steps = guarding(input, codeWhole(engine, input, flush, settings, results));
    const driver = new Driver({ push: () => true, keepContext });
    // A stream checks the signal, and turns its abort into Node's error.
    const watcher = (options as { signal?: unknown } | undefined)?.signal ? new Class(options as object) : undefined;
    watcher?.on('error', (error) => driver.cancel(error));
    later(() => {
      if (watcher?.errored) return callback(watcher.errored);
      driver.run(steps, (failure) => {
        watcher?.destroy();
        engine.cancel?.();
        if (failure) callback(asNodeError(failure.error));
        else callback(null, settings.wantsInfo ? withInfo(results[0], engine, options) : results[0]);
      });
    });
  }

  // Not an arrow function, because some programs call it with `new`.
  function create(options?: object): InstanceType<ZlibClass> {
    return new Class(options);
  }

  return { Class, create, call, callSync };
}

function crc32Of(data: unknown, value: unknown = 0): number {
  if (typeof data !== 'string' && !ArrayBuffer.isView(data)) throw wrongType('data', STRING_OR_VIEW, data);
  if (typeof value !== 'number') throw wrongType('value', 'of type number', value);
  if (!Number.isInteger(value)) throw outOfRange('value', 'an integer', value);
  if (value < 0 || value >= 2 ** 32) throw outOfRange('value', `>= 0 && <= ${2 ** 32 - 1}`, value);
  return crc32OfBytes(bytesOf(data, 'data'), value) >>> 0;
}

/** Ours, over a copy of Node's. */
function buildModule(): object {
  const described: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(nodeZlib ?? {});
  const put = (name: string, value: unknown): void => {
    described[name] = { value, enumerable: true, writable: true, configurable: true };
  };
  for (const mode of MODES) {
    const { Class, create, call, callSync } = familyOf(mode);
    const [createName, callName, syncName] = functionNamesOf(mode);
    put(mode, Class);
    put(createName, create);
    put(callName, call);
    put(syncName, callSync);
  }
  put('crc32', crc32Of);
  if (!nodeZlib) {
    const namesByCode = Object.entries(RETURN_CODES).map(([name, code]) => [code, name]);
    put('codes', Object.freeze({ ...RETURN_CODES, ...Object.fromEntries(namesByCode) }));
    put('constants', Object.freeze(DEFLATE_CONSTANTS));
    for (const [name, value] of Object.entries(DEFLATE_CONSTANTS)) described[name] = { value };
  }
  return Object.defineProperties({}, described);
}

export const members: object = buildModule();
