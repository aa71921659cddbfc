// `wrapSocket`. Each direction has a session and a driver (socket-half.ts), and socket-state.ts tracks how far each
// end has come.

import type { Damage } from '../codecs/codec.js';
import { forEncoder, readerOf } from '../core/common-options.js';
import type { DecoderOptions, LinkOptions } from '../core/options.js';
import type { Stats } from '../core/results.js';
import { nextTurn } from '../core/time-budget.js';
import { invalidType, refused } from '../support/argument-errors.js';
import { BLOCK_BYTES } from '../support/block-size.js';
import { NO_BYTES } from '../support/bytes.js';
import { hasCode, unsupported } from '../support/errors.js';
import { type Buffer, keepContext, process } from './base.js';
import { type Callback, destroyedError, type FlushCallback, flushCallbackOf, queueFlush } from './callbacks.js';
import { emitDamage, outletOf } from './outlet.js';
import { SocketFacade, type Transport } from './socket-facade.js';
import { SocketHalf } from './socket-half.js';
import { PeerProbe, SocketState } from './socket-state.js';
import { passedThrough, type StreamOptions } from './stream-options.js';

/** After `end()`, the last writes wait this long for a peer to show what it speaks, and then leave as they are. */
const FAREWELL_WAIT_MS = 1000;

function hasEncoding(transport: Transport): boolean {
  return Boolean((transport as { readableEncoding?: unknown }).readableEncoding);
}

function encodingError(): Error {
  return refused('The transport has a text encoding set, which garbles packed bytes; set it on the wrapper instead');
}

interface SocketOptions extends StreamOptions {
  /** Passes a peer whose first bytes are no frame through, in both directions. Writes wait for those bytes. */
  acceptPlain?: boolean | undefined;
}

/** Plain bytes on this side, and a frame in each direction on the wire. */
export class CompressedSocket<Wire extends Transport = Transport> extends SocketFacade<Wire> {
  readonly #sender: SocketHalf;
  readonly #receiver: SocketHalf;
  readonly #state = new SocketState();
  /** Set while `acceptPlain` does not know yet what the peer speaks. */
  #probe: PeerProbe | undefined;
  /** The writes that wait for that. */
  #held: { readonly writes: { chunk: Buffer }[]; readonly callback: Callback } | undefined;
  #isCompressed: boolean | undefined;
  /** Undefined while writes must wait. */
  #sendsFrames: boolean | undefined;
  #isGathering = false;
  #isSendingLastWrites = false;
  /** The callback of `end()` while the transport is ending, or of the writes that `destroy()` sent. */
  #onFinished: Callback | undefined;

