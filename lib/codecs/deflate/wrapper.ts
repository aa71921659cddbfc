// What gzip (RFC 1952), deflate (RFC 1950) and deflate-raw put around the blocks of RFC 1951.
import { adler32 } from '../../kernels/checksums.js';
import { pushUint32 } from '../../support/byte-cursor.js';
import { NO_BYTES } from '../../support/bytes.js';
import { mismatch, unsupported, wrongFormat } from '../../support/errors.js';

/** How far back a match can reach. */
export const WINDOW_BYTES: number = 32768;
export const MIN_LENGTH: number = 3;
export const MAX_LENGTH: number = 258;
/** The number of RFC 1951 among the compression methods. */
export const DEFLATE_METHOD: number = 8;

export interface Dictionary {
  /** As much as fits the window. */
  readonly tail: Uint8Array;
  /** The Adler-32 of all of it. */
  readonly id: number;
}

/** It yields the size of each field, from 1 to 4 bytes, and is sent the field as a signed little-endian number. */
export type FieldReader<Result> = Generator<number, Result, number>;

export interface Wrapper {
  readonly name: string;
  readonly hasChecksum: boolean;
  /** Whether another stream may follow the end of one. Otherwise, what follows is ignored. */
  readonly hasMembers: boolean;
  /** Goes on from the checksum `before`, which is undefined at the start. */
  checksum(plain: Uint8Array, before: number | undefined): number;
  /** The level is undefined for the circuit's parse. */
  header(level: number | undefined, dictionary: Dictionary | undefined): Uint8Array;
  /** Fields of 4 bytes, in the form that a FieldReader is sent. */
  trailer(checksum: number, plainBytes: number): readonly number[];
  /** Returns the starting window. */
  readHeader(offset: number, dictionary: Dictionary | undefined): FieldReader<Uint8Array>;
}

export const RAW: Wrapper = {
  name: 'deflate-raw',
  hasChecksum: false,
  hasMembers: false,
  checksum: () => 0,
  header: () => NO_BYTES,
  trailer: () => [],
  *readHeader(_offset, dictionary): FieldReader<Uint8Array> {
    return dictionary?.tail ?? NO_BYTES;
  },
};

/** The method, below the size of the window as a power of two above 256. */
const ZLIB_FIRST_BYTE = 0x70 | DEFLATE_METHOD;
const HAS_DICTIONARY = 0x20;

/** The numbers of RFC 1950 are big-endian. */
function swapBytes(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

export const ZLIB: Wrapper = {
  name: 'deflate',
  hasChecksum: true,
  hasMembers: false,
  checksum: adler32,
  header(level = 1, dictionary) {
    const effort = level === 1 ? 0 : level < 6 ? 1 : level === 6 ? 2 : 3;
    const flags = (effort << 6) | (dictionary ? HAS_DICTIONARY : 0);
    const check = 31 - (((ZLIB_FIRST_BYTE << 8) | flags) % 31);
    const bytes = [ZLIB_FIRST_BYTE, flags + check];
    if (dictionary) pushUint32(bytes, swapBytes(dictionary.id));
    return new Uint8Array(bytes);
  },
  trailer: (checksum) => [swapBytes(checksum)],
  *readHeader(offset, dictionary): FieldReader<Uint8Array> {
    const both = swapBytes(yield 2) >>> 16;
    const first = both >> 8;
    if (both % 31 !== 0 || (first & 15) !== DEFLATE_METHOD) {
      const hint = both === 0x1f8b ? "'gzip'" : "'deflate-raw'";
      throw wrongFormat(`The input does not start with a zlib header; it may be in format ${hint}`, offset);
    }
    if (first > ZLIB_FIRST_BYTE) throw unsupported('The zlib header names a window of more than 32 KiB', offset);
    if (!(both & HAS_DICTIONARY)) return NO_BYTES;
    const id = swapBytes(yield 4) >>> 0;
    if (dictionary?.id === id) return dictionary.tail;
    const given = dictionary ? 'another one' : 'none';
    throw mismatch(
      `The data needs the dictionary whose Adler-32 is 0x${id.toString(16)}, and ${given} was given`,
      offset,
    );
  },
};
