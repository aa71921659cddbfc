import { checksum } from '../../lib/frame/checksum.js';
import { FrameScanner } from '../../lib/frame/scanner.js';
import { encodeSync } from '../../lib/index.js';
import { pushVarint } from '../../lib/support/byte-cursor.js';

export function varints(...values) {
  const bytes = [];
  for (const value of values) pushVarint(bytes, value);
  return Buffer.from(bytes);
}

/** A frame around one payload. It has no checksums, so only the codec can refuse the payload. */
export function frameOf(plainBytes, payload, options) {
  const header = encodeSync('', { checksum: false, ...options }).subarray(0, -2);
  return Buffer.concat([header, varints(plainBytes, payload.length), payload, varints(0, 0)]);
}

/** The headers and blocks of whole frames, each with its offset and its bytes. */
export function partsOf(packed) {
  const parts = [];
  for (const scanner = new FrameScanner(); scanner.offset < packed.length; ) {
    const { offset } = scanner;
    const part = scanner.scan(packed.subarray(offset));
    parts.push({ ...part, offset, bytes: packed.subarray(offset, offset + part.length) });
    scanner.pass(part);
  }
  return parts;
}

export function framesIn(packed) {
  const starts = partsOf(packed).flatMap(({ kind, offset }) => (kind === 'header' ? [offset] : []));
  return starts.map((start, index) => packed.subarray(start, starts[index + 1]));
}

export function flipped(bytes, at, bit = 0) {
  const copy = Buffer.from(bytes);
  copy[at] ^= 1 << bit;
  return copy;
}

/** The first header alone, with more flags and the checksum that goes with them. */
export function withHeaderFlags(packed, flags) {
  const header = Buffer.from(partsOf(packed)[0].bytes);
  header[5] |= flags;
  header.writeUInt32LE(checksum(header.subarray(0, -4), 0), header.length - 4);
  return header;
}
