// Turns writes into blocks at the end of a file. It keeps a block's plain bytes until the block is in the file, so
// that it can start afresh if the file is emptied under it.
import type { PathLike } from 'node:fs';
import type { Sink } from '../codecs/codec.js';
import type { Stats } from '../core/results.js';
import type { Plan } from '../core/session.js';
import type { FrameEncoder } from '../frame/encoder.js';
import { holdsMagic } from '../frame/header.js';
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
  /** Whether the blocks of the writes in hand need a notice, because they may hold frames as data. */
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
    this.#encoder.restart(yield* this.#file.repair());
    this.foundCut ||= this.#file.wasCut;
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
    this.#holdsFrames = false;
  }

  /** Also ends the frame. */
  *finish(): Steps {
    yield* this.store();
    const file = this.#file as AppendFile;
    if (!file.isFinished) yield* this.#put((sink) => this.#encoder.code(NO_BYTES, 'end', sink));
    file.isFinished = true;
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

  *#storeHeld(): Steps {
    const block = this.#held.bytes;
    this.#holdsFrames ||= holdsMagic(block);
    yield* this.#put((sink) => this.#encoder.addBlock(block, sink, this.#holdsFrames));
    this.#held.clear(false);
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
      this.#encoder.restart(yield* file.repair());
    }
  }
}
