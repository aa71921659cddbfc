// A stream's side of its jobs: the blocks that it gathers, and the results that it waits for.
import { type BlockWork, LocalRunner, type ResultTaker } from '../codecs/block-runner.js';
import { concat, tailOf, totalLength } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import { type Job, type Reply, Slab } from './job.js';
import { LONG_JOB_LOAD, pool, type Ticket } from './pool.js';

/** A job of this length is a long one. A coder that carries state hands it on with every job, so none is shorter. */
export const LONG_JOB_BYTES: number = 2 ** 20;
/** Sending more blocks than this would hold up the event loop. */
const MOST_BLOCKS = 4096;
/** Handing on results is only copying, so one step takes those of this many plain bytes. */
const STEP_BYTES = 2 ** 18;

/** The plain bytes that fill a job. */
export function jobBytesOf({ stretchBytes, windowBytes }: BlockWork<unknown>): number {
  return stretchBytes ?? Math.max(LONG_JOB_BYTES, 2 * windowBytes);
}

let lastId = 0;

/** The blocks of one job, from when a stream gathers them until it has taken their results. */
export class Batch<Result> {
  readonly id: number = ++lastId;
  readonly work: BlockWork<Result>;
  /** A 'local' batch is coded by the calling thread when its turn comes. */
  status: 'gathering' | 'waiting' | 'sent' | 'coded' | 'local' = 'gathering';
  plainBytes: number = 0;
  /** Whether its run ends with it, so that nothing needs the state that it leaves. */
  isLast: boolean = false;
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
  readonly #slabs: Slab[] = [];
  readonly #likelyBytes: number;
  #sharedBytes = 0;

  /** It goes on from `before`, which is a coder on this thread or the batch before it. */
  constructor(work: BlockWork<Result>, before: LocalRunner<Result> | Batch<Result>, knownBytes: number) {
    this.work = work;
    this.#likelyBytes = Math.min(knownBytes, jobBytesOf(work));
    const start = before instanceof Batch ? before.end : { state: before.save() };
    if (this.carriesState) {
      this.start = start;
      if (before instanceof Batch) before.next = this;
    } else {
      const history = start ? [start.state as Uint8Array] : (before as Batch<Result>).#newestWindow();
      this.start = { state: this.#share(history, totalLength(history) + this.#likelyBytes) };
    }
  }

  /** Whether the state after it is known only once it has been coded. */
  get carriesState(): boolean {
    return this.work.stretchBytes === undefined;
  }

  get isFull(): boolean {
    // Only a decoder can have so many, as an encoder's small blocks stay on the calling thread.
    return this.plainBytes >= jobBytesOf(this.work) || this.#blocks.length >= MOST_BLOCKS || this.#isSwollen;
  }

  /** A decoder's blocks may be far longer than what they stand for. */
  get #isSwollen(): boolean {
    return this.carriesState && this.#sharedBytes >= 2 * jobBytesOf(this.work);
  }

  add(block: Uint8Array, take: ResultTaker<Result>, plainBytes: number): void {
    // Past what was likely, each new slab is as long as all before it.
    this.#blocks.push(this.#share([block], Math.max(this.#likelyBytes - this.#sharedBytes, this.#sharedBytes)));
    this.#sharedBytes += block.length;
    this.#takers.push(take);
    this.plainBytes += plainBytes;
  }

