// Turns writes into blocks at the end of a file. It keeps a block's plain bytes until the block is in the file, so
// that it can start afresh if the file is emptied under it.
import type { PathLike } from 'node:fs';
import type { Sink } from '../codecs/codec.js';
import type { Stats } from '../core/results.js';
import type { Plan } from '../core/session.js';
import type { FrameEncoder } from '../frame/encoder.js';
import { holdsMagic } from '../frame/header.js';
import type { StreamLink } from '../frame/stream-cursor.js';
import { ByteQueue } from '../support/byte-queue.js';
import { concat, NO_BYTES } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import { AppendFile, type AppendTarget } from './append-file.js';

export class Appender {
  /** Whether a file that it opened had been left unfinished. */
  foundCut = false;
  readonly #plan: Plan;
  readonly #encoder: FrameEncoder;
  readonly #blockBytes: number;
  readonly #held = new ByteQueue();
  #target: AppendTarget;
  #file: AppendFile | undefined;
  #bytesIn = 0;
  #bytesOut = 0;
  /** The link for the next frame, while the file is finished. */
  #link: StreamLink | undefined;
  #isSuspended = false;
  /** Whether the data has held a frame's magic. */
  #holdsFrames = false;

  /** `plan` is that of a frame encoder without threads, which could not be waited for when the process exits. */
  constructor(target: AppendTarget, plan: Plan) {
    this.#target = target;
    this.#plan = plan;
    this.#encoder = plan.coder as FrameEncoder;
    this.#blockBytes = Math.min(this.#encoder.layout.blockBytes, this.#encoder.layout.frameBytes);
  }

  get stats(): Stats {
    return { bytesIn: this.#bytesIn, bytesOut: this.#bytesOut, ...this.#plan.counters };
  }

  get isOpen(): boolean {
    return this.#file !== undefined;
  }

  *open(path: PathLike = this.#target.path): Steps {
    this.#target = { ...this.#target, path };
    do {
      this.close();
      this.#file = new AppendFile(this.#target);
      yield* this.#file.lock();
    } while (!this.#file.hasItsName);
    this.#restart(yield* this.#file.repair());
    this.foundCut ||= this.#file.wasCut;
  }

  /** Unlocks a finished file, but remembers its end, so that more can follow without a second walk through it. */
  suspend(): void {
    this.#file?.unlock();
    this.#isSuspended = true;
  }

  *resume(): Steps {
    const file = this.#file;
    if (!file) return yield* this.open();
    if (!this.#isSuspended) return;
    this.#isSuspended = false;
    yield* file.lock();
    this.#restart(file.isAsLeft ? this.#link : yield* file.repair());
  }

  /** A write that fits in a block is never split, so a crash cannot leave half of it. */
  *add(bytes: Uint8Array): Steps {
    const held = this.#held;
    if (held.length + bytes.length > this.#blockBytes) yield* this.store();
    for (let at = 0; at < bytes.length; at += this.#blockBytes) {
      const piece = bytes.subarray(at, at + this.#blockBytes);
      held.append(piece);
      this.#bytesIn += piece.length;
      if (held.length === this.#blockBytes) yield* this.#storeHeld();
    }
  }

  /** Puts all that was added in the file. */
  *store(): Steps {
    if (this.#held.length > 0) yield* this.#storeHeld();
  }

  /** Also ends the frame. */
  *finish(): Steps {
    yield* this.store();
    const file = this.#file as AppendFile;
    if (file.isFinished) return;
    yield* this.#put((sink) => this.#encoder.code(NO_BYTES, 'end', sink));
    file.isFinished = true;
    this.#link = this.#encoder.link;
  }

  sync(): Steps {
    return (this.#file as AppendFile).sync();
  }

  rollBack(): void {
    this.#file?.rollBack();
  }

  close(): void {
    const file = this.#file;
    this.#file = undefined;
    file?.close();
  }

  #restart(link: StreamLink | undefined): void {
    this.#link = link;
    this.#encoder.restart(link);
  }

  *#storeHeld(): Steps {
    const block = this.#held.bytes;
    this.#holdsFrames ||= holdsMagic(block);
    // A frame in the data may span many writes. Whatever of it could mislead a repair has a zero, as no text does.
    const hasNotice = this.#holdsFrames && block.includes(0);
    yield* this.#put((sink) => this.#encoder.addBlock(block, sink, hasNotice));
    this.#held.clear();
    yield;
  }

  /** Writes what `encode` gives in one call, which the death of the process cannot cut short as a rule. */
  *#put(encode: (sink: Sink) => Steps): Steps {
    const file = this.#file as AppendFile;
    for (;;) {
      let bytes = NO_BYTES;
      yield* encode({ write: (...pieces) => (bytes = concat([bytes, ...pieces])) });
      if (file.write(bytes)) {
        this.#bytesOut += bytes.length;
        return;
      }
      this.#restart(yield* file.repair());
    }
  }
}
