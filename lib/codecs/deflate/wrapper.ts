// What gzip (RFC 1952), deflate (RFC 1950) and deflate-raw put around the blocks of RFC 1951.
import { adler32, crc32 } from '../../kernels/checksums.js';
import { pushUint32 } from '../../support/byte-cursor.js';
import { bitsFor, NO_BYTES, tailOf } from '../../support/bytes.js';
import { joinAdler32, joinCrc32 } from '../../support/checksums.js';
import { DeflateError } from './faults.js';

/** How far back a match can reach. */
export const WINDOW_BYTES: number = 32768;
export const MIN_LENGTH: number = 3;
export const MAX_LENGTH: number = 258;
/** The number of RFC 1951 among the compression methods. */
const DEFLATE_METHOD = 8;

export interface Dictionary {
  /** As much as fits the largest window. */
  readonly tail: Uint8Array;
  /** The Adler-32 of all of it. */
  readonly id: number;
}

/** What a header says about its stream, or what a reader is ready for. */
export interface HeaderSettings {
  readonly windowSize: number;
  readonly dictionary: Dictionary | undefined;
}

/** It yields the size of each field, from 1 to 4 bytes, and is sent the field as a signed little-endian number. */
export type FieldReader<Result> = Generator<number, Result, number>;

/** What follows a header. */
export interface Opening {
  readonly wrapper: Wrapper;
  readonly window: Uint8Array;
}

export interface Wrapper {
  readonly name: string;
  readonly hasChecksum: boolean;
  /** Whether another stream may follow the end of one. */
  readonly hasMembers: boolean;
  /** Goes on from the checksum `before`, which is undefined at the start. */
  checksum(plain: Uint8Array, before: number | undefined): number;
  /** The checksum of two pieces end to end, from each one's own. */
  joinChecksums(first: number, second: number, secondBytes: number): number;
  /** The level is only a hint, and is undefined for the circuit's parse. */
  header(level: number | undefined, settings: HeaderSettings): Uint8Array;
  /** Fields of 4 bytes, in the form that a FieldReader is sent. */
  trailer(checksum: number, plainBytes: number): readonly number[];
  readHeader(offset: number, settings: HeaderSettings): FieldReader<Opening>;
}

export const RAW: Wrapper = {
  name: 'deflate-raw',
  hasChecksum: false,
  hasMembers: false,
  checksum: () => 0,
  joinChecksums: () => 0,
  header: () => NO_BYTES,
  trailer: () => [],
  *readHeader(_offset, { dictionary }): FieldReader<Opening> {
    return { wrapper: RAW, window: dictionary?.tail ?? NO_BYTES };
  },
};

/** A zlib header gives the window's size as a power of two above this one. */
const LEAST_WINDOW_BITS = 8;
const HAS_DICTIONARY = 0x20;

