/** Several streams may each take a slice in one turn. Pausing this often costs under 1%. */
const SLICE_MS = 2;

/** Counts the time that one stream has worked since it last let the event loop turn. */
export class WorkBudget {
  #spentMs = 0;
  #since = 0;

  /** Call when work starts or resumes, so that waiting is not counted. */
  start(): void {
    this.#since = performance.now();
  }

  /** Call when work stops for any other reason, so that the last step is counted. */
  stop(): void {
    const now = performance.now();
    this.#spentMs += now - this.#since;
    this.#since = now;
  }

  /** Call between steps. True means pause now; the budget is then fresh again. */
  isSpent(): boolean {
    this.stop();
    if (this.#spentMs < SLICE_MS) return false;
    this.#spentMs = 0;
    return true;
  }
}
