import type { Buffer } from 'node:buffer';
import { Duplex } from 'readable-stream';
import type { Boundary, Direction } from '../codecs/codec.js';
import { drive } from '../core/host.js';
import type { DecoderOptions, LinkOptions } from '../core/options.js';
import { forEncoder, readerOf } from '../core/plan.js';
import type { Stats } from '../core/results.js';
import { Session } from '../core/session.js';
import { WorkBudget } from '../core/work-budget.js';
import { invalidType } from '../support/argument-errors.js';
import { NO_BYTES, toBytes } from '../support/bytes.js';
import { unsupported } from '../support/errors.js';
import type { OptionReader } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { type Callback, destroyedError, queueFlush } from './callbacks.js';
import { hasPassedAllOn, POLL_MS, sinkInto } from './delivery.js';
import { NODE } from './host.js';
import { passedThrough, type StreamOptions } from './stream-options.js';

/** Any Duplex of bytes, from node:stream or readable-stream. */
export interface Transport extends NodeJS.ReadWriteStream {
  allowHalfOpen: boolean;
  readonly destroyed: boolean;
  destroy(error?: Error): unknown;
}

/** One direction's coder, and its output that has not been passed on. */
interface Half {
  readonly session: Session;
  readonly output: Buffer[];
  readonly budget: WorkBudget;
}

function halfOf(options: OptionReader, direction: Direction): Half {
  const output: Buffer[] = [];
  return { session: new Session(options, { direction }, sinkInto(output)), output, budget: new WorkBudget() };
}

/** Plain bytes on this side, and a frame in each direction on the wire. */
export class CompressedSocket extends Duplex {
  readonly #transport: Transport;
  #sending: Half | undefined;
  #receiving: Half | undefined;
  #finalStats: [sent: Stats, received: Stats] | undefined;
  #writeCallback: Callback | undefined;
  #isGathering = false;
  /** Settles when all that has arrived has been handled. */
  #inbox: Promise<void> = Promise.resolve();
  #peer: 'silent' | 'talking' | 'ended' | 'left' = 'silent';
  #onRead: (() => void) | undefined;
  #hasFailed = false;

