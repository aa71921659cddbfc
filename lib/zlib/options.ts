// node:zlib's constants and options, and its errors for a caller's mistakes, word for word.
import type * as NodeZlib from 'node:zlib';
import { toBytes } from '../support/bytes.js';

/** Fetched at run time, so that a browser bundle need not resolve it. There it is undefined. */
export const nodeZlib: typeof NodeZlib | undefined = globalThis.process?.getBuiltinModule?.('node:zlib');
const MAX_BUFFER_BYTES = globalThis.process?.getBuiltinModule?.('node:buffer').kMaxLength ?? 2 ** 31 - 1;

export const RETURN_CODES = {
  Z_OK: 0,
  Z_STREAM_END: 1,
  Z_NEED_DICT: 2,
  Z_ERRNO: -1,
  Z_STREAM_ERROR: -2,
  Z_DATA_ERROR: -3,
  Z_MEM_ERROR: -4,
  Z_BUF_ERROR: -5,
  Z_VERSION_ERROR: -6,
} as const;

/** The deflate family's part of `constants`, for a host without node:zlib. */
export const DEFLATE_CONSTANTS: Readonly<Record<string, number>> = {
  ...RETURN_CODES,
  ...{ Z_NO_FLUSH: 0, Z_PARTIAL_FLUSH: 1, Z_SYNC_FLUSH: 2, Z_FULL_FLUSH: 3, Z_FINISH: 4, Z_BLOCK: 5 },
  ...{ Z_NO_COMPRESSION: 0, Z_BEST_SPEED: 1, Z_BEST_COMPRESSION: 9, Z_DEFAULT_COMPRESSION: -1 },
  ...{ Z_DEFAULT_STRATEGY: 0, Z_FILTERED: 1, Z_HUFFMAN_ONLY: 2, Z_RLE: 3, Z_FIXED: 4 },
  ...{ DEFLATE: 1, INFLATE: 2, GZIP: 3, GUNZIP: 4, DEFLATERAW: 5, INFLATERAW: 6, UNZIP: 7 },
  ...{ Z_MIN_WINDOWBITS: 8, Z_MAX_WINDOWBITS: 15, Z_DEFAULT_WINDOWBITS: 15 },
  ...{ Z_MIN_CHUNK: 64, Z_MAX_CHUNK: Infinity, Z_DEFAULT_CHUNK: 16384 },
  ...{ Z_MIN_MEMLEVEL: 1, Z_MAX_MEMLEVEL: 9, Z_DEFAULT_MEMLEVEL: 8 },
  ...{ Z_MIN_LEVEL: -1, Z_MAX_LEVEL: 9, Z_DEFAULT_LEVEL: -1 },
};

const Z = DEFLATE_CONSTANTS;

export function withCode<Failure extends Error>(error: Failure, code: string): Failure {
  return Object.assign(error, { code });
}

function describeType(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value === 'object')
    return value.constructor ? `an instance of ${value.constructor.name}` : '[Object: null prototype] {}';
  if (typeof value !== 'string')
    return `type ${typeof value} (${String(value)}${typeof value === 'bigint' ? 'n' : ''})`;
  const start = value.length > 28 ? `${value.slice(0, 25)}...` : value;
  return `type string (${start.includes("'") ? JSON.stringify(start) : `'${start}'`})`;
}

export function wrongType(name: string, allowed: string, value: unknown): TypeError {
  const subject = `The "${name}" ${name.includes('.') ? 'property' : 'argument'}`;
  const error = new TypeError(`${subject} must be ${allowed}. Received ${describeType(value)}`);
  return withCode(error, 'ERR_INVALID_ARG_TYPE');
}

export function outOfRange(name: string, allowed: string, value: number): RangeError {
  const isLong = Number.isInteger(value) && Math.abs(value) > 2 ** 32;
  const received = isLong ? String(value).replace(/\B(?=(\d{3})+$)/g, '_') : value;
  const error = new RangeError(`The value of "${name}" is out of range. It must be ${allowed}. Received ${received}`);
  return withCode(error, 'ERR_OUT_OF_RANGE');
}

/** NaN counts as no value, and a fraction is dropped. */
function readNumber(value: unknown, name: string, least: number, greatest: number, usual: number): number {
  if (value === undefined || Number.isNaN(value)) return usual;
  if (typeof value !== 'number') throw wrongType(name, 'of type number', value);
  if (!Number.isFinite(value)) throw outOfRange(name, 'a finite number', value);
  if (value >= least && value <= greatest) return Math.trunc(value);
  throw outOfRange(name, greatest === Infinity ? `>= ${least}` : `>= ${least} and <= ${greatest}`, value);
}

