// Codes a stream's blocks on the calling thread until there is enough work for the pool, and then in batches there.
// A batch starts from a coder's saved state, so where a block is coded changes none of its bytes.
import {
  type BlockRunner,
  type BlockWork,
  LEAST_THREADED_BLOCK,
  LocalRunner,
  type ResultTaker,
} from '../codecs/block-runner.js';
import type { Boundary } from '../codecs/codec.js';
import type { Steps } from '../support/steps.js';
import { Batch, BatchQueue } from './batch.js';
import { Demand, LEAST_JOB_BYTES } from './demand.js';
import { LONG_JOB_LOAD, pool } from './pool.js';

/** A slow source's blocks wait this long at most for their batch to fill. */
const GATHER_MS = 100;
/** To reach the next frame for each worker, a stream reads ahead by a frame each, if frames are no longer than this. */
const MOST_AHEAD_BYTES = 8 * 2 ** 20;

export class ThreadedRunner<Result> implements BlockRunner<Result> {
  readonly #demand: Demand;
  readonly #wake: () => void;
  readonly #queue: BatchQueue<Result>;
  #work!: BlockWork<Result>;
  /** What has the run's newest state: a coder on this thread, or its newest batch. */
  #newest: LocalRunner<Result> | Batch<Result> = new LocalRunner();
  #gatherTimer: ReturnType<typeof setTimeout> | undefined;
  #hasWaitedLong = false;
  /** What the batch that is being gathered takes of the pool's room. */
  #load = 0;
  #bytesInRun = 0;
  #bytesInLastRun = 0;

