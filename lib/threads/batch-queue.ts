import type { LocalRunner } from '../codecs/block-runner.js';
import type { Steps } from '../support/steps.js';
import type { Batch } from './batch.js';
import { pool } from './pool.js';

/** One stream's batches, in order. It keeps the stream's share of the workers busy with them. */
export class BatchQueue<Result> {
  #batches: Batch<Result>[] = [];
  #workers = 0;
  /** Called when a batch has come back and no step is waiting for one. */
  readonly #wake: () => void;
  #resume: (() => void) | undefined;

  constructor(wake: () => void) {
    this.#wake = wake;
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
    const [batch] = this.#batches;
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
      batch.status = 'sent';
      batch.ticket = {
        job: batch.toJob(),
        done: (reply) => {
          batch.receive(reply);
          this.#send();
          const resume = this.#resume ?? this.#wake;
          this.#resume = undefined;
          resume();
        },
      };
      pool.submit(batch.ticket);
    }
  }
}