  toJob(): Job {
    const { id, work, start } = this;
    return {
      id,
      recipe: work.recipe?.() as Job['recipe'],
      state: start?.state,
      follows: start?.follows,
      returnsState: this.carriesState && !this.isLast,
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
    const count = this.#takers.length;
    const perStep = Math.ceil((count * STEP_BYTES) / this.plainBytes);
    for (let index = 0; index < count; index++) {
      this.#takers[index](this.#results[index] as Result, this.#blocks[index]);
      if ((index + 1) % perStep === 0) yield;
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
    if (this.carriesState && !this.isLast) this.#passOn({ state: runner.save() });
    return runner;
  }

  /** Gives up its memory. If nothing follows it yet, it first keeps what the next coder will need. */
  release(isNewest: boolean): void {
    if (isNewest && !this.carriesState && !this.isLast) this.end = { state: concat(this.#newestWindow()) };
    for (const slab of this.#slabs.splice(0)) slab.release();
    // An idle stream keeps its newest batch, whose views would keep the slabs and the reply.
    this.#blocks.length = this.#takers.length = 0;
    this.#results = [];
    this.start = undefined;
  }

  /** Copies the pieces into shared memory. If they need a new slab, that has room for `slabBytes`. */
  #share(pieces: readonly Uint8Array[], slabBytes: number): Uint8Array {
    const length = totalLength(pieces);
    if ((this.#slabs.at(-1)?.room ?? -1) < length) this.#slabs.push(Slab.withRoomFor(Math.max(length, slabBytes)));
    return this.#slabs[this.#slabs.length - 1].append(pieces);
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

/** What a queue tells its stream. */
interface QueueOwner {
  /** Called when a batch has come back and no step is waiting for one. */
  wake(): void;
  noteReply(ticket: Ticket, plainBytes: number, elapsedMs: number): void;
}

/** One stream's batches, in order. It keeps the stream's share of the workers busy with them. */
export class BatchQueue<Result> {
  #batches: Batch<Result>[] = [];
  #workers = 0;
  readonly #owner: QueueOwner;
  #resume: (() => void) | undefined;

  constructor(owner: QueueOwner) {
    this.#owner = owner;
  }

  get length(): number {
    return this.#batches.length;
  }

  get plainBytes(): number {
    return this.#batches.reduce((sum, { plainBytes }) => sum + plainBytes, 0);
  }

  /** Whether the first batch can be finished without waiting. */
  get hasReady(): boolean {
    const status = this.#batches[0]?.status;
    return status === 'coded' || status === 'local';
  }

  push(batch: Batch<Result>, workers: number): void {
    this.#batches.push(batch);
    this.#workers = workers;
    this.#send();
  }

  /** Hands on the first batch's results. If it had to be coded here, this gives the runner that did it. */
  *finishFirst(isNewest: boolean): Steps<LocalRunner<Result> | undefined> {
    const batch = this.#batches[0];
    while (!this.hasReady) {
      yield (resume) => {
        this.#resume = resume;
      };
    }
    const local = batch.status === 'local' ? yield* batch.codeLocally() : undefined;
    if (!local) yield* batch.takeResults();
    this.#batches.shift();
    batch.release(isNewest);
    this.#send();
    return local;
  }

  cancel(): void {
    for (const { ticket } of this.#batches) if (ticket) pool.cancel(ticket);
    this.#batches = [];
  }

  #send(): void {
    let running = this.#batches.filter(({ status }) => status === 'sent').length;
    for (const batch of this.#batches) {
      if (batch.status !== 'waiting' || !batch.start || running >= this.#workers) continue;
      running++;
      // The codecs that carry state are the slow ones.
      const isLong = batch.plainBytes >= LONG_JOB_BYTES / (batch.carriesState ? 8 : 1);
      const ticket: Ticket = {
        job: batch.toJob(),
        isLong,
        load: isLong ? LONG_JOB_LOAD : batch.plainBytes,
        done: (reply) => this.#receive(batch, ticket, reply),
      };
      batch.status = 'sent';
      batch.ticket = ticket;
      pool.submit(ticket);
    }
  }

  #receive(batch: Batch<Result>, ticket: Ticket, reply: Reply | undefined): void {
    if (reply) this.#owner.noteReply(ticket, batch.plainBytes, reply.elapsedMs);
    batch.receive(reply);
    this.#send();
    const resume = this.#resume;
    this.#resume = undefined;
    if (resume) resume();
    else this.#owner.wake();
  }
}
