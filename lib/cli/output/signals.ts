// What a signal does to an output that is unfinished.
import { rmSync } from 'node:fs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

function stopListening(): void {
  process.off('exit', removeUnfinished);
  for (const signal of SIGNALS) process.off(signal, dieOf);
}

function dieOf(signal: NodeJS.Signals): void {
  removeUnfinished();
  stopListening();
  // Dying of the signal itself tells a calling shell to stop its script too.
  process.kill(process.pid, signal);
}

/** Returns what calls that off. Signals are caught only meanwhile, as a handler must wait for synchronous work. */
export function removeOnExit(path: string): () => void {
  if (unfinished.size === 0) {
    process.on('exit', removeUnfinished);
    for (const signal of SIGNALS) process.on(signal, dieOf);
  }
  unfinished.add(path);
  return () => {
    unfinished.delete(path);
    if (unfinished.size === 0) stopListening();
  };
}

/** Makes the first signal end an input early, so that what was read can still be stored. A second one is not caught. */
export class OrderlyStop {
  #signal: NodeJS.Signals | undefined;
  #interrupt: (() => void) | undefined;

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    this.#stopListening();
    this.#signal = signal;
    this.#interrupt?.();
  };

  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.#onSignal);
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
    this.#stopListening();
    if (this.#signal) dieOf(this.#signal);
  }

  #stopListening(): void {
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
  }
}
