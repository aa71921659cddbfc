// How far a wrapped socket's connection has come. That matters because a frame ends with a write, where a plain socket
// ends without one. An EPIPE or a reset is ignored only when the peer has finished and this side is `done`, since
// nothing but the end mark was lost. A peer that has `left` is not sent an empty frame.

import type { Boundary, Coder, Direction, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import { CODINGS } from '../core/codecs.js';
import { Driver } from '../core/driver.js';
import type { Stats } from '../core/results.js';
import { Session, type SessionSetup } from '../core/session.js';
import { nextTurn } from '../core/time-budget.js';
import { MAGIC, mayBeHeader } from '../frame/header.js';
import { concat, NO_BYTES, toBytes } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import { runToEnd, type Steps } from '../support/steps.js';
import type { Callback } from './callbacks.js';
import { sinkInto } from './outlet.js';

const PEER_GONE: readonly unknown[] = ['EPIPE', 'ECONNRESET', 'ENOTCONN'];

/**
 * Where the two ends of a wrapped socket stand.
 *
 * | The peer  | Meaning                                      | Leaves for                       |
 * | --------- | -------------------------------------------- | -------------------------------- |
 * | `silent`  | It has sent nothing yet.                     | `talking` on data, `left` on end |
 * | `talking` | Its frame is arriving.                       | `ended` on end                   |
 * | `ended`   | All that it sent has been taken.             |                                  |
 * | `left`    | It ended without a byte, as a probe does.    |                                  |
 *
 * | This side  | Meaning                                      | Leaves for                                |
 * | ---------- | -------------------------------------------- | ----------------------------------------- |
 * | `open`     | It may write.                                | `replying` on a late write, `done` on end |
 * | `replying` | It has written since the peer's end.         | `replied` on end                          |
 * | `done`     | Only its end mark may still be unsent.       |                                           |
 * | `replied`  | The same, but the reply may have been lost.  |                                           |
 */
export class SocketState {
  #peer: 'silent' | 'talking' | 'ended' | 'left' = 'silent';
  #side: 'open' | 'replying' | 'done' | 'replied' = 'open';

  get hasPeerLeft(): boolean {
    return this.#peer === 'left';
  }

  get hasAllArrived(): boolean {
    return this.#peer === 'ended' || this.#peer === 'left';
  }

  get hasSentAllData(): boolean {
    return this.#side === 'done' || this.#side === 'replied';
  }

  noteData(): void {
    this.#peer = 'talking';
  }

  notePeersEnd(): void {
    this.#peer = this.#peer === 'silent' ? 'left' : 'ended';
  }

  noteWrite(): void {
    if (this.hasAllArrived) this.#side = 'replying';
  }

  noteOwnEnd(): void {
    this.#side = this.#side === 'replying' ? 'replied' : 'done';
  }

  /** Whether only our end mark found the peer gone. A plain socket ends without writing, and would never know. */
  isHarmless(error: unknown): boolean {
    return (
      this.hasAllArrived && this.#side === 'done' && PEER_GONE.includes((error as { code?: unknown } | null)?.code)
    );
  }
}

/** A wrapped peer writes its whole header at once, so one that pauses this long within the magic is plain. */
const MAGIC_WAIT_MS = 500;

/** For `acceptPlain`: holds a peer's first bytes until they show whether it sends a frame. */
export class PeerProbe {
  readonly #onKnown: (isCompressed: boolean, firstBytes: Uint8Array) => void;
  #bytes: Uint8Array = NO_BYTES;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(onKnown: (isCompressed: boolean, firstBytes: Uint8Array) => void) {
    this.#onKnown = onKnown;
  }

  add(chunk: unknown): void {
    this.#bytes = concat([this.#bytes, toBytes(chunk, 'chunk')]);
    const { length } = this.#bytes;
    if (length >= MAGIC.length || !mayBeHeader(this.#bytes)) this.decide();
    // Bytes that came while this process was busy are read first.
    else if (length > 0) this.#timer ??= setTimeout(() => nextTurn(() => this.#timer && this.decide()), MAGIC_WAIT_MS);
  }

  /** Goes by what has come so far. */
  decide(): void {
    this.cancel();
    this.#onKnown(this.#bytes.length >= MAGIC.length && mayBeHeader(this.#bytes), this.#bytes);
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}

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
    this.canFlush = session.canFlush;
    this.links = session.links;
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
