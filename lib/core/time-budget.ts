// All streams and awaited calls of a thread share one slice of time in each turn of the event loop.
import { IS_WORKERD } from '../support/steps.js';

/** Pausing this often costs under 1%. */
const SLICE_MS = 2;

// It is taken now, because a test's fake timers would stall every later stream of the thread.
const { setImmediate } = globalThis as Partial<typeof globalThis>;

/** Calls back after timers and I/O have had their turn. */
export function nextTurn(resume: () => void): void {
  if (setImmediate) {
    // One setImmediate may fire in the same turn of the event loop, before any timer. A second cannot.
    setImmediate(() => setImmediate(resume));
  } else if (typeof MessageChannel === 'function') {
    // A browser holds nested timers back by 4 ms, longer than a slice. It does not hold messages back.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(0);
  } else {
    setTimeout(resume);
  }
}

class TimeBudget {
  #spentMs = 0;
  #since = 0;
  /** One stream's push may start the next stream's work, whose time is already being counted. */
  #depth = 0;
  /** In the order of their turns. */
  readonly #waiting = new Set<() => void>();
  #isTurnDue = false;

  /** Call when work starts or resumes, so that waiting is not counted. */
  enter(): void {
    if (this.#depth++ === 0) this.#since = performance.now();
  }

  leave(): void {
    if (--this.#depth === 0) this.#spentMs += performance.now() - this.#since;
  }

  /** Ask between `enter` and `leave`. */
  get isSpent(): boolean {
    return this.#spentMs + performance.now() - this.#since >= SLICE_MS;
  }

  /** Calls back in a later slice, after all who were waiting already. */
  readonly wait = (resume: () => void): void => {
    if (IS_WORKERD) {
      this.#waitAlone(resume);
    } else {
      this.#waiting.add(resume);
      this.#scheduleTurn();
    }
  };

  /** A shared timer would be one request's, which may neither run another's work nor live long enough to fire. */
  #waitAlone(resume: () => void): void {
    setTimeout(() => {
      this.#spentMs = 0;
      resume();
    });
  }

  #scheduleTurn(): void {
    if (this.#isTurnDue || this.#waiting.size === 0) return;
    this.#isTurnDue = true;
    nextTurn(() => this.#beginSlice());
  }

  #beginSlice(): void {
    this.#isTurnDue = false;
    this.#spentMs = 0;
    try {
      for (const resume of this.#waiting) {
        this.#waiting.delete(resume);
        resume();
        if (this.#spentMs >= SLICE_MS) break;
      }
    } finally {
      // A user's handler may have thrown, which must not strand the others.
      this.#scheduleTurn();
    }
  }
}

export const budget: TimeBudget = new TimeBudget();
