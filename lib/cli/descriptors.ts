// Reads and writes through descriptors. For one that Node cannot classify, such as a block device's,
// process.stdin is an empty stream and process.stdout drops what it gets, so they serve only where they are sockets.
import { createReadStream, fstatSync, readlinkSync, realpathSync, writeFile } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { isStorage } from './identity.js';

export const READ_BYTES: number = 256 * 1024;
const MAX_LINK_HOPS = 8;

/** Node makes sockets of pipes and terminals too. Only those can wait for a descriptor that does not block. */
function isSocket(stream: NodeJS.ReadStream | NodeJS.WriteStream): boolean {
  return typeof stream.setNoDelay === 'function';
}

export function standardInput(): Readable {
  if (!isStorage(fstatSync(0, { bigint: true })) && isSocket(process.stdin)) return process.stdin;
  return createReadStream('', { fd: 0, autoClose: false, highWaterMark: READ_BYTES });
}

export type Write = (chunk: Uint8Array | string) => Promise<void>;

/** Unlike process.stdout on a file, it goes on after a short write, and so learns that the disk is full. */
export function descriptorWriter(descriptor: number): Write {
  return (chunk) =>
    new Promise((done, fail) => writeFile(descriptor, chunk, (error) => (error ? fail(error) : done())));
}

export function standardOutputWriter(): Write {
  if (isStorage(fstatSync(1, { bigint: true })) || !isSocket(process.stdout)) return descriptorWriter(1);
  // A write's own callback reports the error; without a listener Node would also crash on it.
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => {});
  return (chunk) => new Promise((done, fail) => process.stdout.write(chunk, (error) => (error ? fail(error) : done())));
}

/** The N of /dev/fd/N, or of a link that leads there. */
export function descriptorNamed(name: string, hopsLeft: number = MAX_LINK_HOPS): number | undefined {
  try {
    const folder = realpathSync(dirname(name));
    if (['/dev/fd', `/proc/${process.pid}/fd`].includes(folder)) return Number(basename(name));
    return hopsLeft === 0 ? undefined : descriptorNamed(resolve(folder, readlinkSync(name)), hopsLeft - 1);
  } catch {
    // It is no link.
    return undefined;
  }
}