/** The numbers of RFC 1950 are big-endian. */
function swapBytes(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

function* readZlibHeader(firstTwo: number, offset: number, settings: HeaderSettings): FieldReader<Opening> {
  const { windowSize, dictionary } = settings;
  const isChecked = (swapBytes(firstTwo) >>> 16) % 31 === 0;
  if (!isChecked || (firstTwo & 15) !== DEFLATE_METHOD) {
    const hint = firstTwo === GZIP_MAGIC ? "'gzip'" : "'deflate-raw'";
    const cause = `The input does not start with a zlib header; it may be in format ${hint}`;
    throw new DeflateError(
      isChecked ? 'unknown compression method' : 'incorrect header check',
      cause,
      offset,
      'ERR_LATCHPACK_FORMAT',
    );
  }
  if (1 << (LEAST_WINDOW_BITS + ((firstTwo >> 4) & 15)) > windowSize)
    throw new DeflateError(
      'invalid window size',
      `The zlib header names a window of more than ${windowSize} bytes`,
      offset,
    );
  if (!((firstTwo >> 8) & HAS_DICTIONARY)) return { wrapper: ZLIB, window: NO_BYTES };
  const id = swapBytes(yield 4) >>> 0;
  if (dictionary?.id === id) return { wrapper: ZLIB, window: dictionary.tail };
  const cause = `The data needs the dictionary whose Adler-32 is 0x${id.toString(16)}`;
  throw dictionary
    ? new DeflateError('Bad dictionary', `${cause}, and another one was given`, offset)
    : new DeflateError('Missing dictionary', `${cause}, and none was given`, offset);
}

export const ZLIB: Wrapper = {
  name: 'deflate',
  hasChecksum: true,
  hasMembers: false,
  checksum: adler32,
  joinChecksums: joinAdler32,
  header(level = 1, { windowSize, dictionary }) {
    const first = ((bitsFor(windowSize) - LEAST_WINDOW_BITS) << 4) | DEFLATE_METHOD;
    const effort = level < 2 ? 0 : level < 6 ? 1 : level === 6 ? 2 : 3;
    const flags = (effort << 6) | (dictionary ? HAS_DICTIONARY : 0);
    const bytes = [first, flags + 31 - (((first << 8) | flags) % 31)];
    if (dictionary) pushUint32(bytes, swapBytes(dictionary.id));
    return new Uint8Array(bytes);
  },
  trailer: (checksum) => [swapBytes(checksum)],
  *readHeader(offset, settings): FieldReader<Opening> {
    return yield* readZlibHeader(yield 2, offset, settings);
  },
};

/** A member's first two bytes, as a little-endian number. */
export const GZIP_MAGIC: number = 0x8b1f;
const HAS_HEADER_CRC = 2;
const HAS_EXTRA_FIELD = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const RESERVED_FLAGS = 0xe0;
const UNKNOWN_SYSTEM = 255;

export function notGzip(offset: number): DeflateError {
  const subject = offset === 0 ? 'The input' : 'What follows the last member';
  return new DeflateError('incorrect header check', `${subject} is not gzip`, offset);
}

/** Whether a gzip header's first four bytes are here. */
export function startsMember(bytes: Uint8Array, at: number): boolean {
  const hasMagic = (bytes[at] | (bytes[at + 1] << 8)) === GZIP_MAGIC;
  return hasMagic && bytes[at + 2] === DEFLATE_METHOD && at + 3 < bytes.length && !(bytes[at + 3] & RESERVED_FLAGS);
}

/** No field after the flags changes the plain bytes. */
function* skipFields(flags: number): FieldReader<void> {
  // These are the time, and then the hint at the level and the operating system.
  yield 4;
  yield 2;
  if (flags & HAS_EXTRA_FIELD) for (let left = yield 2; left > 0; left--) yield 1;
  if (flags & HAS_NAME) while ((yield 1) !== 0);
  if (flags & HAS_COMMENT) while ((yield 1) !== 0);
}

function crcOfField(field: number, size: number, before: number): number {
  const bytes: number[] = [];
  pushUint32(bytes, field);
  return crc32(new Uint8Array(bytes.slice(0, size)), before);
}

function* checkFields(flags: number, offset: number): FieldReader<void> {
  let crc = crcOfField(GZIP_MAGIC | (DEFLATE_METHOD << 16) | (flags << 24), 4, 0);
  const fields = skipFields(flags);
  for (let size = fields.next(); !size.done; ) {
    const field = yield size.value;
    crc = crcOfField(field, size.value, crc);
    size = fields.next(field);
  }
  if ((yield 2) !== (crc & 0xffff))
    throw new DeflateError('header crc mismatch', "the gzip header's CRC does not match", offset);
}

function* readGzipHeader(firstTwo: number, offset: number): FieldReader<Opening> {
  if (firstTwo !== GZIP_MAGIC) throw notGzip(offset);
  const method = yield 1;
  const flags = yield 1;
  if (method !== DEFLATE_METHOD)
    throw new DeflateError('unknown compression method', 'The gzip header names a method other than deflate', offset);
  if (flags & RESERVED_FLAGS)
    throw new DeflateError('unknown header flags set', 'The gzip header has reserved flags set', offset);
  yield* flags & HAS_HEADER_CRC ? checkFields(flags, offset) : skipFields(flags);
  return { wrapper: GZIP, window: NO_BYTES };
}

export const GZIP: Wrapper = {
  name: 'gzip',
  hasChecksum: true,
  hasMembers: true,
  checksum: crc32,
  joinChecksums: joinCrc32,
  header(level = 6) {
    // It has no name and no time, so that the same input always gives the same bytes.
    const hint = level === 9 ? 2 : level < 2 ? 4 : 0;
    return new Uint8Array([GZIP_MAGIC, GZIP_MAGIC >> 8, DEFLATE_METHOD, 0, 0, 0, 0, 0, hint, UNKNOWN_SYSTEM]);
  },
  // The size is meant to wrap.
  trailer: (checksum, plainBytes) => [checksum | 0, plainBytes | 0],
  *readHeader(offset): FieldReader<Opening> {
    return yield* readGzipHeader(yield 2, offset);
  },
};

export const WRAPPERS: readonly Wrapper[] = [GZIP, ZLIB, RAW];

/** The header that node:zlib's Unzip reads. */
export function* readGzipOrZlibHeader(offset: number, settings: HeaderSettings): FieldReader<Opening> {
  const firstTwo = yield 2;
  return yield* firstTwo === GZIP_MAGIC ? readGzipHeader(firstTwo, offset) : readZlibHeader(firstTwo, offset, settings);
}

/** A gzip header cannot name one, and an empty one is none. The result shares the memory of `whole`. */
export function dictionaryOf(wrapper: Wrapper, whole: Uint8Array | undefined): Dictionary | undefined {
  if (wrapper === GZIP || !whole?.length) return undefined;
  return { tail: tailOf(whole, WINDOW_BYTES), id: wrapper === RAW ? 0 : adler32(whole) };
}

/** What a trailer says about the plain bytes of one stream. */
export class Tally {
  readonly #wrapper: Wrapper;
  #checksum: number | undefined;
  #plainBytes = 0;

  constructor(wrapper: Wrapper) {
    this.#wrapper = wrapper;
  }

  add(plain: Uint8Array): void {
    this.#checksum = this.#wrapper.checksum(plain, this.#checksum);
    this.#plainBytes += plain.length;
  }

  /** Adds bytes that have been summed on their own. */
  join(checksum: number, plainBytes: number): void {
    this.#checksum =
      this.#checksum === undefined ? checksum : this.#wrapper.joinChecksums(this.#checksum, checksum, plainBytes);
    this.#plainBytes += plainBytes;
  }

  trailer(): readonly number[] {
    return this.#wrapper.trailer(this.#checksum ?? this.#wrapper.checksum(NO_BYTES, undefined), this.#plainBytes);
  }
}
