import { type BigIntStats, fstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { READ_BYTES, standardInput } from './descriptors.js';
import { isGarbled, NOT_UTF8 } from './garbled-names.js';

export class Input {
  readonly file: BigIntStats;
  /** Whether it is a regular file that was named, so that its size, mode and times mean something. */
  readonly isNamedFile: boolean;
  readonly #stream: Readable;
  readonly #chunks: AsyncIterator<Buffer>;
  #peeked: Buffer = Buffer.alloc(0);
  /** What is still to be skipped of an input that cannot seek. */
  #skip: number;

  constructor(stream: Readable, file: BigIntStats, isNamedFile: boolean, skip: number) {
    this.file = file;
    this.isNamedFile = isNamedFile;
    this.#stream = stream;
    this.#chunks = stream[Symbol.asyncIterator]();
    this.#skip = skip;
  }

  /** The size of a named file, as it was when it was opened. */
  get size(): number | undefined {
    return this.isNamedFile ? Number(this.file.size) : undefined;
  }

  /** At least `count` of the first bytes, or all there are. They will still be read. */
  async peek(count: number): Promise<Buffer> {
    while (this.#peeked.length < count) {
      const chunk = await this.#next();
      if (!chunk) break;
      this.#peeked = Buffer.concat([this.#peeked, chunk]);
    }
    return this.#peeked;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    if (this.#peeked.length > 0) yield this.#peeked;
    for (let chunk = await this.#next(); chunk; chunk = await this.#next()) yield chunk;
  }

  close(): void {
    this.#stream.destroy();
  }

  async #next(): Promise<Buffer | undefined> {
    const { done, value } = await this.#chunks.next();
    if (done && this.#skip > 0) throw new Error('is shorter than --offset');
    if (done) return undefined;
    const chunk = value.subarray(this.#skip);
    this.#skip -= value.length - chunk.length;
    return chunk;
  }
}

export function refuseTerminal(name: string): void {
  if (name === '-' && process.stdin.isTTY) throw new Error('will not read compressed bytes from a terminal');
}

/** `-` is standard input. */
export async function withInput<Result>(
  name: string,
  offset: number,
  work: (input: Input) => Promise<Result>,
): Promise<Result> {
  const input = await openInput(name, offset);
  return work(input).finally(() => input.close());
}

async function openInput(name: string, offset: number): Promise<Input> {
  if (name === '-' && fstatSync(0).isDirectory()) throw new Error('is a directory');
  if (name === '-') return new Input(standardInput(), fstatSync(0, { bigint: true }), false, offset);
  if (isGarbled(name)) throw new Error(NOT_UTF8);
  const handle = await open(name);
  const file = await handle.stat({ bigint: true });
  if (file.isDirectory()) {
    await handle.close();
    throw new Error('is a directory');
  }
  const seeks = file.isFile() && offset > 0 && offset <= file.size;
  const stream = handle.createReadStream({ highWaterMark: READ_BYTES, ...(seeks && { start: offset }) });
  return new Input(stream, file, file.isFile(), seeks ? 0 : offset);
}

export function readWhole(name: string): Promise<{ bytes: Buffer; file: BigIntStats }> {
  return withInput(name, 0, async (input) => {
    const chunks: Buffer[] = [];
    for await (const chunk of input) chunks.push(chunk);
    return { bytes: Buffer.concat(chunks), file: input.file };
  });
}
