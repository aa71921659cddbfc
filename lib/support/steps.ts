import { detached } from './argument-errors.js';

/** What a step yields when it cannot go on yet. It is given a function to call later, once it can. */
export type Wait = (resume: () => void) => void;

/**
 * Work in bounded steps: each `next()` takes a few milliseconds at most. Whoever drives it decides
 * when to go on, which is all that backpressure and a turning event loop need. Other streams may use
 * or grow the kernels' memory between two steps, so no view of it is held across a `yield`, not even `memory` itself.
 */
export type Steps<Result = void> = Generator<Wait | undefined, Result, void>;

/** For steps that never wait, which is so unless they were given threads or a trace. */
export function runToEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Other code runs between steps, and may take the memory of `input` away. It would then look like a short input. */
export function guarding(input: Uint8Array, steps: Steps): Steps {
  return input.length === 0 ? steps : checkingLength(input, input.length, steps);
}

function* checkingLength(input: Uint8Array, length: number, steps: Steps): Steps {
  while (input.length === length) {
    const step = steps.next();
    if (step.done) return;
    yield step.value;
  }
  throw detached('input');
}

/** Cloudflare's runtime. It runs many requests in one thread, and ends the timers of each with it. */
export const IS_WORKERD: boolean = 'WebSocketPair' in globalThis;
