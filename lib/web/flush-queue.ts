import type { QueueObserver } from './codec-pair.js';

/** Holds each flush back until the chunks that were written before it have left the writable side's queue. */
export class FlushQueue implements QueueObserver {
  /** For each chunk in that queue, the flushes that were asked for behind it. */
  readonly #behind: (() => void)[][] = [];
  #isClosed = false;

  add(flush: () => void): void {
    const behindLast = this.#isClosed ? undefined : this.#behind.at(-1);
    if (behindLast) behindLast.push(flush);
    else flush();
  }

  readonly size = (): number => {
    this.#behind.push([]);
    return 1;
  };

  onTaken(): void {
    for (const flush of this.#behind.shift() ?? []) flush();
  }

  /** The flushes run, and end as their stream has. `size` also counts writes that came too late and were refused. */
  onClosed(): void {
    this.#isClosed = true;
    while (this.#behind.length > 0) this.onTaken();
  }
}