  /**
   * `wake` asks the stream to call `settle` again, because there is something to hand on. A call that has all its
   * input needs none. The command sets `ownsProcess`: it may use every core, and has no event loop to keep free.
   */
  constructor(threads: 'auto' | number, wake: () => void = () => {}, ownsProcess = false) {
    const demand = new Demand(threads, ownsProcess);
    this.#demand = demand;
    this.#wake = wake;
    this.#queue = new BatchQueue({
      wake,
      noteReply: ({ hasWaited }, bytes, elapsedMs) => demand.noteWork(bytes, elapsedMs, !hasWaited),
    });
  }

  begin(work: BlockWork<Result>): void {
    this.#close('end');
    this.#work = work;
    this.#bytesInLastRun = this.#bytesInRun;
    this.#bytesInRun = 0;
    if (this.#newest instanceof Batch) this.#newest = new LocalRunner();
    this.#newest.begin(work);
  }

  expect(bytes: number): void {
    this.#demand.expect(bytes);
  }

  *add(block: Uint8Array, take: ResultTaker<Result>, plainBytes = block.length): Steps {
    this.#demand.add(plainBytes);
    const isFirst = this.#bytesInRun === 0;
    this.#bytesInRun += plainBytes;
    const isSmall = plainBytes < LEAST_THREADED_BLOCK;
    // A small block, such as an end mark, may follow others to the pool, but does not lead the way there.
    const mayMove = !isSmall || this.#newest instanceof Batch || this.#queue.length > 0;
    const batch = this.#gathering ?? (mayMove && this.#wantsWorkers(isFirst) ? yield* this.#open() : undefined);
    if (batch) {
      batch.add(block, take, plainBytes);
      if (!this.#hasWaitedLong && batch.plainBytes > this.#load) this.#hold(Math.min(batch.plainBytes, LONG_JOB_LOAD));
      // A crowd of streams that each seemed short must not fill the memory.
      if (batch.isFull || (this.#load < LONG_JOB_LOAD && pool.isOverfull)) this.#close('more');
      while (this.#queue.hasReady || this.#isFarAhead) yield* this.#finishFirst();
      return;
    }
    const local =
      this.#queue.length === 0 && this.#newest instanceof LocalRunner ? this.#newest : yield* this.#takeBack();
    if (isSmall || !this.#work.recipe) return yield* local.add(block, take);
    const started = performance.now();
    yield* local.add(block, take);
    this.#demand.noteWork(plainBytes, performance.now() - started, false);
  }

  *settle(boundary: Boundary): Steps {
    if (boundary === 'more' && !this.#hasWaitedLong) {
      while (this.#queue.hasReady) yield* this.#finishFirst();
      return;
    }
    this.#close(boundary);
    while (this.#queue.length > 0) yield* this.#finishFirst();
    this.#demand.settle(this.#work);
    if (this.#newest instanceof LocalRunner) yield* this.#newest.settle(boundary);
  }

  /** Gives up all that is unfinished. */
  cancel(): void {
    if (this.#gathering) this.#stopGathering(this.#gathering, 'local');
    this.#queue.cancel();
  }

  get #gathering(): Batch<Result> | undefined {
    return this.#newest instanceof Batch && this.#newest.status === 'gathering' ? this.#newest : undefined;
  }

  /** Whether the stream has as many batches in memory as it may. */
  get #isFarAhead(): boolean {
    const { workers } = this.#demand;
    const framesAhead = this.#work.stretchBytes === undefined && this.#bytesInLastRun <= MOST_AHEAD_BYTES;
    return (
      this.#queue.length > workers + 1 && !(framesAhead && this.#queue.plainBytes < workers * this.#bytesInLastRun)
    );
  }

  #wantsWorkers(isFirstOfRun: boolean): boolean {
    const work = this.#work;
    const carriesState = work.stretchBytes === undefined;
    // Handing on a model and a full window would cost more than a short job saves.
    if (!work.recipe || (carriesState && !isFirstOfRun && !this.#demand.isLong)) return false;
    // One frame of a codec that carries state can keep only one worker busy.
    const width = carriesState && this.#bytesInLastRun === 0 ? 1 : Infinity;
    return this.#demand.call(work, width) && (this.#newest instanceof Batch || this.#newest.canMove);
  }

  /** Begins a batch, unless other streams have filled the pool. */
  *#open(): Steps<Batch<Result> | undefined> {
    while (!pool.hasRoom && this.#queue.length > 0) yield* this.#finishFirst();
    const before = this.#newest;
    if (!pool.hasRoom || (before instanceof LocalRunner && !before.canMove)) return undefined;
    const { isLong, knownBytes } = this.#demand;
    const batch = new Batch(this.#work, before, isLong ? Infinity : knownBytes);
    if (before instanceof LocalRunner) before.release();
    this.#newest = batch;
    this.#hold(isLong ? LONG_JOB_LOAD : knownBytes);
    this.#gatherTimer = setTimeout(() => this.#stopWaiting(), GATHER_MS);
    return batch;
  }

  /** Queues the batch that is being gathered, if there is one. */
  #close(boundary: Boundary): void {
    const batch = this.#gathering;
    if (!batch) return;
    batch.isLast = boundary === 'end';
    // The rest of a stretch may need the very coder that began it, so that a part of one stays on this thread.
    const canMove = batch.isLast || batch.isFull || batch.carriesState || batch.work.keepsOnlyWindow;
    this.#stopGathering(batch, canMove && batch.plainBytes >= LEAST_JOB_BYTES ? 'waiting' : 'local');
    this.#queue.push(batch, this.#demand.workers);
  }

  #stopGathering(batch: Batch<Result>, status: 'local' | 'waiting'): void {
    batch.status = status;
    this.#hasWaitedLong = false;
    clearTimeout(this.#gatherTimer);
    this.#gatherTimer = undefined;
    this.#hold(0);
  }

  /** The batch stops counting against the pool, so that a stream which is paused for good holds no other back. */
  #stopWaiting(): void {
    this.#hold(0);
    this.#hasWaitedLong = true;
    this.#wake();
  }

  #hold(load: number): void {
    pool.load += load - this.#load;
    this.#load = load;
  }

  *#finishFirst(): Steps {
    const isNewest = this.#queue.length === 1 && this.#newest instanceof Batch && !this.#gathering;
    try {
      const local = yield* this.#queue.finishFirst(isNewest);
      if (local && isNewest) this.#newest = local;
      else local?.release();
    } catch (error) {
      // Nothing after a fault may be handed on.
      this.cancel();
      throw error;
    }
  }

  /** Finishes every batch, and gives a coder on this thread that has the newest state. */
  *#takeBack(): Steps<LocalRunner<Result>> {
    while (this.#queue.length > 0) yield* this.#finishFirst();
    if (this.#newest instanceof LocalRunner) return this.#newest;
    const local = new LocalRunner<Result>();
    local.begin(this.#work, this.#newest.end?.state);
    this.#newest = local;
    return local;
  }
}