export function readLevel(value: unknown, name: string, usual: number): number {
  return readNumber(value, name, Z.Z_MIN_LEVEL, Z.Z_MAX_LEVEL, usual);
}

export function readStrategy(value: unknown, name: string, usual: number): number {
  return readNumber(value, name, Z.Z_DEFAULT_STRATEGY, Z.Z_FIXED, usual);
}

export function readFlush(value: unknown, name: string, usual: number): number {
  return readNumber(value, name, Z.Z_NO_FLUSH, Z.Z_BLOCK, usual);
}

export function isBinary(value: unknown): boolean {
  return ArrayBuffer.isView(value) || /^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
}

function readDictionary(value: unknown): Uint8Array | undefined {
  if (value === undefined) return undefined;
  // It is copied, because the caller may reuse its memory.
  if (isBinary(value)) return toBytes(value, 'options.dictionary').slice();
  throw wrongType('options.dictionary', 'an instance of Buffer, TypedArray, DataView, or ArrayBuffer', value);
}

/** The names of the classes. */
export const MODES = ['Deflate', 'Inflate', 'Gzip', 'Gunzip', 'DeflateRaw', 'InflateRaw', 'Unzip'] as const;
export type ModeName = (typeof MODES)[number];

export function functionNamesOf(mode: ModeName): [create: string, call: string, callSync: string] {
  const call = mode[0].toLowerCase() + mode.slice(1);
  return [`create${mode}`, call, `${call}Sync`];
}

export interface Settings {
  readonly windowBits: number;
  /** -1 is the default level. */
  readonly level: number;
  readonly strategy: number;
  readonly dictionary: Uint8Array | undefined;
  readonly chunkSize: number;
  readonly flush: number;
  readonly finishFlush: number;
  readonly maxOutputLength: number;
  readonly rejectsGarbage: boolean;
  readonly wantsInfo: boolean;
}

/** Checks them in Node's order. Unknown keys are ignored, because middleware passes its own. */
export function readSettings(mode: ModeName, given: unknown): Settings {
  const options = (given || {}) as Readonly<Record<string, unknown>>;
  // For these decoders, 0 means whatever the header says.
  const takesAnyWindow =
    (mode === 'Inflate' || mode === 'Gunzip' || mode === 'Unzip') && (options.windowBits ?? 0) === 0;
  const leastBits = Z.Z_MIN_WINDOWBITS + Number(mode === 'Gzip');
  const bits = takesAnyWindow ? undefined : options.windowBits;
  const windowBits = readNumber(bits, 'options.windowBits', leastBits, Z.Z_MAX_WINDOWBITS, Z.Z_DEFAULT_WINDOWBITS);
  const level = readLevel(options.level, 'options.level', Z.Z_DEFAULT_LEVEL);
  // A stream here has no tables of its own that this could shrink.
  readNumber(options.memLevel, 'options.memLevel', Z.Z_MIN_MEMLEVEL, Z.Z_MAX_MEMLEVEL, Z.Z_DEFAULT_MEMLEVEL);
  const { maxOutputLength, rejectGarbageAfterEnd = false } = options;
  const settings = {
    windowBits,
    level,
    strategy: readStrategy(options.strategy, 'options.strategy', Z.Z_DEFAULT_STRATEGY),
    dictionary: readDictionary(options.dictionary),
    chunkSize: readNumber(options.chunkSize, 'options.chunkSize', Z.Z_MIN_CHUNK, Z.Z_MAX_CHUNK, Z.Z_DEFAULT_CHUNK),
    flush: readFlush(options.flush, 'options.flush', Z.Z_NO_FLUSH),
    finishFlush: readFlush(options.finishFlush, 'options.finishFlush', Z.Z_FINISH),
    maxOutputLength: readNumber(maxOutputLength, 'options.maxOutputLength', 1, MAX_BUFFER_BYTES, MAX_BUFFER_BYTES),
    rejectsGarbage: rejectGarbageAfterEnd === true,
    wantsInfo: Boolean(options.info),
  };
  if (typeof rejectGarbageAfterEnd === 'boolean') return settings;
  throw wrongType('options.rejectGarbageAfterEnd', 'of type boolean', rejectGarbageAfterEnd);
}
