// The worker threads that all streams share. A job that no worker finishes goes back to its stream.
import type { Worker } from 'node:worker_threads';
import type { CancelFlag, Job, Reply, WorkerMessage } from './messages.js';
import { Slab } from './slab.js';
import { spawn } from './spawn.js';

/** A worker that has had no job for this long ends. */
const IDLE_MS = 5000;
/** After a worker has failed to start or has died, no other is started for this long. */
const RETRY_MS = 30_000;

/** A job on its way through the pool. */
export interface Ticket {
  readonly job: Job;
  /** Called once, and never at once, unless the ticket is cancelled. Without a reply, the stream must do the job itself. */
  readonly done: (reply: Reply | undefined) => void;
}

interface Thread {
  readonly worker: Worker;
  readonly cancelFlag: CancelFlag;
  state: 'starting' | 'idle' | 'busy';
  /** Undefined while a busy thread is giving up a cancelled job. */
  ticket?: Ticket | undefined;
  lastJob?: number;
  idleTimer?: NodeJS.Timeout;
}

class Pool {
  /** The jobs that streams are still filling. They count against the pool's room. */
  gathering: number = 0;
  readonly #threads = new Set<Thread>();
  readonly #queue = new Set<Ticket>();
  #failedAt = -Infinity;

  /** Whether a worker is up, and the jobs in memory are few enough for one more. */
  get hasRoom(): boolean {
    let [ready, busy] = [0, 0];
    for (const { state } of this.#threads) {
      if (state !== 'starting') ready++;
      if (state === 'busy') busy++;
    }
    return ready > 0 && this.gathering + this.#queue.size + busy <= 2 * this.#threads.size + 1;
  }

  /** Starts workers until there are `count`. They take a while to come up. */
  grow(count: number): void {
    try {
      while (this.#threads.size < count && performance.now() - this.#failedAt > RETRY_MS) this.#start();
    } catch {
      this.#failedAt = performance.now();
    }
  }

  submit(ticket: Ticket): void {
    this.#queue.add(ticket);
    this.#dispatch();
  }

  cancel(ticket: Ticket): void {
    this.#queue.delete(ticket);
    for (const thread of this.#threads) {
      if (thread.ticket !== ticket) continue;
      thread.ticket = undefined;
      Atomics.store(thread.cancelFlag, 0, 1);
    }
    this.#holdProcess();
  }

  #start(): void {
    const cancelFlag = new Int32Array(new SharedArrayBuffer(4));
    const thread: Thread = { worker: spawn(cancelFlag), cancelFlag, state: 'starting' };
    this.#threads.add(thread);
    const lose = (): void => this.#lose(thread);
    thread.worker.on('error', lose).on('messageerror', lose).on('exit', lose);
    thread.worker.on('message', (message: WorkerMessage) =>
      message === 'unable' ? lose() : this.#hear(thread, message),
    );
    thread.worker.unref();
  }

  #hear(thread: Thread, message: 'ready' | Reply | null): void {
    if (!this.#threads.has(thread)) return;
    const { ticket } = thread;
    thread.ticket = undefined;
    thread.state = 'idle';
    thread.idleTimer = setTimeout(() => this.#end(thread), IDLE_MS).unref();
    this.#dispatch();
    ticket?.done((message as Reply | null) ?? undefined);
  }

  #end(thread: Thread): void {
    this.#threads.delete(thread);
    clearTimeout(thread.idleTimer);
    thread.worker.terminate();
    if (this.#threads.size === 0) Slab.dropSpares();
  }

  #lose(thread: Thread): void {
    if (!this.#threads.has(thread)) return;
    this.#failedAt = performance.now();
    this.#end(thread);
    this.#dispatch();
    thread.ticket?.done(undefined);
  }

  #dispatch(): void {
    for (const ticket of this.#queue) {
      const idle = [...this.#threads].filter(({ state }) => state === 'idle');
      if (this.#threads.size > 0 && idle.length === 0) break;
      this.#queue.delete(ticket);
      const thread = idle.find(({ lastJob }) => lastJob !== undefined && lastJob === ticket.job.follows) ?? idle[0];
      if (thread) this.#assign(thread, ticket);
      else setImmediate(ticket.done, undefined);
    }
    this.#holdProcess();
  }

  #assign(thread: Thread, ticket: Ticket): void {
    clearTimeout(thread.idleTimer);
    Atomics.store(thread.cancelFlag, 0, 0);
    Object.assign(thread, { state: 'busy', ticket, lastJob: ticket.job.id });
    // The blocks are shared and not transferred, so the stream can still do the job if the worker dies.
    thread.worker.postMessage(ticket.job);
  }

  /** Only a job that somebody waits for keeps the process alive. */
  #holdProcess(): void {
    for (const { worker, ticket } of this.#threads) worker[ticket || this.#queue.size > 0 ? 'ref' : 'unref']();
  }
}

export const pool: Pool = new Pool();