  /** @internal */
  constructor(transport: Transport, options: unknown) {
    const methods = [transport?.on, transport?.write, transport?.pause, transport?.destroy];
    if (methods.some((method) => typeof method !== 'function')) throw invalidType('duplex', 'a Duplex', transport);
    const reader = readerOf(options);
    const sending = halfOf(forEncoder(reader), 'encode');
    if (!sending.session.canFlush)
      throw unsupported('wrapSocket needs a format that can flush: a frame, or raw pair blocks');
    const receiving = halfOf(reader, 'decode');
    super(passedThrough(reader));
    this.#transport = transport;
    this.#sending = sending;
    this.#receiving = receiving;

    // The peer's end must not end the wire before our own last block is on it.
    transport.allowHalfOpen = true;
    // Writes are gathered here already, so Nagle's algorithm would only delay them.
    (transport as { setNoDelay?(on: boolean): unknown }).setNoDelay?.(true);
    transport.on('data', (chunk) => this.#onData(chunk));
    transport.on('end', () => this.#onEnd());
    transport.on('error', (error) => this.destroy(error));
    transport.on('close', () => this.#onClose());
    transport.resume();
    if (this.destroyed) transport.destroy();
    if (transport.destroyed) this.destroy();
  }

  /** The figures of what this side has sent. */
  get stats(): Stats {
    return this.#sending?.session.stats ?? (this.#finalStats as Stats[])[0];
  }

  /** The figures of what this side has received. */
  get receivedStats(): Stats {
    return this.#receiving?.session.stats ?? (this.#finalStats as Stats[])[1];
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
    const chunk = super.read(this.#hasFailed && size !== undefined && size > this.readableLength ? undefined : size);
    if (this.#hasFailed) this.#onRead?.();
    return chunk;
  }

  /** @internal */
  override _writev(chunks: { chunk: Buffer }[], callback: Callback): void {
    this.#send(
      chunks.map(({ chunk }) => toBytes(chunk, 'chunk')),
      'flush',
      callback,
    );
  }

  /** @internal */
  override _final(callback: Callback): void {
    const endWire: Callback = (error) => (error ? callback(error) : this.#transport.end(callback));
    // An empty frame to a peer that has left would only bring a reset back.
    if (this.#peer === 'left' && this.bytesWritten === 0) endWire();
    else this.#send([NO_BYTES], 'end', endWire);
  }

  /** @internal */
  override _read(): void {
    this.#onRead?.();
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    // A signal that is already aborted destroys the stream before its fields exist.
    if (!(#transport in this)) {
      callback(error);
      return;
    }
    this.#finalStats = [this.stats, this.receivedStats];
    this.#sending = this.#receiving = undefined;
    this.#transport.destroy();
    callback(error);
    this.#settleWrite(error ?? destroyedError());
    this.#onRead?.();
  }

  #settleWrite(error?: Error): void {
    const callback = this.#writeCallback;
    this.#writeCallback = undefined;
    callback?.(error);
  }

  #send(inputs: readonly Uint8Array[], boundary: Boundary, callback: Callback): void {
    const half = this.#sending as Half;
    function* steps(): Steps {
      for (const [index, input] of inputs.entries())
        yield* half.session.code(input, index + 1 < inputs.length ? 'more' : boundary);
    }
    this.#writeCallback = callback;
    const write = (chunk: Buffer): Promise<void> =>
      new Promise((resolve, reject) => this.#transport.write(chunk, (error) => (error ? reject(error) : resolve())));
    // A callback that throws is the user's uncaught exception, not our rejection.
    const settle = (error?: Error): void => process.nextTick(() => this.#settleWrite(error));
    this.#drive(half, steps(), write).then(() => settle(), settle);
  }

  #drive({ output, budget }: Half, steps: Steps, deliver: (chunk: Buffer) => Promise<void>): Promise<void> {
    return drive(steps, { host: NODE, budget, output, deliver, isCancelled: () => this.destroyed });
  }

  #onData(chunk: Buffer): void {
    this.#peer = 'talking';
    this.#transport.pause();
    this.#receive(chunk, 'more', () => this.#transport.resume());
  }

  #onEnd(): void {
    const hasLeft = this.#peer === 'silent';
    this.#peer = hasLeft ? 'left' : 'ended';
    // Nothing will be said to a peer that came and went, such as a health check, so its socket is closed for the user.
    if (hasLeft)
      this.once('end', () =>
        setImmediate(() => this.bytesWritten + this.writableLength === 0 && !this.destroyed && this.end()),
      );
    this.#receive(NO_BYTES, hasLeft ? 'more' : 'end', () => {
      this.push(null);
      this.read(0);
    });
  }

  #onClose(): void {
    if (this.#peer === 'silent' || this.#peer === 'talking') this.destroy();
    // What has arrived whole can still be read.
    else if (!this.writableEnded && this.readableEnded) this.destroy();
    else if (!this.writableEnded) this.once('end', () => this.destroy());
  }

  #receive(input: Uint8Array, boundary: Boundary, then: () => void): void {
    const push = (chunk: Buffer): Promise<void> =>
      new Promise((resolve) => {
        this.#onRead = resolve;
        process.nextTick(() => this.push(chunk) && resolve());
      });
    this.#inbox = this.#inbox.then(async () => {
      const half = this.#receiving;
      if (!half || this.#hasFailed) return;
      try {
        await this.#drive(half, half.session.code(toBytes(input, 'chunk'), boundary), push);
        process.nextTick(then);
      } catch (error) {
        await this.#failAfterGoodBytes(error as Error);
      }
    });
  }

  async #failAfterGoodBytes(error: Error): Promise<void> {
    this.#hasFailed = true;
    if (this.readableLength > 0) process.nextTick(() => this.emit('readable'));
    while (!this.destroyed && !hasPassedAllOn(this)) {
      await new Promise<void>((resolve) => {
        if (this.readableLength > 0) this.#onRead = resolve;
        else setTimeout(resolve, POLL_MS);
      });
    }
    this.destroy(error);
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
