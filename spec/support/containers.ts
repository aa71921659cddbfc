// Other programs' containers, built with node:zlib's checksums.
import { crc32, deflateSync } from 'node:zlib';
import { encodeSync } from '../../lib/index.js';

export function otaOf(plain, { board = 0x2341025b, version = '0000000000000040' } = {}) {
  const file = Buffer.concat([Buffer.alloc(12), Buffer.from(version, 'hex'), encodeSync(plain, { format: 'arduino' })]);
  file.writeUInt32LE(board, 8);
  file.writeUInt32LE(file.length - 8, 0);
  file.writeUInt32LE(crc32(file.subarray(8)), 4);
  return file;
}

/** A zlib stream ends with the Adler-32 of its plain bytes. */
export const adlerOf = (plain) => deflateSync(plain).subarray(-4);

export function complzssOf(plain) {
  const packed = encodeSync(plain, { format: 'okumura' });
  const header = Buffer.alloc(384);
  header.write('complzss');
  adlerOf(plain).copy(header, 8);
  header.writeUInt32BE(plain.length, 12);
  header.writeUInt32BE(packed.length, 16);
  return Buffer.concat([header, packed]);
}
