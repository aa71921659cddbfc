// Names what a user has handed us by mistake.
import { beginAlike } from '../support/bytes.js';

const MAGICS: readonly (readonly [name: string, magic: readonly number[]])[] = [
  ['gzip', [0x1f, 0x8b]],
  ['Unix compress', [0x1f, 0x9d]],
  ['zlib', [0x78, 0x01]],
  ['zlib', [0x78, 0x5e]],
  ['zlib', [0x78, 0x9c]],
  ['zlib', [0x78, 0xda]],
  ['zstd', [0x28, 0xb5, 0x2f, 0xfd]],
  ['LZ4', [0x04, 0x22, 0x4d, 0x18]],
  ['xz', [0xfd, 0x37, 0x7a, 0x58]],
  ['bzip2', [0x42, 0x5a, 0x68]],
  ['zip', [0x50, 0x4b, 0x03, 0x04]],
  ['7-Zip', [0x37, 0x7a, 0xbc, 0xaf]],
  ['szdd', [0x53, 0x5a, 0x44, 0x44]],
  ['yaz0', [0x59, 0x61, 0x7a, 0x30]],
];

/** Whether more bytes could still complete a known magic. */
export function mayBecomeForeign(bytes: Uint8Array): boolean {
  return MAGICS.some(([, magic]) => bytes.length < magic.length && beginAlike(bytes, magic));
}

export function foreignFormatOf(bytes: Uint8Array): string | undefined {
  return MAGICS.find(([, magic]) => bytes.length >= magic.length && beginAlike(bytes, magic))?.[0];
}
