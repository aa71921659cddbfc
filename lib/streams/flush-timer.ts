import type { Boundary } from '../codecs/codec.js';

/** A longer delay would overflow, and fire at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

interface Flushable {
  readonly writableEnded: boolean;
  flush(): void;
  once(event: 'close', listener: () => void): unknown;
}

/** Flushes a stream once its oldest unflushed byte has waited for `flushInterval`. An idle stream has no timer. */
export class FlushTimer {
  readonly #stream: Flushable;
  readonly #intervalMs: number;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(stream: Flushable, intervalMs: number) {
    this.#stream = stream;
    this.#intervalMs = intervalMs;
    stream.once('close', () => this.note('end'));
  }

  /** Call as the stream begins on a write, a flush or its end. */
  note(boundary: Boundary): void {
    if (boundary !== 'more') {
      clearTimeout(this.#timer);
      this.#timer = undefined;
    } else if (this.#timer === undefined && this.#intervalMs <= LONGEST_DELAY_MS) {
      this.#timer = setTimeout(() => this.#stream.writableEnded || this.#stream.flush(), this.#intervalMs);
      // A browser's timer is a number.
      this.#timer.unref?.();
    }
  }
}