  /** @internal */
  constructor(transport: Wire, options: unknown) {
    const methods = [transport?.on, transport?.write, transport?.pause, transport?.destroy];
    if (methods.some((method) => typeof method !== 'function')) throw invalidType('duplex', 'a Duplex', transport);
    if (hasEncoding(transport)) throw encodingError();
    const given = readerOf(options);
    const acceptsPlain = given.boolean('acceptPlain');
    const { acceptPlain: _, ...values } = given.values;
    const reader = readerOf(values);
    const sender = new SocketHalf(forEncoder(reader), 'encode');
    if (!sender.canFlush)
      throw unsupported('wrapSocket needs a format that can flush: a frame, gzip, a deflate format or raw pair blocks');
    if (acceptsPlain && !sender.links) given.forbid('acceptPlain', 'needs frames, which it knows by their magic');
    const onDamage = (damage: Damage): void => emitDamage(this, damage);
    // The size of this side's blocks says nothing of the peer's.
    const receiving = sender.links ? readerOf({ ...values, blockSize: undefined }) : reader;
    const receiver = new SocketHalf(receiving, 'decode', { onDamage, ownLinks: sender.links });
    super(transport, { allowHalfOpen: transport.allowHalfOpen, ...passedThrough(reader) });
    if (acceptsPlain) this.#probe = new PeerProbe((isCompressed, bytes) => this.#onPeerKnown(isCompressed, bytes));
    else this.#isCompressed = this.#sendsFrames = true;
    this.#sender = sender;
    this.#receiver = receiver;
    sender.driver.outlet = { stopsWhenFull: true, keepContext, push: (chunk) => this.#writeToWire(chunk) };
    receiver.driver.outlet = { ...outletOf(this), stopsWhenFull: true };

    // The peer's end must not end the wire before our own last block is on it.
    transport.allowHalfOpen = true;
    // Writes are gathered here already, so Nagle's algorithm would only delay them.
    this.setNoDelay(true);
    transport.on('data', (chunk) => this.#onData(chunk));
    transport.on('end', () => this.#onEnd());
    transport.on('error', (error) => {
      if (!this.#state.isHarmless(error)) this.destroy(error);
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

  /** Plain bytes received so far. */
  get bytesRead(): number {
    return this.receivedStats.bytesOut;
  }

  /** False for a peer that `acceptPlain` passes through, and undefined until its first bytes have shown that. */
  get isCompressed(): boolean | undefined {
    return this.#isCompressed;
  }

  /** Never needed for delivery. It calls back once all that was written is with the transport. */
  flush(callback?: FlushCallback): void;
  flush(kind: number | undefined, callback?: FlushCallback): void;
  flush(kind?: unknown, callback?: unknown): void {
    queueFlush(this, flushCallbackOf(kind, callback));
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

  /** A server that says goodbye to a silent peer must still be able to close. A client waits for its greeting. */
  override end(...args: unknown[]): this {
    super.end(...(args as []));
    const wasAccepted = Boolean((this.transport as { server?: unknown }).server);
    if (this.#held && wasAccepted) setTimeout(() => this.#held && this.#startSending(false), FAREWELL_WAIT_MS);
    return this;
  }

  /**
   * A plain socket has sent a short write by the time that it is destroyed in the same tick. An HTTP server
   * counts on that for its 400 and 408, so the writes that are still being gathered leave first.
   */
  override destroy(...reason: [error?: Error]): this {
    const holdsWrites = #state in (this as object) && this.#isGathering && this.writableCorked === 1;
    if (holdsWrites && this.writableLength <= BLOCK_BYTES && !this.destroyed && !this.transport.destroyed) {
      this.#isSendingLastWrites = true;
      this.uncork();
    }
    return super.destroy(...reason);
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
    // An empty write, such as a flush, sends nothing that could be lost.
    const isEmpty = chunks.every(({ length }) => length === 0);
    if (!isEmpty) this.#state.noteWrite();
    if (this.#sendsFrames === undefined) {
      if (isEmpty) callback();
      else this.#held = { writes, callback };
    } else if (this.#isSendingLastWrites) {
      this.#onFinished = callback;
      for (const chunk of this.#sender.flushNow(chunks)) this.transport.write(chunk as Buffer);
    } else {
      this.#sender.code(chunks, 'flush', callback);
    }
  }

  /** @internal */
  override _final(callback: Callback): void {
    const state = this.#state;
    // An empty frame to a peer that has left would only bring a reset back, and an unknown peer may not read one.
    const sendsFrame = (!state.hasPeerLeft || this.bytesWritten > 0) && !this.#probe;
    state.noteOwnEnd();
    this.#onFinished = callback;
    // Some transports end their writing half when the peer closes.
    if (state.hasAllArrived && this.transport.writableFinished) {
      this.#finish();
      return;
    }
    this.#sender.code(sendsFrame ? [NO_BYTES] : [], 'end', (error) =>
      error ? this.#finish(error) : this.transport.end((failure?: Error | null) => this.#finish(failure)),
    );
  }

  /** @internal */
  override _read(): void {
    this.#receiver.driver.resume();
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    callback(error);
    // A signal that is already aborted destroys the stream before its fields exist.
    if (!(#state in this)) return;
    const reason = error ?? destroyedError();
    this.transport.destroy();
    this.#receiver.close(reason);
    this.#sender.close(reason);
    this.#probe?.cancel();
    this.#held?.callback(reason);
    this.#held = this.#probe = undefined;
    this.#finish(reason);
  }

  /** The sender waits for each write, so that its own callback means that the transport has everything. */
  #writeToWire(chunk: unknown): boolean {
    const { driver } = this.#sender;
    this.transport.write(chunk as Buffer, (error) => (error ? driver.cancel(error) : driver.resume()));
    return false;
  }

  #finish(error?: Error | null): void {
    const callback = this.#onFinished;
    this.#onFinished = undefined;
    // A transport that is destroyed while the end mark is on its way takes the wrapper with it, and that is no error.
    if (error && this.transport.destroyed && !(this.transport as { errored?: unknown }).errored) this.destroy();
    callback?.(this.#state.isHarmless(error) ? null : error);
  }

  #onData(chunk: unknown): void {
    if (hasEncoding(this.transport)) {
      this.destroy(encodingError());
      return;
    }
    this.#state.noteData();
    if (this.#probe) this.#probe.add(chunk);
    else this.#receive(chunk);
  }

  #onPeerKnown(isCompressed: boolean, firstBytes: Uint8Array): void {
    this.#probe = undefined;
    this.#isCompressed = isCompressed;
    if (!isCompressed) this.#receiver.passThrough();
    if (this.#sendsFrames === undefined) this.#startSending(isCompressed);
    this.#receive(firstBytes);
  }

  #startSending(sendsFrames: boolean): void {
    const held = this.#held;
    this.#held = undefined;
    this.#sendsFrames = sendsFrames;
    if (!sendsFrames) this.#sender.passThrough();
    if (held) this._writev(held.writes, held.callback);
  }

  #receive(chunk: unknown): void {
    let isPaused = false;
    this.#receiver.code([chunk], 'more', (error) => {
      if (error) this.destroy(error);
      else if (isPaused) this.transport.resume();
    });
    isPaused = this.#receiver.driver.hasTasks;
    if (isPaused) this.transport.pause();
  }

  #onEnd(): void {
    this.#probe?.decide();
    this.#state.notePeersEnd();
    const { hasPeerLeft } = this.#state;
    this.once('end', () => nextTurn(() => this.#endIfUnused()));
    this.#receiver.code([NO_BYTES], hasPeerLeft ? 'more' : 'end', (error) => {
      if (error && !(hasCode(error, 'ERR_LATCHPACK_TRUNCATED') && this.#isBetweenHttpMessages)) {
        this.destroy(error);
        return;
      }
      this.push(null);
      this.read(0);
    });
  }

  get #isInAgent(): boolean {
    return this.listenerCount('agentRemove') > 0;
  }

  /**
   * node:http destroys an idle connection and never ends it, so its peer's frame has no end mark. That is no fault
   * unless a message was arriving, and HTTP itself notices one that has yet to begin.
   */
  get #isBetweenHttpMessages(): boolean {
    const { parser } = this as { parser?: { incoming?: { complete: boolean } | null } | null };
    return parser ? parser.incoming?.complete !== false : this.#isInAgent;
  }

  /** Closes after the peer's end where nobody else would. */
  #endIfUnused(): void {
    // A peer that came and went, such as a health check, should not keep its socket open.
    const wasProbe = this.#state.hasPeerLeft && this.bytesWritten + this.writableLength === 0;
    // An HTTP Agent would reuse a half-open socket, as it counts on a plain one to close.
    if ((wasProbe || this.#isInAgent) && !this.writableEnded && !this.destroyed) this.end();
  }

  #onClose(): void {
    const { errored, writableFinished } = this.transport as Transport & { errored?: unknown };
    // The transport was read ahead of the user, so its orderly close must leave what is unread readable.
    const isOrderly = writableFinished || this.#state.isHarmless(errored);
    const isBeingRead = this.readableFlowing || this.listenerCount('readable') > 0;
    const { hasAllArrived, hasSentAllData } = this.#state;
    if (hasAllArrived && isOrderly && hasSentAllData) return;
    if (hasAllArrived && (isOrderly || isBeingRead) && !this.readableEnded) this.once('end', () => this.destroy());
    else this.destroy();
  }
}

/**
 * Compresses both directions of a socket. What is written leaves at the end of the tick, and history
 * carries on. Like its transport, it ends when the peer does, unless `allowHalfOpen` is set on either.
 */
export function wrapSocket<Wire extends Transport>(
  duplex: Wire,
  options?: (DecoderOptions & SocketOptions) | readonly LinkOptions[],
): CompressedSocket<Wire> {
  return new CompressedSocket(duplex, options);
}
