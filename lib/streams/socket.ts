import type { Buffer } from 'node:buffer';
import { Duplex } from 'readable-stream';
import { forEncoder, readerOf } from '../core/common-options.js';
import type { DecoderOptions, LinkOptions } from '../core/options.js';
import type { Stats } from '../core/results.js';
import { invalidType } from '../support/argument-errors.js';
import { NO_BYTES } from '../support/bytes.js';
import { unsupported } from '../support/errors.js';
import { type Callback, queueFlush } from './callbacks.js';
import { Receiver, Sender } from './socket-halves.js';
import { passedThrough, type StreamOptions } from './stream-options.js';

/** Any Duplex of bytes, from node:stream or readable-stream. */
export interface Transport extends NodeJS.ReadWriteStream {
  allowHalfOpen: boolean;
  readonly destroyed: boolean;
  readonly writableFinished: boolean;
  destroy(error?: Error): unknown;
}

/** Plain bytes on this side, and a frame in each direction on the wire. */
export class CompressedSocket extends Duplex {
  readonly #transport: Transport;
  readonly #sender: Sender;
  readonly #receiver: Receiver;
  #isGathering = false;
  #hasSentAllData = false;
  #hasSentAfterPeersEnd = false;
  #peer: 'silent' | 'talking' | 'ended' | 'left' = 'silent';

