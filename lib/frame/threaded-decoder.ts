// A frame decoder that hands the blocks of slow codecs to a runner, which may code them on another thread.
import type { BlockCoder, BlockRunner, BlockWork } from '../codecs/block-runner.js';
import { BLOCK_BYTES, type Boundary, type Coder, type Sink } from '../codecs/codec.js';
import { type Link, type LinkRecipe, recipeOf, windowBytesOf } from '../codecs/link.js';
import type { Steps } from '../support/steps.js';
import { BlockReader, type ReaderState } from './block-reader.js';
import { FrameDecoder, type LinkResolver, type PartReader } from './decoder.js';
import { type BlockPart, scanBlock } from './scanner.js';

interface DecodedBlock {
  /** Undefined for tables and for the end mark. */
  readonly plain: Uint8Array | undefined;
}

export interface DecodingRecipe {
  readonly kind: 'decode';
  readonly links: readonly LinkRecipe[];
}

/** Takes each block of a frame whole, with its head. */
class PartDecoder implements BlockCoder<DecodedBlock> {
  readonly #reader: BlockReader;
  #hasChecksums: boolean;
  #offset: number;

  constructor(links: readonly Link[], check: number | undefined, offset: number) {
    this.#reader = new BlockReader(links, check);
    this.#hasChecksums = check !== undefined;
    this.#offset = offset;
  }

  *code(bytes: Uint8Array): Steps<DecodedBlock> {
    let plain: Uint8Array | undefined;
    const write = (output: Uint8Array): void => {
      plain = output;
    };
    const part = scanBlock(bytes, this.#hasChecksums, this.#offset) as BlockPart;
    yield* this.#reader.read(part, bytes, this.#offset, { write });
    this.#offset += bytes.length;
    return { plain };
  }

  save(): [ReaderState, number] {
    return [this.#reader.save(), this.#offset];
  }

  restore([reader, offset]: [ReaderState, number]): void {
    this.#reader.restore(reader);
    this.#hasChecksums = reader.check !== undefined;
    this.#offset = offset;
  }

  release(): void {
    this.#reader.release();
  }
}

/** The first block stands at `offset`. A worker learns that and the checksum from the saved state. */
export function decodingWork(links: readonly Link[], check?: number, offset = 0): BlockWork<DecodedBlock> {
  return {
    start: () => new PartDecoder(links, check, offset),
    windowBytes: Math.max(...links.map(windowBytesOf)),
    recipe: (): DecodingRecipe => ({ kind: 'decode', links: links.map(recipeOf) }),
  };
}

export class ThreadedFrameDecoder implements Coder {
  readonly #frames: FrameDecoder;
  readonly #runner: BlockRunner<DecodedBlock>;
  #hasUsedRunner = false;
  /** Where the last part ends, if it is one after which a sender may have paused: a short block or an end mark. */
  #pausesAt: number | undefined;
  #receivedBytes = 0;

  constructor(resolve: LinkResolver, runner: BlockRunner<DecodedBlock>) {
    this.#frames = new FrameDecoder(resolve, (links, check, offset) => this.#readerOf(links, check, offset));
    this.#runner = runner;
  }

  get bytesIn(): number {
    return this.#frames.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    this.#receivedBytes += input.length;
    this.#runner.expect?.(input.length);
    try {
      yield* this.#frames.code(input, boundary, sink);
    } catch (error) {
      // The blocks before the fault come first, and one of them may hold an earlier fault.
      if (this.#hasUsedRunner) yield* this.#runner.settle('flush');
      throw error;
    }
    const isFlushed = boundary === 'more' && this.#pausesAt === this.#receivedBytes;
    if (this.#hasUsedRunner) yield* this.#runner.settle(isFlushed ? 'flush' : boundary);
  }

  #readerOf(links: readonly Link[], check: number | undefined, start: number): PartReader {
    const runner = this.#runner;
    const canMove = links.every(({ hardware }) => !hardware);
    if (!canMove || !links.some(({ format }) => format.decodesSlowly)) return this.#localReader(links, check);
    this.#hasUsedRunner = true;
    runner.begin(decodingWork(links, check, start));
    return {
      read: ({ head, length }, bytes, offset, sink) => {
        this.#pausesAt = head.plainBytes < BLOCK_BYTES ? offset + length : undefined;
        return runner.add(bytes.subarray(0, length), ({ plain }) => plain && sink.write(plain), head.plainBytes);
      },
    };
  }

  #localReader(links: readonly Link[], check: number | undefined): PartReader {
    const [runner, reader] = [this.#runner, new BlockReader(links, check)];
    if (!this.#hasUsedRunner) return reader;
    return {
      *read(...part): Steps {
        yield* runner.settle('flush');
        yield* reader.read(...part);
      },
    };
  }
}
