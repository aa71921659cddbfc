import { ByteCursor, pushUint32 } from '../../support/byte-cursor.js';
import { beginAlike } from '../../support/bytes.js';
import { mismatch, wrongFormat } from '../../support/errors.js';
import { foreignFormatOf, mayBecomeForeign } from '../../support/foreign-formats.js';
import type { Extent } from '../lz/token-decoder.js';
import type { DialectHeader } from './dialect.js';

const SZDD = [0x53, 0x5a, 0x44, 0x44, 0x88, 0xf0, 0x27, 0x33, 0x41];
const QBASIC = [0x53, 0x5a, 0x20, 0x88, 0xf0, 0x27, 0x33, 0xd1];
const YAZ0 = [0x59, 0x61, 0x7a, 0x30];
const WII_PREFIX = [0x4c, 0x5a, 0x37, 0x37];

/** Refuses bytes that are not the format's, as soon as it is clear whether they are another's. */
function refuse(name: string, bytes: Uint8Array, isAll: boolean): undefined {
  if (!isAll && mayBecomeForeign(bytes)) return undefined;
  const foreign = foreignFormatOf(bytes);
  const hint = foreign && foreign !== name ? `; it looks like ${foreign}` : '';
  throw wrongFormat(`The input does not begin as ${name} data does${hint}`, 0);
}

function withSize(start: readonly number[], size: number): Uint8Array {
  const header = [...start];
  pushUint32(header, size);
  return new Uint8Array(header);
}

/** Where a decoder stops, given a header's size and perhaps a smaller one from its caller. */
export function extentOf(declared: number, given: number = declared): Extent {
  if (given > declared) throw mismatch(`The header declares ${declared} bytes, fewer than the given size`, 0);
  return { size: given, isExact: given === declared };
}

export const SZDD_LETTER_AT: number = SZDD.length;

/** The letter that SETUP.EX_ lacks, or ''. Nothing but a letter or digit is believed, and QBasic's header has none. */
export function lastLetterOf(header: Uint8Array): string {
  return beginAlike(header, SZDD) ? String.fromCharCode(header[SZDD_LETTER_AT] ?? 0).replace(/[^a-z\d]/i, '') : '';
}

const SZDD_HEADER: DialectHeader = {
  // The 0 says that the last letter of the file's name is unknown.
  write: (size) => withSize([...SZDD, 0], size),
  read(bytes, isAll) {
    if (beginAlike(bytes, QBASIC)) {
      if (bytes.length < 12) return undefined;
      return { size: new ByteCursor(bytes, 8).uint32(), ringStart: 4078, fields: { variant: 'QBasic' } };
    }
    if (!beginAlike(bytes, SZDD)) return refuse('szdd', bytes, isAll);
    if (bytes.length < 14) return undefined;
    const lastLetter = lastLetterOf(bytes);
    return { size: new ByteCursor(bytes, 10).uint32(), fields: lastLetter ? { lastLetter } : {} };
  },
};

/** A size of 0 in three bytes says that the true one follows in four. */
function nintendoHeader(name: string, type: number): DialectHeader {
  return {
    allowsOverrun: true,
    write: (size) => (size > 0 && size < 2 ** 24 ? withSize([], size * 256 + type) : withSize([type, 0, 0, 0], size)),
    read(whole, isAll) {
      const bytes = beginAlike(whole, WII_PREFIX) ? whole.subarray(WII_PREFIX.length) : whole;
      if (!beginAlike(bytes, [type])) return refuse(name, whole, isAll);
      if (bytes.length < 4) return undefined;
      const cursor = new ByteCursor(bytes);
      const size = cursor.uint32() >>> 8 || cursor.uint32();
      if (!cursor.ranOut) return { size, fields: bytes === whole ? {} : { prefix: 'LZ77' } };
      return isAll ? { size: 0 } : undefined;
    },
  };
}

export function yaz0Header(alignment: number): DialectHeader {
  return {
    write(size) {
      const header = new Uint8Array(16);
      const view = new DataView(header.buffer);
      header.set(YAZ0);
      view.setUint32(4, size);
      view.setUint32(8, alignment);
      return header;
    },
    read(bytes, isAll) {
      if (!beginAlike(bytes, YAZ0)) return refuse('yaz0', bytes, isAll);
      if (bytes.length < 16) return undefined;
      const view = new DataView(bytes.buffer, bytes.byteOffset);
      return { size: view.getUint32(4), fields: { alignment: view.getUint32(8) } };
    },
  };
}

/** The dialects whose header holds the plain size. Their encoders can stream only if they are given it. */
export const SIZE_HEADERS: Readonly<Record<string, DialectHeader>> = {
  szdd: SZDD_HEADER,
  lz10: nintendoHeader('lz10', 0x10),
  lz11: nintendoHeader('lz11', 0x11),
  yaz0: yaz0Header(0),
};
