// Blocks are coded apart from whatever writes them out, so that the coding can move to other threads.
import type { Steps } from '../support/steps.js';

/** What follows an input: more of the same, a point up to which all must be decodable, or nothing. */
export type Boundary = 'more' | 'flush' | 'end';

/**
 * What a coder carries from block to block. A fresh coder with the same settings that is given the saved
 * state goes on with the same bytes, on any thread.
 */
export interface Resumable<State = unknown> {
  /** Gives plain data that nobody will change. For a codec with `stretchBytes`, this is the window's bytes. */
  save(): State;
  /** Comes before the first block. */
  restore(state: State): void;
  /** Says that no more blocks will come. */
  release(): void;
}

/** Sending a block to another thread costs about as much as coding this many bytes. */
export const LEAST_THREADED_BLOCK: number = 4096;

/** Turns each block into a result that is plain data. The result may hold views of the kernels' memory. */
export interface BlockCoder<Result> extends Resumable {
  code(block: Uint8Array): Steps<Result>;
  /** The kernels' copy of the last block, where they hold one. */
  readonly loaded?: Uint8Array | undefined;
}

/** Plain data from which a worker thread makes the same work. threads/worker.ts lists the kinds. */
export interface Recipe {
  readonly kind: string;
}

/** The coding of a run of blocks, such as one frame's. */
export interface BlockWork<Result> {
  start(): BlockCoder<Result>;
  /** How much history a coder keeps. */
  readonly windowBytes: number;
  /** Set where a block needs nothing but that history. Each stretch of this length gets a fresh coder. */
  readonly stretchBytes?: number | undefined;
  /** Set where a fresh coder gives the same bytes after any block, and not only after a stretch. */
  readonly keepsOnlyWindow?: boolean;
  /** Absent for work that must stay on the calling thread. */
  readonly recipe?: (() => Recipe) | undefined;
}

/** Gets a block's result, and the block's bytes. Both are valid only during the call. */
export type ResultTaker<Result> = (result: Result, block: Uint8Array) => void;

/** Codes one stream's blocks, and hands on their results in order. */
export interface BlockRunner<Result> {
  /** Ends the run so far, and begins one with a fresh coder. */
  begin(work: BlockWork<Result>): void;
  /** Says how much input is at hand, before its blocks are added. */
  expect?(bytes: number): void;
  /** The result may be taken later, but `block` is not used once the steps are done. */
  add(block: Uint8Array, take: ResultTaker<Result>, plainBytes?: number): Steps;
  /** Call after each input. At a flush and at the end, every result has been taken once the steps are done. */
  settle(boundary: Boundary): Steps;
}

/** Codes each block at once, on the calling thread. */
export class LocalRunner<Result> implements BlockRunner<Result> {
  #work!: BlockWork<Result>;
  #coder: BlockCoder<Result> | undefined;
  #bytesInStretch = 0;

  /** Whether what `save` gives is enough to go on with the same bytes. Within a stretch, it is not. */
  get canMove(): boolean {
    const { keepsOnlyWindow, stretchBytes = 0 } = this.#work;
    return keepsOnlyWindow || this.#bytesInStretch === 0 || this.#bytesInStretch >= stretchBytes;
  }

  /** With a `state` from `save`, the run goes on from there. */
  begin(work: BlockWork<Result>, state?: unknown): void {
    this.release();
    this.#work = work;
    this.#coder = work.start();
    this.#bytesInStretch = 0;
    if (state !== undefined) this.#coder.restore(state);
  }

  *add(block: Uint8Array, take: ResultTaker<Result>): Steps {
    if (this.#bytesInStretch >= (this.#work.stretchBytes ?? Infinity)) this.begin(this.#work, this.save());
    this.#bytesInStretch += block.length;
    const coder = this.#coder as BlockCoder<Result>;
    take(yield* coder.code(block), coder.loaded ?? block);
  }

  *settle(boundary: Boundary): Steps {
    if (boundary === 'end') this.release();
  }

  save(): unknown {
    return this.#coder?.save();
  }

  release(): void {
    this.#coder?.release();
    this.#coder = undefined;
  }
}
