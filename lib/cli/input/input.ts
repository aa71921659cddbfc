// Opens an input, whether it is a file, a device or a pipe, and reads it in chunks.
import { type BigIntStats, closeSync, openSync } from 'node:fs';
import type { LatchpackError } from '../../support/errors.js';
import { descriptorSource, isTerminal, type Source, standardInputSource, statsOf } from '../descriptors.js';
import { blame, codeOf } from '../report.js';

const READ_BYTES = 256 * 1024;

function newSpace(): Buffer {
  return Buffer.allocUnsafe(READ_BYTES);
}

export class Input {
  readonly file: BigIntStats;
  /** Whether it is a regular file that was named, so that its size, mode and times mean something. */
  readonly isNamedFile: boolean;
  readonly #source: Source;
  #peeked: Buffer = Buffer.alloc(0);
  /** What is still to be skipped of an input that cannot seek. */
  #skip: number;

  constructor(source: Source, file: BigIntStats, isNamedFile: boolean, skip: number) {
    this.file = file;
    this.isNamedFile = isNamedFile;
    this.#source = source;
    this.#skip = skip;
  }

  /** The size of a named file, as it was when it was opened. */
  get size(): number | undefined {
    return this.isNamedFile ? Number(this.file.size) : undefined;
  }

  /** At least `count` of the first bytes, or all there are. They will still be read. */
  async peek(count: number): Promise<Buffer> {
    while (this.#peeked.length < count) {
      const chunk = await this.#next(newSpace());
      if (!chunk) break;
      this.#peeked = Buffer.concat([this.#peeked, chunk]);
    }
    return this.#peeked;
  }

  [Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    return this.#chunks(newSpace);
  }

  /** The same chunks in one piece of memory, so that each is valid only until the next is asked for. */
  borrowedChunks(): AsyncGenerator<Buffer> {
    const space = newSpace();
    return this.#chunks(() => space);
  }

  close(): void {
    this.#source.close();
  }

  async *#chunks(space: () => Buffer): AsyncGenerator<Buffer> {
    if (this.#peeked.length > 0) yield this.#peeked;
    for (let chunk = await this.#next(space()); chunk; chunk = await this.#next(space())) yield chunk;
  }

  async #next(space: Buffer): Promise<Buffer | undefined> {
    const value = await this.#source.read(space);
    if (!value && this.#skip > 0) throw new Error('is shorter than --offset');
    if (!value) return undefined;
    const chunk = value.subarray(this.#skip);
    this.#skip -= value.length - chunk.length;
    return chunk;
  }
}

export function refuseTerminal(name: string): void {
  if (name === '-' && isTerminal(0)) throw new Error('will not read compressed bytes from a terminal');
}

/** `-` is standard input. */
export async function withInput<Result>(
  name: string,
  offset: number,
  work: (input: Input) => Promise<Result>,
): Promise<Result> {
  const input = openInput(name, offset);
  return work(input).finally(() => input.close());
}

function openInput(name: string, offset: number): Input {
  const descriptor = name === '-' ? 0 : openSync(name, 'r');
  const file = statsOf(descriptor);
  if (file.isDirectory()) {
    if (name !== '-') closeSync(descriptor);
    throw new Error(name === '-' ? 'is a directory' : 'is a directory; use -r for its files');
  }
  if (name === '-') return new Input(standardInputSource(file), file, false, offset);
  const seeks = file.isFile() && offset > 0 && offset <= file.size;
  return new Input(
    descriptorSource(descriptor, file, seeks ? offset : undefined),
    file,
    file.isFile(),
    seeks ? 0 : offset,
  );
}

export function readWhole(name: string): Promise<Buffer> {
  return withInput(name, 0, async (input) => {
    const chunks: Buffer[] = [];
    for await (const chunk of input.borrowedChunks()) chunks.push(Buffer.from(chunk));
    return Buffer.concat(chunks);
  });
}

/** For a mode that needs all of its inputs at once. */
export async function readAll(names: readonly string[]): Promise<Buffer[]> {
  const contents: Buffer[] = [];
  for (const name of names) contents.push(await blame(name, readWhole(name)));
  return contents;
}

/**
 * Lets `read` take the frames. If it fails at bytes that are no frame, and only zeros are left, this gives true.
 * GNU tar fills its last record with zeros when it writes to a device or a pipe, so they follow the last frame.
 */
export async function forgivingPadding(
  input: AsyncIterable<Uint8Array>,
  read: (chunks: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<boolean> {
  const source = input[Symbol.asyncIterator]();
  let length = 0;
  let zerosFrom = 0;
  let isAllRead = false;
  let latest: Promise<unknown> = Promise.resolve();
  async function next(): Promise<IteratorResult<Uint8Array>> {
    // Once a read has failed, every later one fails too, so that the failure cannot pass for the input's end.
    latest = latest.then(() => source.next());
    const result = (await latest) as IteratorResult<Uint8Array>;
    if (result.done) {
      isAllRead = true;
    } else {
      const last = result.value.findLastIndex((byte) => byte !== 0);
      if (last >= 0) zerosFrom = length + last + 1;
      length += result.value.length;
    }
    return result;
  }

  try {
    // This iterator has no return(), so a reader that fails leaves the input open.
    await read({ [Symbol.asyncIterator]: () => ({ next }) });
    return false;
  } catch (error) {
    const framesEnd = codeOf(error) === 'ERR_LATCHPACK_FORMAT' && (error as LatchpackError).offset;
    if (!framesEnd) throw error;
    while (zerosFrom <= framesEnd && !isAllRead) await next();
    if (zerosFrom > framesEnd) throw error;
    return true;
  }
}
