import { type BlockWork, LocalRunner, type ResultTaker } from '../codecs/block-runner.js';
import { BLOCK_BYTES } from '../support/block-size.js';
import { concat, tailOf } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import type { Job, Reply } from './messages.js';
import type { Ticket } from './pool.js';
import { Slab } from './slab.js';

/** A coder that carries state hands it on with every job, so a job is at least this long and two windows. */
const LEAST_JOB_BYTES = 2 ** 20;
/** Sending more blocks than this would hold up the event loop. */
const MOST_BLOCKS = 4096;

/** A slab keeps this much free for the block that fills it, with its head. */
const LAST_BLOCK_BYTES = 2 * BLOCK_BYTES;

let lastId = 0;

/** The blocks of one job, from when a stream gathers them until it has taken their results. */
export class Batch<Result> {
  readonly id: number = ++lastId;
  readonly work: BlockWork<Result>;
  /** A 'local' batch is coded by the calling thread when its turn comes. */
  status: 'gathering' | 'waiting' | 'sent' | 'coded' | 'local' = 'gathering';
  plainBytes: number = 0;
  ticket: Ticket | undefined;
  /** The coder's state before the first block. Undefined while the batch before has not been coded. */
  start: { readonly state: unknown; readonly follows?: number } | undefined;
  /** The state after the last block, once it is known. */
  end: Batch<Result>['start'];
  /** The batch that waits for that state. */
  next: Batch<Result> | undefined;
  #results: readonly unknown[] = [];
  readonly #blocks: Uint8Array[] = [];
  readonly #takers: ResultTaker<Result>[] = [];
  readonly #fullBytes: number;
  readonly #slab: Slab;

  /** It goes on from `before`, which is a coder on this thread or the batch before it. */
  constructor(work: BlockWork<Result>, before: LocalRunner<Result> | Batch<Result>) {
    const { stretchBytes, windowBytes } = work;
    this.work = work;
    this.#fullBytes = stretchBytes ?? Math.max(LEAST_JOB_BYTES, 2 * windowBytes);
    this.#slab = Slab.withRoomFor((this.carriesState ? 0 : windowBytes) + this.#fullBytes + 2 * LAST_BLOCK_BYTES);
    const start = before instanceof Batch ? before.end : { state: before.save() };
    if (this.carriesState) {
      this.start = start;
      if (before instanceof Batch) before.next = this;
    } else {
      const history = start ? [start.state as Uint8Array] : (before as Batch<Result>).#newestWindow();
      this.start = { state: this.#slab.append(...history) };
    }
  }

  /** Whether the state after it is known only once it has been coded. */
  get carriesState(): boolean {
    return this.work.stretchBytes === undefined;
  }

  get isFull(): boolean {
    const isCrowded = this.#blocks.length >= MOST_BLOCKS || this.#slab.room < LAST_BLOCK_BYTES;
    // Only a decoder can be crowded, as an encoder's small blocks stay on the calling thread.
    return this.plainBytes >= this.#fullBytes || isCrowded;
  }

  add(block: Uint8Array, take: ResultTaker<Result>, plainBytes: number): void {
    this.#blocks.push(this.#slab.append(block));
    this.#takers.push(take);
    this.plainBytes += plainBytes;
  }

  toJob(): Job {
    const { id, work, start, carriesState } = this;
    const recipe = work.recipe?.() as Job['recipe'];
    return {
      id,
      recipe,
      state: start?.state,
      follows: start?.follows,
      returnsState: carriesState,
      blocks: this.#blocks,
    };
  }

  receive(reply: Reply | undefined): void {
    this.ticket = undefined;
    this.status = reply ? 'coded' : 'local';
    this.#results = reply?.results ?? [];
    if (reply && this.carriesState) this.#passOn({ state: reply.state, follows: this.id });
  }

  /** Hands on the results of a 'coded' batch. */
  *takeResults(): Steps {
    for (const [index, take] of this.#takers.entries()) {
      take(this.#results[index] as Result, this.#blocks[index]);
      yield;
    }
  }

  /** Codes it here, and gives the runner, which can go on with the blocks that follow. */
  *codeLocally(): Steps<LocalRunner<Result>> {
    const runner = new LocalRunner<Result>();
    const state = this.start?.state;
    // The runner may outlive the slab.
    runner.begin(this.work, this.carriesState ? state : (state as Uint8Array).slice());
    for (const [index, take] of this.#takers.entries()) {
      yield* runner.add(this.#blocks[index], take);
      yield;
    }
    if (this.carriesState) this.#passOn({ state: runner.save() });
    return runner;
  }

  /** Gives up its memory. If nothing follows it yet, it first keeps what the next coder will need. */
  release(isNewest: boolean): void {
    if (isNewest && !this.carriesState) this.end = { state: concat(this.#newestWindow()) };
    this.#slab.release();
  }

  /** For a coder that keeps only its window, the next batch can start at once from these pieces. */
  #newestWindow(): Uint8Array[] {
    const pieces: Uint8Array[] = [];
    let missing = this.work.windowBytes;
    for (const bytes of [this.start?.state as Uint8Array, ...this.#blocks].reverse()) {
      if (missing > 0) pieces.push(tailOf(bytes, missing));
      missing -= bytes.length;
    }
    return pieces.reverse();
  }

  #passOn(end: Batch<Result>['start']): void {
    this.end = end;
    if (this.next) this.next.start = end;
  }
}
