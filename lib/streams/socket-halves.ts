// The two directions of a wrapped socket, each with a coder of its own.

import type { Buffer } from 'node:buffer';
import type { Duplex } from 'readable-stream';
import type { Boundary, Direction } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { drive } from '../core/host.js';
import type { Stats } from '../core/results.js';
import { Session } from '../core/session.js';
import { WorkBudget } from '../core/work-budget.js';
import { toBytes } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { type Callback, destroyedError } from './callbacks.js';
import { hasPassedAllOn, POLL_MS, sinkInto } from './delivery.js';
import { NODE } from './host.js';

class Half {
  readonly canFlush: boolean;
  /** Once it is closed, only its last figures are kept. */
  #source: Session | { readonly stats: Stats };
  readonly #output: Buffer[] = [];
  readonly #budget = new WorkBudget();

  constructor(options: OptionReader, direction: Direction) {
    const session = new Session(options, { coding: CODINGS[direction] }, sinkInto(this.#output));
    this.#source = session;
    this.canFlush = session.canFlush;
  }

  get stats(): Stats {
    return this.#source.stats;
  }

  close(): void {
    this.#source = { stats: this.stats };
  }

  protected async code(
    chunks: readonly unknown[],
    boundary: Boundary,
    deliver: (chunk: Buffer) => Promise<void>,
  ): Promise<void> {
    const session = this.#source;
    if (!(session instanceof Session)) return;
    const steps = (function* (): Steps {
      for (const [index, chunk] of chunks.entries())
        yield* session.code(toBytes(chunk, 'chunk'), index + 1 < chunks.length ? 'more' : boundary);
    })();
    const isCancelled = (): boolean => this.#source !== session;
    await drive(steps, { host: NODE, budget: this.#budget, output: this.#output, deliver, isCancelled });
  }
}

export class Sender extends Half {
  #callback: Callback | undefined;

  /** Calls back once, when the wire has taken everything or this half is closed. */
  send(chunks: readonly unknown[], boundary: Boundary, wire: NodeJS.WritableStream, callback: Callback): void {
    this.#callback = callback;
    const write = (chunk: Buffer): Promise<void> =>
      new Promise((resolve, reject) => wire.write(chunk, (error) => (error ? reject(error) : resolve())));
    // A callback that throws is the user's uncaught exception, not our rejection.
    const settle = (error?: Error): void => process.nextTick(() => this.#settle(error));
    const endWire = (): unknown => (boundary === 'end' ? wire.end(settle) : settle());
    this.code(chunks, boundary, write).then(endWire).catch(settle);
  }

  override close(error?: Error | null): void {
    super.close();
    this.#settle(error ?? destroyedError());
  }

  #settle(error?: Error | null): void {
    const callback = this.#callback;
    this.#callback = undefined;
    callback?.(error);
  }
}

export class Receiver extends Half {
  /** Its error waits for the reader to take the good bytes before it. */
  hasFailed = false;
  /** Settles when all that has arrived has been handled. */
  #inbox: Promise<void> = Promise.resolve();
  #onRead: (() => void) | undefined;

  receive(chunk: unknown, boundary: Boundary, reader: Duplex, then: () => void): void {
    const push = (plain: Buffer): Promise<void> =>
      new Promise((resolve) => {
        process.nextTick(() => {
          this.#onRead = resolve;
          if (reader.destroyed || reader.push(plain)) resolve();
        });
      });
    this.#inbox = this.#inbox.then(async () => {
      if (this.hasFailed) return;
      try {
        await this.code([chunk], boundary, push);
        process.nextTick(then);
      } catch (error) {
        await this.#failAfterGoodBytes(reader, error as Error);
      }
    });
  }

  /** Call when the reader has taken something. */
  wake(): void {
    this.#onRead?.();
  }

  override close(): void {
    super.close();
    this.wake();
  }

  async #failAfterGoodBytes(reader: Duplex, error: Error): Promise<void> {
    this.hasFailed = true;
    // Wakes a reader that is waiting for more bytes than there will be.
    if (reader.readableLength > 0) process.nextTick(() => reader.emit('readable'));
    while (!reader.destroyed && !hasPassedAllOn(reader)) {
      await new Promise<void>((resolve) => {
        if (reader.readableLength > 0) this.#onRead = resolve;
        else setTimeout(resolve, POLL_MS);
      });
    }
    reader.destroy(error);
  }
}
