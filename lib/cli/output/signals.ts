// What a signal does to an output that is unfinished.
import { rmSync } from 'node:fs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const unfinished = new Set<string>();
/** Takes the next signal, in place of dying of it. */
let interceptor: ((signal: NodeJS.Signals) => void) | undefined;
let isWatching = false;

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

function dieOf(signal: NodeJS.Signals): void {
  removeUnfinished();
  process.off(signal, onSignal);
  // Dying of the signal itself tells a calling shell to stop its script too.
  process.kill(process.pid, signal);
  // The first process of a container does not die of it.
  process.exit(128 + process.getBuiltinModule('node:os').constants.signals[signal]);
}

function onSignal(signal: NodeJS.Signals): void {
  const handle = interceptor ?? dieOf;
  interceptor = undefined;
  watchSignals();
  handle(signal);
}

/**
 * Catches signals only while that is needed, as a handler must wait for synchronous work. It always is needed in
 * the first process of a container, to which the system sends no signal that it does not catch.
 */
export function watchSignals(): void {
  const isNeeded = unfinished.size > 0 || interceptor !== undefined || process.pid === 1;
  if (isNeeded === isWatching) return;
  isWatching = isNeeded;
  const method = isNeeded ? 'on' : 'off';
  process[method]('exit', removeUnfinished);
  for (const signal of SIGNALS) process[method](signal, onSignal);
}

/** Returns what calls that off. */
export function removeOnExit(path: string): () => void {
  unfinished.add(path);
  watchSignals();
  return () => {
    unfinished.delete(path);
    watchSignals();
  };
}

/** Makes the first signal end an input early, so that what was read can still be stored. A second one is fatal. */
export class OrderlyStop {
  #signal: NodeJS.Signals | undefined;
  #interrupt: (() => void) | undefined;

  constructor() {
    interceptor = (signal) => {
      this.#signal = signal;
      this.#interrupt?.();
    };
    watchSignals();
  }

  get wasSignalled(): boolean {
    return this.#signal !== undefined;
  }

  async *untilSignal<Chunk>(chunks: AsyncIterator<Chunk>): AsyncGenerator<Chunk> {
    while (!this.#signal) {
      const next = await new Promise<IteratorResult<Chunk> | undefined>((done, fail) => {
        this.#interrupt = () => done(undefined);
        chunks.next().then(done, fail);
      });
      if (!next || next.done) return;
      yield next.value;
    }
  }

  /** Dies of the signal, if one came. */
  finish(): void {
    interceptor = undefined;
    watchSignals();
    if (this.#signal) dieOf(this.#signal);
  }
}
