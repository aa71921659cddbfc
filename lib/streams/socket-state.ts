// How far a wrapped socket's connection has come. That matters because a frame ends with a write, where a plain socket
// ends without one. An EPIPE or a reset is ignored only when the peer has finished and this side is `done`, since
// nothing but the end mark was lost. A peer that has `left` is not sent an empty frame.

import { nextTurn } from '../core/time-budget.js';
import { MAGIC, mayBeHeader } from '../frame/header.js';
import { concat, NO_BYTES, toBytes } from '../support/bytes.js';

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
