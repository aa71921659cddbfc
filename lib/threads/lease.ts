import type { BlockRunner } from '../codecs/block-runner.js';
import { Demand } from './demand.js';
import { ThreadedRunner } from './threaded-runner.js';

/** One stream's or one call's use of the pool. */
export class ThreadLease {
  /** Called when there are results to hand on although no input has come. A call with all its input needs none. */
  onWake: (() => void) | undefined;
  readonly #usualWorkers: number | undefined;
  #runner: ThreadedRunner<never> | undefined;

  /** `usualWorkers` is the most that `threads: 'auto'` uses. */
  constructor(usualWorkers?: number) {
    this.#usualWorkers = usualWorkers;
  }

  readonly startRunner = (threads: 'auto' | number): BlockRunner<never> => {
    this.#runner = new ThreadedRunner(new Demand(threads, this.#usualWorkers), () => this.onWake?.());
    return this.#runner;
  };

  /** Cancels whatever is unfinished. */
  end(): void {
    this.#runner?.cancel();
  }
}
