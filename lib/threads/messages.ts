// What the calling thread and a worker say to each other. All of it is plain data.
import type { Recipe } from '../codecs/block-runner.js';

/** Some blocks of one run, with all that is needed to code them. */
export interface Job {
  readonly id: number;
  readonly recipe: Recipe;
  /** What the coder had saved before the first block: for most codecs, the window's bytes. */
  readonly state: unknown;
  /** The job that left that state. A worker that still has its coder need not rebuild the index. */
  readonly follows: number | undefined;
  /** Whether the next job needs the state that this one leaves. */
  readonly returnsState: boolean;
  readonly blocks: readonly Uint8Array[];
}

export interface Reply {
  /** One for each block. */
  readonly results: readonly unknown[];
  readonly state: unknown;
}

/** A worker first says whether it can work. It then answers each job, with null if it did not finish it. */
export type WorkerMessage = 'ready' | 'unable' | Reply | null;

/** A worker's `workerData`. The calling thread sets its one word to give up the running job. */
export type CancelFlag = Int32Array;
