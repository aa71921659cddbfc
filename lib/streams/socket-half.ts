import type { Boundary, Direction } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { Driver } from '../core/driver.js';
import type { Stats } from '../core/results.js';
import { Session, type SessionSetup } from '../core/session.js';
import { toBytes } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import { runToEnd, type Steps } from '../support/steps.js';
import type { Callback } from './callbacks.js';
import { sinkInto } from './outlet.js';

function* codeAll(session: Session, chunks: readonly unknown[], boundary: Boundary): Steps {
  for (const [index, chunk] of chunks.entries())
    yield* session.code(toBytes(chunk, 'chunk'), index + 1 < chunks.length ? 'more' : boundary);
}

/** One direction of a wrapped socket, with a coder of its own. */
export class SocketHalf {
  readonly canFlush: boolean;
  readonly driver: Driver<unknown> = new Driver();
  /** Once the half is closed, only its last figures are kept. */
  #source: Session | { readonly stats: Stats };

  constructor(options: OptionReader, direction: Direction, onDamage?: SessionSetup['onDamage']) {
    const session = new Session(options, { coding: CODINGS[direction], onDamage }, sinkInto(this.driver.output));
    this.#source = session;
    this.canFlush = session.canFlush;
  }

  get stats(): Stats {
    return this.#source.stats;
  }

  /** Calls back once the outlet has taken all of the output. After `close` it does nothing. */
  code(chunks: readonly unknown[], boundary: Boundary, callback: Callback): void {
    if (!(this.#source instanceof Session)) return;
    this.driver.run(codeAll(this.#source, chunks, boundary), (failure) => callback(failure?.error as Error));
  }

  /** Gives the output at once, whatever is left of the time budget. No other work may be in hand. */
  flushNow(chunks: readonly unknown[]): unknown[] {
    if (this.#source instanceof Session) runToEnd(codeAll(this.#source, chunks, 'flush'));
    return this.driver.output.splice(0);
  }

  /** Fails the work in hand with `error`. */
  close(error: Error): void {
    this.#source = { stats: this.stats };
    this.driver.cancel(error);
  }
}
