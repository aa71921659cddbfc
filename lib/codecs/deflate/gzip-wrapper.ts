// A member of a gzip file (RFC 1952).
import { crc32 } from '../../kernels/checksums.js';
import { pushUint32 } from '../../support/byte-cursor.js';
import { NO_BYTES } from '../../support/bytes.js';
import { plainCrc32 } from '../../support/checksums.js';
import { corrupt, type LatchpackError, unsupported, wrongFormat } from '../../support/errors.js';
import { DEFLATE_METHOD, type FieldReader, type Wrapper } from './wrapper.js';

export const GZIP_MAGIC: readonly number[] = [0x1f, 0x8b];

const HAS_HEADER_CRC = 2;
const HAS_EXTRA_FIELD = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const RESERVED_FLAGS = 0xe0;
const UNKNOWN_SYSTEM = 255;

export function notGzip(offset: number): LatchpackError {
  return wrongFormat(`${offset === 0 ? 'The input' : 'What follows the last member'} is not gzip`, offset);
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

function* checkFields(flags: number, offset: number): FieldReader<void> {
  let crc = plainCrc32([...GZIP_MAGIC, DEFLATE_METHOD, flags], 0);
  const fields = skipFields(flags);
  for (let size = fields.next(); !size.done; ) {
    const field = yield size.value;
    const bytes: number[] = [];
    pushUint32(bytes, field);
    crc = plainCrc32(bytes.slice(0, size.value), crc);
    size = fields.next(field);
  }
  if ((yield 2) !== (crc & 0xffff)) throw corrupt("the gzip header's CRC does not match", offset);
}

export const GZIP: Wrapper = {
  name: 'gzip',
  hasChecksum: true,
  hasMembers: true,
  checksum: crc32,
  header(level) {
    // It has no name and no time, so that the same input always gives the same bytes.
    const hint = level === 9 ? 2 : level === 1 ? 4 : 0;
    return new Uint8Array([GZIP_MAGIC[0], GZIP_MAGIC[1], DEFLATE_METHOD, 0, 0, 0, 0, 0, hint, UNKNOWN_SYSTEM]);
  },
  // The size is meant to wrap.
  trailer: (checksum, plainBytes) => [checksum | 0, plainBytes | 0],
  *readHeader(offset): FieldReader<Uint8Array> {
    if ((yield 2) !== (GZIP_MAGIC[0] | (GZIP_MAGIC[1] << 8))) throw notGzip(offset);
    if ((yield 1) !== DEFLATE_METHOD) throw unsupported('The gzip header names a method other than deflate', offset);
    const flags = yield 1;
    if (flags & RESERVED_FLAGS) throw unsupported('The gzip header has reserved flags set', offset);
    yield* flags & HAS_HEADER_CRC ? checkFields(flags, offset) : skipFields(flags);
    return NO_BYTES;
  },
};
