import { type BlockWork, LocalRunner, type ResultTaker } from '../codecs/block-runner.js';
import { concat, tailOf } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import type { Job, Reply } from './messages.js';
import type { Ticket } from './pool.js';

/** A coder that carries state hands it on with every job, so a job is at least this long and two windows. */
const LEAST_JOB_BYTES = 2 ** 20;
/** Sending more blocks than this would hold up the event loop. */
const MOST_BLOCKS = 4096;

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

  constructor(work: BlockWork<Result>) {
    this.work = work;
  }

  /** Whether the state after it is known only once it has been coded. */
  get carriesState(): boolean {
    return this.work.stretchBytes === undefined;
  }

  get isFull(): boolean {
    const { stretchBytes, windowBytes } = this.work;
    if (stretchBytes !== undefined) return this.plainBytes >= stretchBytes;
    return this.plainBytes >= Math.max(LEAST_JOB_BYTES, 2 * windowBytes) || this.#blocks.length >= MOST_BLOCKS;
  }

  add(block: Uint8Array, take: ResultTaker<Result>, plainBytes: number): void {
    this.#blocks.push(block.slice());
    this.#takers.push(take);
    this.plainBytes += plainBytes;
  }

  /** For a coder that keeps only its window, the next batch can start at once from the newest bytes. */
  passOnHistory(): void {
    const pieces: Uint8Array[] = [];
    let missing = this.work.windowBytes;
    for (const bytes of [this.start?.state as Uint8Array, ...this.#blocks].reverse()) {
      pieces.push(tailOf(bytes, missing));
      missing -= bytes.length;
      if (missing <= 0) break;
    }
    this.end = { state: concat(pieces.reverse()) };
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
    runner.begin(this.work, this.start?.state);
    for (const [index, take] of this.#takers.entries()) {
      yield* runner.add(this.#blocks[index], take);
      yield;
    }
    if (this.carriesState) this.#passOn({ state: runner.save() });
    return runner;
  }

  #passOn(end: Batch<Result>['start']): void {
    this.end = end;
    if (this.next) this.next.start = end;
  }
}
