// Hands the blocks of slow codecs to a runner, which may decode them on another thread.
import type { BlockCoder, BlockRunner, BlockWork } from '../codecs/block-runner.js';
import type { Boundary, Sink } from '../codecs/codec.js';
import { type Link, type LinkRecipe, recipeOf, windowBytesOf } from '../codecs/link.js';
import { BLOCK_BYTES } from '../support/block-size.js';
import type { Steps } from '../support/steps.js';
import { type BlockPart, type BlockRules, scanBlock } from './block-head.js';
import { BlockReader, type ReaderState } from './block-reader.js';
import type { DeferredReader, Offload } from './decoder.js';
import type { Header } from './header.js';

/** Every job carries copies of all the windows, so a chain with more than this stays on the calling thread. */
const MOST_CHAIN_WINDOW_BYTES = 2 ** 21;

interface DecodedBlock {
  /** Undefined for a block that holds no data. */
  readonly plain: Uint8Array | undefined;
}

export interface DecodingRecipe {
  readonly kind: 'decode';
  readonly links: readonly LinkRecipe[];
  readonly rules: BlockRules;
}

/** Takes each block of a frame whole, with its head. */
class PartDecoder implements BlockCoder<DecodedBlock> {
  readonly #reader: BlockReader;
  readonly #rules: BlockRules;
  #offset: number;

  constructor(reader: BlockReader, rules: BlockRules, offset: number) {
    this.#reader = reader;
    this.#rules = rules;
    this.#offset = offset;
  }

  *code(bytes: Uint8Array): Steps<DecodedBlock> {
    let plain: Uint8Array | undefined;
    const write = (output: Uint8Array): void => {
      plain = output;
    };
    const part = scanBlock(bytes, this.#rules, this.#offset) as BlockPart;
    yield* this.#reader.read(part, bytes, this.#offset, { write });
    this.#offset += bytes.length;
    return { plain };
  }

  save(): [ReaderState, number] {
    return [this.#reader.save(), this.#offset];
  }

  restore([reader, offset]: [ReaderState, number]): void {
    this.#reader.restore(reader);
    this.#offset = offset;
  }

  release(): void {
    this.#reader.release();
  }
}

/** The first block stands at `offset`. A worker learns that and the checksum from the saved state. */
export function decodingWork(
  links: readonly Link[],
  rules: BlockRules,
  check = 0,
  offset = 0,
): BlockWork<DecodedBlock> {
  return {
    start: () => new PartDecoder(new BlockReader(links, check), rules, offset),
    windowBytes: Math.max(...links.map(windowBytesOf)),
    recipe: (): DecodingRecipe => ({ kind: 'decode', links: links.map(recipeOf), rules }),
  };
}

class ThreadedReader implements DeferredReader {
  readonly #runner: BlockRunner<DecodedBlock>;
  /** Where the last part ends, if it is one after which a sender may have paused: a short block or an end mark. */
  #pausesAt: number | undefined;

  constructor(runner: BlockRunner<DecodedBlock>) {
    this.#runner = runner;
  }

  read({ head: { plainBytes }, length }: BlockPart, bytes: Uint8Array, offset: number, sink: Sink): Steps {
    this.#pausesAt = plainBytes < BLOCK_BYTES ? offset + length : undefined;
    this.#runner.expect?.(bytes.length);
    return this.#runner.add(bytes.subarray(0, length), ({ plain }) => plain && sink.write(plain), plainBytes);
  }

  settle(boundary: Boundary, offset?: number): Steps {
    return this.#runner.settle(boundary === 'more' && offset === this.#pausesAt ? 'flush' : boundary);
  }
}

function isWorthThreads(links: readonly Link[]): boolean {
  const windowBytes = links.reduce((sum, link) => sum + windowBytesOf(link), 0);
  if (links.length > 1 && windowBytes > MOST_CHAIN_WINDOW_BYTES) return false;
  // A circuit's registers cannot be saved.
  return links.every(({ hardware }) => !hardware) && links.some(({ format }) => format.decodesSlowly);
}

export function offloadingTo(runner: BlockRunner<DecodedBlock>): Offload {
  return (links: readonly Link[], { hasChecksums, blockBytes, check }: Header, offset: number) => {
    if (!isWorthThreads(links)) return undefined;
    runner.begin(decodingWork(links, { hasChecksums, blockBytes }, check, offset));
    return new ThreadedReader(runner);
  };
}
