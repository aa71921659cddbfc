import { type Stats as FileStats, fstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';

export interface Input {
  readonly stream: Readable;
  readonly file: FileStats;
  /** Whether it is a regular file that was named, so that its size, mode and times mean something. */
  readonly isNamedFile: boolean;
}

const READ_BYTES = 256 * 1024;

export async function openInput(name: string): Promise<Input> {
  if (name === '-') return { stream: process.stdin, file: fstatSync(0), isNamedFile: false };
  const handle = await open(name);
  const file = await handle.stat();
  if (file.isDirectory()) {
    await handle.close();
    throw new Error('is a directory');
  }
  return { stream: handle.createReadStream({ highWaterMark: READ_BYTES }), file, isNamedFile: file.isFile() };
}
