// The worker threads that all streams share. A job that no worker finishes goes back to its stream.
//
// The pool is our own. Piscina, Tinypool and workerpool offer a promise for each task. A stream here must instead know
// at once whether a worker is up and the pool has room, and go on by itself if not. The main entry must also load
// quickly and bundle for a browser, so it cannot import node:worker_threads.
import type { Worker } from 'node:worker_threads';
import { freeBytes, spawn } from './host.js';
import { type CancelledJobs, type Job, type Reply, Slab, type WorkerMessage } from './job.js';

/** A worker that has had no job for this long, or at most twice as long, ends. */
const IDLE_MS = 3000;
/** After a worker has failed to start, has died or has found no memory, no other is started for this long. */
const RETRY_MS = 30_000;

/** Starting a worker takes about this long, so there must be as much work to show for it. */
export const START_MS: number = 50;
/** Short jobs start a worker only if they are a habit: this many of them, where older ones count for less. */
const HABITUAL_JOBS = 16;
const HALF_LIFE_MS = 5000;

/** A long job takes this much of the pool's room, and a short one as much as its plain bytes. */
export const LONG_JOB_LOAD: number = 4 * 2 ** 20;

/** A worker takes at most about this much with its kernels, besides its jobs. */
const WORKER_BYTES = 64 * 2 ** 20;
/** A worker has about two jobs in memory, each with its input and its output. */
const JOB_COPIES = 4;
/** This much is left for the calling thread's own kernels and garbage. */
const RESERVED_BYTES = 64 * 2 ** 20;

/** A job on its way through the pool. */
export interface Ticket {
  readonly job: Job;
  /** No other job is made to wait behind a long one. */
  readonly isLong: boolean;
  readonly load: number;
  /** Whether it had to wait for its worker. */
  hasWaited?: boolean;
  /** Called once, and never at once, unless the ticket is cancelled. Without a reply, the stream must do the job itself. */
  done: ((reply: Reply | undefined) => void) | undefined;
}

interface Thread {
  readonly worker: Worker;
  /** The memory that it may come to take. */
  readonly bytes: number;
  isReady: boolean;
  /** The jobs that it has been sent, in order. It needs no word from the calling thread to go on to the next. */
  readonly tickets: Ticket[];
  lastJob?: number;
  wasUsed: boolean;
  holdsProcess: boolean;
  readonly idleTimer: NodeJS.Timeout;
}

function takesJobs({ isReady, tickets }: Thread): boolean {
  return isReady && !tickets.at(-1)?.isLong;
}

class Pool {
  /** That of the jobs which are queued or running, and of those which streams are still filling. */
  load: number = 0;
  #threads: Thread[] = [];
  readonly #queue = new Set<Ticket>();
  #cancelled: CancelledJobs | undefined;
  #failedAt = -Infinity;
  /** What was free before the present workers had taken any. */
  #freeBytesAtStart = 0;
  /** The short jobs of late that found no free worker. */
  readonly #unserved = { jobs: 0, ms: 0, at: 0 };

  /** Whether a worker is up, and the jobs in memory are few enough for one more. */
  get hasRoom(): boolean {
    return this.load < this.#capacity && this.#threads.some(({ isReady }) => isReady);
  }

  get isOverfull(): boolean {
    return this.load > this.#capacity + LONG_JOB_LOAD;
  }

  /** Whether a short job would be done soon. */
  get isWarm(): boolean {
    return this.#threads.some(takesJobs) && this.hasRoom;
  }

