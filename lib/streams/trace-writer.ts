import type { TraceDestination } from '../core/options.js';
import { invalidType } from '../support/argument-errors.js';

/** Writes one stream's waveforms, and says when their readers are behind. */
export class TraceWriter {
  #backlog = 0;
  #resume: (() => void) | undefined;
  readonly #onError: (error: Error) => void;

  constructor(onError: (error: Error) => void) {
    this.#onError = onError;
  }

  open(destination: TraceDestination, optionName: string): (text: string) => void {
    if (typeof destination?.write !== 'function') throw invalidType(optionName, 'a Writable', destination);
    let isWaitedFor = false;
    const release = (): void => {
      if (!isWaitedFor) return;
      isWaitedFor = false;
      destination.off?.('close', onClose);
      if (--this.#backlog === 0) this.#resume?.();
    };
    // A destination that is destroyed in the middle of a write may never call back.
    const onClose = (): void => {
      this.#onError(Object.assign(new Error('The trace was closed early'), { code: 'ERR_STREAM_PREMATURE_CLOSE' }));
    };
    let unwritten = 0;
    return (text) => {
      unwritten++;
      const hasRoom = destination.write(text, (error) => {
        if (error) this.#onError(error);
        if (--unwritten === 0) release();
      });
      if (hasRoom || isWaitedFor || unwritten === 0) return;
      isWaitedFor = true;
      this.#backlog++;
      destination.once?.('close', onClose);
    };
  }

  waits(resume: () => void): boolean {
    this.#resume = resume;
    return this.#backlog > 0;
  }
}
