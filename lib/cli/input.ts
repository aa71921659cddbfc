import { type BigIntStats, closeSync, openSync } from 'node:fs';
import { descriptorSource, isTerminal, type Source, standardInputSource, statsOf } from './descriptors.js';
import { isGarbled, NOT_UTF8 } from './garbled-names.js';
import { blame } from './report.js';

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
  if (isGarbled(name)) throw new Error(NOT_UTF8);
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
