import type { Resumable } from './codec.js';

/** A coder that carries nothing but its window from block to block. */
export abstract class WindowCoder<History extends Resumable<Uint8Array>> implements Resumable<Uint8Array> {
  protected readonly window: History;

  constructor(window: History) {
    this.window = window;
  }

  save(): Uint8Array {
    return this.window.save();
  }

  restore(history: Uint8Array): void {
    this.window.restore(history);
  }

  release(): void {
    this.window.release();
  }
}
