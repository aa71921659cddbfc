// The one loop that runs steps for Node streams, sockets, web streams and awaited calls.
import type { Steps, Wait } from '../support/steps.js';
import { budget } from './time-budget.js';

/** Where a driver's output goes. */
export interface Outlet<Chunk> {
  /** Returns whether the reader wants more. If not, the outlet's owner calls `resume` once it does. */
  push(chunk: Chunk): boolean;
  /** Calls back once the reader has all that was pushed, or can never take it. An error waits for this. */
  afterDelivery?(then: () => void): void;
  /**
   * Whether work stops as soon as the reader is full. Otherwise it goes on until it has more output,
   * so that a write can call back while its output is still unread.
   */
  readonly stopsWhenFull?: boolean;
  /** Binds a callback to the present async context. Paused work is resumed from the context of some other stream. */
  readonly keepContext?: (callback: () => void) => () => void;
}

/** Gets the error, where there is one, inside an object, because anything can be thrown. */
type Done = (failure?: { readonly error: unknown }) => void;

/** A write, a flush or the end, until it has called back. */
interface Task {
  /** Undefined once they have all run. */
  steps: Steps | undefined;
  readonly done: Done;
}

/** Runs tasks in order, while the reader wants their output and the thread's time budget lasts. */
export class Driver<Chunk> {
  /** The steps leave their output here. */
  readonly output: Chunk[];
  outlet: Outlet<Chunk> | undefined;
  #tasks: Task[] = [];
  #isWanted = true;
  /** A driver that has failed or was cancelled stays stopped. */
  #state: 'idle' | 'working' | 'paused' | 'stopped' = 'idle';

  constructor(outlet?: Outlet<Chunk>, output: Chunk[] = []) {
    this.output = output;
    this.outlet = outlet;
  }

  get hasTasks(): boolean {
    return this.#tasks.length > 0;
  }

  /** Calls `done` once, possibly before it returns. What came before an error is delivered first. */
  run(steps: Steps, done: Done): void {
    this.#tasks.push({ steps, done });
    this.#work();
  }

  /** Like `run`, for callers that await. */
  settle(steps: Steps): Promise<void> {
    return new Promise((resolve, reject) =>
      this.run(steps, (failure) => (failure ? reject(failure.error) : resolve())),
    );
  }

  /** Says that the reader wants more. */
  resume(): void {
    this.#isWanted = true;
    this.#work();
  }

  /** Drops the output, and fails every task with `error`. */
  cancel(error: unknown): void {
    const tasks = this.#tasks;
    this.#tasks = [];
    this.#state = 'stopped';
    this.output.length = 0;
    for (const { done } of tasks) done({ error });
  }

  #work(): void {
    if (this.#state !== 'idle' || !this.hasTasks) return;
    this.#state = 'working';
    budget.enter();
    try {
      while (this.#state === 'working' && this.hasTasks && this.#advance(this.#tasks[0]));
    } finally {
      budget.leave();
      if (this.#state === 'working') this.#state = 'idle';
    }
  }

  /** Does the next thing, and returns false if that is to wait for the reader. */
  #advance(task: Task): boolean {
    const hasOutput = this.output.length > 0;
    if (!this.#isWanted && (hasOutput || this.outlet?.stopsWhenFull)) return false;
    if (!hasOutput && !task.steps) {
      this.#tasks.shift();
      task.done();
    } else if (budget.isSpent) {
      // A push may run the next stream's steps, so it too waits for a fresh slice.
      this.#pause(budget.wait);
    } else if (hasOutput) {
      // A 'data' handler may read, and so ask for more, before push() returns.
      this.#isWanted = false;
      if (this.outlet?.push(this.output.shift() as Chunk)) this.#isWanted = true;
    } else {
      this.#step(task, task.steps as Steps);
    }
    return true;
  }

  #step(task: Task, steps: Steps): void {
    let step: IteratorResult<Wait | undefined>;
    try {
      step = steps.next();
    } catch (error) {
      this.#fail(error);
      return;
    }
    if (step.done) task.steps = undefined;
    else if (step.value && this.#state === 'working') this.#pause(step.value);
  }

  #pause(wait: Wait): void {
    this.#state = 'paused';
    const resume = (): void => {
      if (this.#state !== 'paused') return;
      this.#state = 'idle';
      this.#work();
    };
    wait(this.outlet?.keepContext?.(resume) ?? resume);
  }

  #fail(error: unknown): void {
    this.#state = 'stopped';
    while (this.output.length > 0) this.outlet?.push(this.output.shift() as Chunk);
    if (this.outlet?.afterDelivery) this.outlet.afterDelivery(() => this.cancel(error));
    else this.cancel(error);
  }
}

/** Runs steps that give a result, while the event loop keeps turning. */
export async function drive<Result>(steps: Steps<Result>, driver = new Driver<never>()): Promise<Result> {
  const results: Result[] = [];
  await driver.settle(keeping(steps, results));
  return results[0];
}

function* keeping<Result>(steps: Steps<Result>, results: Result[]): Steps {
  results.push(yield* steps);
}
