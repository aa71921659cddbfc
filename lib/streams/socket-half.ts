import type { Boundary, Coder, Direction, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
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

/** Hands on the bytes as they are. */
class Copier implements Coder {
  bytesIn = 0;

  *code(input: Uint8Array, _boundary: Boundary, sink: Sink): Steps {
    this.bytesIn += input.length;
    sink.write(input);
  }
}

/** One direction of a wrapped socket, with a coder of its own. */
export class SocketHalf {
  readonly canFlush: boolean;
  /** What an encoder's frames hold. */
  readonly links: readonly Link[] | undefined;
  readonly driver: Driver<unknown> = new Driver();
  readonly #options: OptionReader;
  readonly #direction: Direction;
  /** Once the half is closed, only its last figures are kept. */
  #source: Session | { readonly stats: Stats };

  constructor(options: OptionReader, direction: Direction, setup: Omit<SessionSetup, 'coding'> = {}) {
    const session = new Session(options, { ...setup, coding: CODINGS[direction] }, sinkInto(this.driver.output));
    this.#options = options;
    this.#direction = direction;
    this.#source = session;
    this.canFlush = session.plan.canFlush;
    this.links = session.plan.links;
  }

  /** From now on it codes nothing, though it still counts and keeps its limit. No bytes may have passed yet. */
  passThrough(): void {
    const coding = { direction: this.#direction, plan: () => ({ coder: new Copier(), canFlush: true }) };
    this.#source = new Session(this.#options, { coding }, sinkInto(this.driver.output));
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