  /** Starts workers until there are `count`, as far as the memory allows. They take a while to come up. */
  grow(count: number, jobBytes = 0): void {
    const bytes = WORKER_BYTES + JOB_COPIES * jobBytes;
    while (this.#threads.length < count && performance.now() - this.#failedAt > RETRY_MS) {
      try {
        if (this.#spareBytes() >= bytes) this.#start(bytes);
        else this.#failedAt = performance.now();
      } catch {
        this.#failedAt = performance.now();
      }
    }
  }

  /** Counts a short job of any stream that found no free worker. Gives true once such jobs pay for one more. */
  noteUnserved(elapsedMs: number): boolean {
    const unserved = this.#unserved;
    const now = performance.now();
    const share = 0.5 ** ((now - unserved.at) / HALF_LIFE_MS);
    unserved.at = now;
    unserved.jobs = unserved.jobs * share + 1;
    unserved.ms = unserved.ms * share + elapsedMs;
    return unserved.jobs >= HABITUAL_JOBS && unserved.ms >= START_MS;
  }

  /** Starts one more worker, up to `most`, unless the last has yet to show what it can take. */
  growByOne(most: number, jobBytes: number): void {
    this.#unserved.jobs = this.#unserved.ms = 0;
    if (this.#threads.every(({ isReady }) => isReady)) this.grow(Math.min(this.#threads.length + 1, most), jobBytes);
  }

  submit(ticket: Ticket): void {
    this.load += ticket.load;
    this.#queue.add(ticket);
    this.#dispatch();
  }

  cancel(ticket: Ticket): void {
    ticket.done = undefined;
    const { id } = ticket.job;
    if (this.#queue.delete(ticket)) this.load -= ticket.load;
    else if (this.#cancelled) this.#cancelled[id % this.#cancelled.length] = id;
    this.#holdProcess();
  }

  get #capacity(): number {
    return (2 * this.#threads.length + 2) * LONG_JOB_LOAD;
  }

  /** A worker takes its memory only bit by bit, so what is free now says too much. */
  #spareBytes(): number {
    const free = freeBytes();
    if (this.#threads.length === 0) this.#freeBytesAtStart = free;
    const promised = this.#threads.reduce((sum, { bytes }) => sum + bytes, 0);
    return Math.min(free, this.#freeBytesAtStart - promised) - RESERVED_BYTES;
  }

  #start(bytes: number): void {
    this.#cancelled ??= new Float64Array(new SharedArrayBuffer(8192));
    const worker = spawn(this.#cancelled);
    const idleTimer = setInterval(() => this.#endIfIdle(thread), IDLE_MS).unref();
    const thread: Thread = {
      worker,
      bytes,
      isReady: false,
      tickets: [],
      wasUsed: true,
      holdsProcess: false,
      idleTimer,
    };
    this.#threads.push(thread);
    const lose = (): void => this.#lose(thread);
    worker.on('error', lose).on('messageerror', lose).on('exit', lose);
    worker.on('message', (message: WorkerMessage) => (message === 'unable' ? lose() : this.#hear(thread, message)));
    worker.unref();
  }

  #hear(thread: Thread, message: 'ready' | Reply | null): void {
    if (!this.#threads.includes(thread)) return;
    const ticket = thread.tickets.shift();
    thread.isReady = thread.wasUsed = true;
    this.#dispatch();
    if (ticket) this.#finish(ticket, (message as Reply | null) ?? undefined);
  }

  #finish(ticket: Ticket, reply?: Reply): void {
    this.load -= ticket.load;
    ticket.done?.(reply);
  }

  #endIfIdle(thread: Thread): void {
    if (thread.isReady && !thread.wasUsed && thread.tickets.length === 0) this.#end(thread);
    thread.wasUsed = false;
  }

  #end(thread: Thread): void {
    this.#threads = this.#threads.filter((other) => other !== thread);
    clearInterval(thread.idleTimer);
    thread.worker.terminate();
    if (this.#threads.length === 0) Slab.dropSpares();
  }

  #lose(thread: Thread): void {
    if (!this.#threads.includes(thread)) return;
    this.#failedAt = performance.now();
    this.#end(thread);
    this.#dispatch();
    for (const ticket of thread.tickets) setImmediate(() => this.#finish(ticket));
  }

  #dispatch(): void {
    for (const ticket of this.#queue) {
      const thread = this.#threadFor(ticket.job);
      if (!thread && this.#threads.length > 0) break;
      this.#queue.delete(ticket);
      if (thread) this.#assign(thread, ticket);
      else setImmediate(() => this.#finish(ticket));
    }
    this.#holdProcess();
  }

  /** The worker that has the job's coder, or else the first of those with the least to do, so that the last may end. */
  #threadFor({ follows }: Job): Thread | undefined {
    let best: Thread | undefined;
    for (const thread of this.#threads) {
      if (!takesJobs(thread)) continue;
      if (follows !== undefined && thread.lastJob === follows) return thread;
      if (!best || thread.tickets.length < best.tickets.length) best = thread;
    }
    return best;
  }

  #assign(thread: Thread, ticket: Ticket): void {
    ticket.hasWaited = thread.tickets.push(ticket) > 1;
    thread.lastJob = ticket.job.id;
    // The blocks are shared and not transferred, so the stream can still do the job if the worker dies.
    thread.worker.postMessage(ticket.job);
  }

  /** Only a job that somebody waits for keeps the process alive. */
  #holdProcess(): void {
    for (const thread of this.#threads) {
      const isAwaited = this.#queue.size > 0 || thread.tickets.some(({ done }) => done);
      if (isAwaited !== thread.holdsProcess) thread.worker[isAwaited ? 'ref' : 'unref']();
      thread.holdsProcess = isAwaited;
    }
  }
}

export const pool: Pool = new Pool();
