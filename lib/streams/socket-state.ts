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
    return this.hasAllArrived && this.#side === 'done' && (error as { code?: unknown } | null)?.code === 'EPIPE';
  }
}
