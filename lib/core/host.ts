import type { Steps } from '../support/steps.js';
import type { Allocator } from './collector.js';
import type { WorkBudget } from './work-budget.js';

/** What a platform lends to the core. */
export interface Host<Bytes extends Uint8Array> {
  readonly allocate: Allocator<Bytes>;
  /** Resolves after timers and I/O have had their turn. */
  nextTurn(): Promise<void>;
}

export interface Driver<Chunk> {
  readonly host: Pick<Host<Uint8Array>, 'nextTurn'>;
  readonly budget: WorkBudget;
  /** Where the steps leave their output. The next step waits until each chunk has been delivered. */
  readonly output?: Chunk[];
  deliver?(chunk: Chunk): Promise<void>;
  isCancelled?(): boolean;
}

/** Runs steps while the event loop keeps turning. What came before an error is delivered first. Undefined if cancelled. */
export async function drive<Result, Chunk>(steps: Steps<Result>, driver: Driver<Chunk>): Promise<Result | undefined> {
  const { host, budget, output = [], deliver, isCancelled } = driver;
  while (!isCancelled?.()) {
    budget.start();
    try {
      const step = steps.next();
      if (step.done) return step.value;
    } finally {
      const isSpent = budget.isSpent();
      while (output.length > 0 && !isCancelled?.()) await deliver?.(output.shift() as Chunk);
      if (isSpent) await host.nextTurn();
    }
  }
  return undefined;
}
