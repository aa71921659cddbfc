import type { TraceDestination } from '../core/options.js';
import { invalidType, type Name } from '../support/argument-errors.js';
import type { Steps, Wait } from '../support/steps.js';

/** Writes one stream's waveforms, and holds its work back while their readers are behind. */
export class TraceWriter {
  #isOpen = false;
  #backlog = 0;
  #resume: (() => void) | undefined;
  readonly #onError: (error: Error) => void;

  constructor(onError: (error: Error) => void) {
    this.#onError = onError;
  }

  open(destination: TraceDestination, optionName: Name): (text: string) => void {
    if (typeof destination?.write !== 'function') throw invalidType(optionName, 'a Writable', destination);
    this.#isOpen = true;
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

  /** Makes the steps wait, after each one, until the waveforms have been taken. */
  pacing(steps: Steps): Steps {
    return this.#isOpen ? this.#pace(steps) : steps;
  }

  *#pace(steps: Steps): Steps {
    for (const wait of steps) yield wait ?? (this.#backlog > 0 ? this.#wait : undefined);
    if (this.#backlog > 0) yield this.#wait;
  }

  readonly #wait: Wait = (resume) => {
    this.#resume = () => {
      this.#resume = undefined;
      resume();
    };
  };
}
