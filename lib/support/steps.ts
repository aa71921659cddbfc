/**
 * Work in bounded steps: each `next()` takes a few milliseconds at most. Whoever drives it decides
 * when to go on, which is all that backpressure and a turning event loop need. Other streams may use
 * the kernels' memory between two steps, so no view of it is held across a `yield`.
 */
export type Steps<Result = void> = Generator<void, Result, void>;

export function runToEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