  /** @internal */
  constructor(transport: Transport, options: unknown) {
    const methods = [transport?.on, transport?.write, transport?.pause, transport?.destroy];
    if (methods.some((method) => typeof method !== 'function')) throw invalidType('duplex', 'a Duplex', transport);
    const reader = readerOf(options);
    const sender = new Sender(forEncoder(reader), 'encode');
    if (!sender.canFlush) throw unsupported('wrapSocket needs a format that can flush: a frame, or raw pair blocks');
    const receiver = new Receiver(reader, 'decode');
    super(passedThrough(reader));
    this.#transport = transport;
    this.#sender = sender;
    this.#receiver = receiver;

    // The peer's end must not end the wire before our own last block is on it.
    transport.allowHalfOpen = true;
    // Writes are gathered here already, so Nagle's algorithm would only delay them.
    (transport as { setNoDelay?(on: boolean): unknown }).setNoDelay?.(true);
    transport.on('data', (chunk) => this.#onData(chunk));
    transport.on('end', () => this.#onEnd());
    transport.on('error', (error) => {
      if (!this.#isHarmless(error)) this.destroy(error);
    });
    transport.on('close', () => this.#onClose());
    transport.resume();
    if (this.destroyed) transport.destroy();
    if (transport.destroyed) this.destroy();
    else if ((transport as { readableEnded?: boolean }).readableEnded) this.#onEnd();
  }

  /** The figures of what this side has sent. */
  get stats(): Stats {
    return this.#sender.stats;
  }

  /** The figures of what this side has received. */
  get receivedStats(): Stats {
    return this.#receiver.stats;
  }

  /** Plain bytes sent so far. */
  get bytesWritten(): number {
    return this.stats.bytesIn;
  }

  /** Never needed for delivery. It calls back once all that was written is with the transport. */
  flush(callback?: (error?: Error) => void): void {
    queueFlush(this, callback);
  }

  /** Writes of one tick share a block. */
  // biome-ignore lint/suspicious/noExplicitAny: the overloads of Writable pass through
  override write(chunk: any, encoding?: any, callback?: any): boolean {
    if (!this.#isGathering) {
      this.#isGathering = true;
      this.cork();
      process.nextTick(() => {
        this.#isGathering = false;
        this.uncork();
      });
    }
    return super.write(chunk, encoding, callback);
  }

  /** As at the end of a stream, the last bytes before an error may be fewer than `size`. */
  override read(size?: number): ReturnType<Duplex['read']> {
    if (!this.#receiver.hasFailed) return super.read(size);
    this.#receiver.wake();
    return super.read(size !== undefined && size > this.readableLength ? undefined : size);
  }

  /** Unlike Node's, it leaves the writing half open at the end of the input, so that a reply may follow. */
  // biome-ignore lint/suspicious/noExplicitAny: as in Readable
  override async *[Symbol.asyncIterator](): AsyncGenerator<any, undefined> {
    try {
      yield* this.iterator({ destroyOnReturn: false });
    } finally {
      if (!this.readableEnded) this.destroy();
    }
    return undefined;
  }

  /** @internal */
  override _writev(writes: { chunk: Buffer }[], callback: Callback): void {
    const chunks = writes.map(({ chunk }) => chunk);
    this.#hasSentAfterPeersEnd = this.#hasAllArrived;
    this.#sender.send(chunks, 'flush', this.#transport, callback);
  }

  /** @internal */
  override _final(callback: Callback): void {
    // An empty frame to a peer that has left would only bring a reset back.
    const sendsFrame = this.#peer !== 'left' || this.bytesWritten > 0;
    this.#hasSentAllData = true;
    // Some transports end their writing half when the peer closes.
    if (this.#hasAllArrived && this.#transport.writableFinished) {
      callback();
      return;
    }
    this.#sender.send(sendsFrame ? [NO_BYTES] : [], 'end', this.#transport, (error) =>
      callback(this.#isHarmless(error) ? null : error),
    );
  }

  /** @internal */
  override _read(): void {
    this.#receiver.wake();
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    callback(error);
    // A signal that is already aborted destroys the stream before its fields exist.
    if (!(#transport in this)) return;
    this.#transport.destroy();
    this.#receiver.close();
    this.#sender.close(error);
  }

  #onData(chunk: unknown): void {
    this.#peer = 'talking';
    this.#transport.pause();
    this.#receiver.receive(chunk, 'more', this, () => this.#transport.resume());
  }

  #onEnd(): void {
    const hasLeft = this.#peer === 'silent';
    this.#peer = hasLeft ? 'left' : 'ended';
    if (hasLeft) this.once('end', () => setImmediate(() => this.#endIfUnused()));
    this.#receiver.receive(NO_BYTES, hasLeft ? 'more' : 'end', this, () => {
      this.push(null);
      this.read(0);
    });
  }

  /** A peer that came and went, such as a health check, should not keep its socket open. */
  #endIfUnused(): void {
    if (this.bytesWritten + this.writableLength === 0 && !this.writableEnded && !this.destroyed) this.end();
  }

  get #hasAllArrived(): boolean {
    return this.#peer === 'ended' || this.#peer === 'left';
  }

  /** Whether only our end mark found the peer gone. A plain socket ends without writing, and would never know. */
  #isHarmless(error: unknown): boolean {
    const isPeerGone = this.#hasAllArrived && (error as { code?: unknown } | null)?.code === 'EPIPE';
    return isPeerGone && this.#hasSentAllData && !this.#hasSentAfterPeersEnd;
  }

  #onClose(): void {
    const { errored, writableFinished } = this.#transport as Transport & { errored?: unknown };
    // The transport was read ahead of the user, so its orderly close must leave what is unread readable.
    const isOrderly = writableFinished || this.#isHarmless(errored);
    const isBeingRead = this.readableFlowing || this.listenerCount('readable') > 0;
    if (this.#hasAllArrived && isOrderly && this.#hasSentAllData) return;
    if (this.#hasAllArrived && (isOrderly || isBeingRead) && !this.readableEnded)
      this.once('end', () => this.destroy());
    else this.destroy();
  }
}

/**
 * Compresses both directions of a socket. What is written leaves at the end of the tick, and history
 * carries on. Each side ends on its own, unless `allowHalfOpen` is false.
 */
export function wrapSocket(
  duplex: Transport,
  options?: (DecoderOptions & StreamOptions) | readonly LinkOptions[],
): CompressedSocket {
  return new CompressedSocket(duplex, options);
}
