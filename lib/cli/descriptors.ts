// Reads and writes through descriptors. For one that Node cannot classify, such as a block device's,
// process.stdin is an empty stream and process.stdout drops what it gets, so they serve only pipes and sockets.
import {
  type BigIntStats,
  closeSync,
  fstatSync,
  read,
  readlinkSync,
  readSync,
  realpathSync,
  statSync,
  writev,
  writevSync,
} from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { promisify } from 'node:util';
import { nextTurn } from '../core/time-budget.js';
import { attempt } from '../support/errors.js';

const MAX_LINK_HOPS = 8;
/** Reads of storage do not wait, so the event loop gets a turn after this many, to see a Ctrl-C. */
const READS_PER_TURN = 32;

const readLater = promisify(read);
const writeLater = promisify(writev);

export interface Source {
  /** Gives the next bytes, in `space` if it likes, or undefined at the end. */
  read(space: Buffer): Promise<Buffer | undefined>;
  close(): void;
}

export type Write = (chunks: readonly Uint8Array[]) => Promise<void>;

export function statsOf(descriptor: number): BigIntStats {
  return fstatSync(descriptor, { bigint: true });
}

/** Loading node:tty takes some milliseconds, so files, pipes and /dev/null are ruled out first. */
export function isTerminal(descriptor: number): boolean {
  const file = statsOf(descriptor);
  if (isStorage(file) || file.isFIFO() || file.isSocket()) return false;
  if (file.rdev === attempt(() => statSync('/dev/null', { bigint: true }))?.rdev) return false;
  return process.getBuiltinModule('node:tty').isatty(descriptor);
}

/** Node makes sockets of pipes and terminals too. Only those can wait for a descriptor that does not block. */
function isSocket(stream: NodeJS.ReadStream | NodeJS.WriteStream): boolean {
  return typeof stream.setNoDelay === 'function';
}

/** Another program may have stopped a descriptor from blocking. If it is not ready, this gives undefined. */
async function unlessBusy<Result>(transfer: Promise<Result>): Promise<Result | undefined> {
  try {
    return await transfer;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    return undefined;
  }
}

function pause(): Promise<void> {
  return new Promise((done) => setTimeout(done, 2));
}

/** Reads from `start`, or from where the descriptor stands. It closes any descriptor but standard input. */
export function descriptorSource(descriptor: number, file: BigIntStats, start?: number): Source {
  let position = start ?? null;
  let reads = 0;
  let latest: Promise<number> = Promise.resolve(0);
  async function readInto(space: Buffer): Promise<number> {
    while (!isStorage(file)) {
      const result = await unlessBusy(readLater(descriptor, space, 0, space.length, position));
      if (result) return result.bytesRead;
      await pause();
    }
    if (++reads % READS_PER_TURN === 0) await new Promise<void>(nextTurn);
    // On this thread, the bytes land in the cache of the core that will code them.
    return readSync(descriptor, space, 0, space.length, position);
  }
  return {
    async read(space) {
      latest = readInto(space);
      const length = await latest;
      if (position !== null) position += length;
      return length > 0 ? space.subarray(0, length) : undefined;
    },
    close() {
      // The next file may get the same number, so a read that is under way must end first.
      const close = (): void => closeSync(descriptor);
      if (descriptor !== 0) latest.then(close, close);
    },
  };
}

export function standardInputSource(file: BigIntStats): Source {
  if (isStorage(file) || !(file.isFIFO() || isSocket(process.stdin))) return descriptorSource(0, file);
  const chunks = process.stdin[Symbol.asyncIterator]();
  return { read: async () => (await chunks.next()).value, close: () => process.stdin.destroy() };
}

/** What is left of the chunks once their first bytes have been written. */
function after(chunks: readonly Uint8Array[], writtenBytes: number): Uint8Array[] {
  const rest: Uint8Array[] = [];
  let skip = writtenBytes;
  for (const chunk of chunks) {
    if (skip < chunk.length) rest.push(chunk.subarray(skip));
    skip = Math.max(skip - chunk.length, 0);
  }
  return rest;
}

/**
 * Unlike process.stdout on a file, it goes on after a short write, and so learns that the disk is full.
 * `whenFull` takes what is left if the descriptor does not block and has no room.
 */
export function descriptorWriter(descriptor: number, whenFull?: Write): Write {
  return async (chunks) => {
    for (let rest = chunks; rest.length > 0; ) {
      const written = await unlessBusy(writeLater(descriptor, rest));
      if (!written && whenFull) return whenFull(rest);
      if (!written) await pause();
      rest = after(rest, written?.bytesWritten ?? 0);
    }
  };
}

/** Undefined unless the descriptor is storage, where a write does not wait for anybody. */
export function immediateWriter(descriptor: number): ((chunks: readonly Uint8Array[]) => void) | undefined {
  if (!isStorage(statsOf(descriptor))) return undefined;
  return (chunks) => {
    for (let rest = chunks; rest.length > 0; ) rest = after(rest, writevSync(descriptor, rest));
  };
}

async function writeToStdoutStream(chunks: readonly Uint8Array[]): Promise<void> {
  const { stdout } = process;
  // A write's own callback reports the error; without a listener Node would also crash on it.
  if (stdout.listenerCount('error') === 0) stdout.on('error', () => {});
  const write = (chunk: Uint8Array): Promise<void> =>
    new Promise((done, fail) => stdout.write(chunk, (error) => (error ? fail(error) : done())));
  await Promise.all(chunks.map(write));
}

/** Setting up process.stdout takes some milliseconds, and stops a pipe from blocking, so it is the second choice. */
export function standardOutputWriter(): Write {
  const isPipe = statsOf(1).isFIFO();
  // A container's first process ends by process.exit(), which would wait for a write that is blocked.
  if (isTerminal(1) || (isPipe && process.pid === 1)) return writeToStdoutStream;
  const write = descriptorWriter(1);
  return descriptorWriter(1, (rest) => (isPipe || isSocket(process.stdout) ? writeToStdoutStream : write)(rest));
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

/**
 * Tells files apart by what they are, whatever they are called. The numbers are BigInts because NTFS's file ids
 * pass 2^53. Two device nodes may lead to one disk.
 */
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
