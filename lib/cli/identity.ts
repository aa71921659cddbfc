// Tells files apart by what they are, whatever they are called.
import type { BigIntStats } from 'node:fs';

/** The numbers are BigInts because NTFS's file ids pass 2^53. Two device nodes may lead to one disk. */
export function identityOf(file: BigIntStats): string {
  return file.isBlockDevice() ? `disk ${file.rdev}` : `${file.dev}:${file.ino}`;
}

export function isSameFile(a: BigIntStats, b: BigIntStats): boolean {
  return identityOf(a) === identityOf(b);
}

/** Whether the bytes stay where they are, unlike those of a pipe or a terminal, so that reading never waits. */
export function isStorage(file: BigIntStats): boolean {
  return file.isFile() || file.isBlockDevice();
}
