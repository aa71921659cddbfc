// An error destroys a stream and the others of its pipeline, with whatever good bytes they still hold.
// So it waits until those bytes have been passed on, or never can be. The wait is driven by events alone.
import { nextTurn } from '../core/time-budget.js';
import { Buffer, type Duplex, process } from './base.js';

/** Any stream that may be piped into, from node:stream or readable-stream. Old ones lack most members. */
type Piped = Partial<Duplex> &
  NodeJS.EventEmitter & { readonly _transform?: unknown; readonly _readableState?: { readonly pipes: unknown } };

/** How far the good bytes have come in one stream. */
interface Progress {
  /** Whether all that was written to it before the error has been handled. */
  writes: 'unknown' | 'awaited' | 'done';
  /** What is still to be read of its output. It is counted once the writes are done. */
  unread?: number;
  timer?: ReturnType<typeof setTimeout> | undefined;
}

/** After any of these, a stream may have emptied or lost its reader. */
const EVENTS = ['close', 'finish', 'pause', 'unpipe', 'removeListener'];

/** A consumer that calls `read(n)` may never take a tail shorter than `n`. Only time tells it from a slow one. */
const PATIENCE_MS = 1000;

const lastUnpiped = new WeakMap<object, Piped>();

/** A destination that closes is unpiped, after which its source no longer knows that it had one. */
export function noteUnpiped(source: Duplex, destination: NodeJS.WritableStream): void {
  lastUnpiped.set(source, destination as Piped);
}

function destinationsOf(stream: Piped): Piped[] {
  return [stream._readableState?.pipes ?? []].flat() as Piped[];
}

/** Held weakly, so that a dropped stream is still garbage. */
const watches = new Set<WeakRef<DeliveryWatch>>();
const collected = new FinalizationRegistry(forget);

/** Once the process has nothing left to do, no stalled reader will ever move. */
function endAllWatches(): void {
  for (const watch of [...watches]) watch.deref()?.end();
}

function forget(watch: WeakRef<DeliveryWatch>): void {
  if (watches.delete(watch) && watches.size === 0) process.off('beforeExit', endAllWatches);
}

class DeliveryWatch {
  readonly #source: Piped;
  readonly #then: () => void;
  readonly #progress = new Map<Piped, Progress>();
  readonly #cleanUps: (() => void)[] = [];
  readonly #reference = new WeakRef(this);
  #isCheckDue = false;

  constructor(source: Piped, then: () => void) {
    this.#source = source;
    this.#then = then;
    if (watches.size === 0) process.on('beforeExit', endAllWatches);
    watches.add(this.#reference);
    collected.register(this, this.#reference);
    this.#checkSoon();
  }

  end(): void {
    if (!watches.has(this.#reference)) return;
    forget(this.#reference);
    for (const cleanUp of this.#cleanUps) cleanUp();
    this.#then();
  }

  /** An event's other listeners run first, and a cork that lasts for one tick is gone by then. */
  readonly #checkSoon = (): void => {
    if (this.#isCheckDue) return;
    this.#isCheckDue = true;
    nextTurn(() => {
      this.#isCheckDue = false;
      if (watches.has(this.#reference) && !this.#isWaiting()) this.end();
    });
  };

  #isWaiting(): boolean {
    const source = this.#source;
    this.#watch(source);
    if (source.destroyed) return false;
    const left = lastUnpiped.get(source);
    const isAbandoned = Boolean(left?.destroyed || left?.errored || left?.writableEnded) && !this.#hasReader(source);
    if (source.readableLength && !isAbandoned && !this.#isBlocked(source)) return true;
    return destinationsOf(source).some((destination) => this.#isPassingOn(destination));
  }

  /** One of the 'data' listeners is this watch's own. */
  #hasReader(stream: Piped): boolean {
    return Boolean(stream.readableFlowing) || stream.listenerCount('data') > 1 || stream.listenerCount('readable') > 0;
  }

  /** Whether it is a Transform whose reader has left, here or further on. */
  #isDeadEnd(stream: Piped): boolean {
    this.#watch(stream);
    if (stream.destroyed) return true;
    if (!stream._transform) return false;
    return (stream.readableFlowing === false && !this.#hasReader(stream)) || this.#isBlocked(stream);
  }

  #isBlocked(stream: Piped): boolean {
    return destinationsOf(stream).some((each) => this.#isDeadEnd(each) && (each.destroyed || each.writableNeedDrain));
  }

  /** Whether a destination holds good bytes, and can be expected to pass them on. */
  #isPassingOn(destination: Piped): boolean {
    const isTransform = Boolean(destination._transform);
    const isUnread = isTransform && destination.readableFlowing === null && !destination.listenerCount('readable');
    if (this.#isDeadEnd(destination) || destination.writableCorked || isUnread) return false;
    const progress = this.#watch(destination);
    if (!destination.writableLength) progress.writes = 'done';
    if (progress.writes === 'unknown') this.#awaitWrites(destination, progress);
    if (progress.writes === 'awaited') return true;
    if (!isTransform) return false;

    progress.unread = Math.min(progress.unread ?? Infinity, destination.readableLength ?? 0);
    if (progress.unread <= 0) return destinationsOf(destination).some((next) => this.#isPassingOn(next));
    const mayBeTail = progress.unread < (destination.readableHighWaterMark ?? 0) && !destination.writableLength;
    if (mayBeTail && destination.listenerCount('readable') > 0) progress.timer ??= this.#giveUpLater(progress);
    return true;
  }

  /** A Writable says nothing when it empties, and another source may never let it. An empty write calls back in turn. */
  #awaitWrites(destination: Piped, progress: Progress): void {
    progress.writes = 'awaited';
    if (destination.writableEnded) return;
    destination.write?.(Buffer.alloc(0), () => {
      progress.writes = 'done';
      this.#checkSoon();
    });
  }

  #giveUpLater(progress: Progress): ReturnType<typeof setTimeout> {
    const timer = setTimeout(() => {
      progress.unread = 0;
      this.#checkSoon();
    }, PATIENCE_MS);
    timer.unref?.();
    return timer;
  }

  #watch(stream: Piped): Progress {
    const known = this.#progress.get(stream);
    if (known) return known;
    const progress: Progress = { writes: 'unknown' };
    this.#progress.set(stream, progress);
    const onRead = (chunk: { readonly length: number }): void => {
      if (progress.unread !== undefined) progress.unread -= stream.readableObjectMode ? 1 : chunk.length;
      clearTimeout(progress.timer);
      progress.timer = undefined;
      this.#checkSoon();
    };
    const listen = (event: string, listener: typeof onRead): void => {
      // Unlike `on`, this does not make a stream flow.
      stream.prependListener(event, listener);
      this.#cleanUps.push(() => stream.removeListener(event, listener));
    };
    if (stream === this.#source || stream._transform) listen('data', onRead);
    for (const event of EVENTS) listen(event, this.#checkSoon);
    this.#cleanUps.push(() => clearTimeout(progress.timer));
    return progress;
  }
}

/** Calls back once the bytes that `source` has pushed have left it and the streams that it is piped into. */
export function afterDelivery(source: Duplex, then: () => void): void {
  const isDelivered = source.readableLength === 0 && destinationsOf(source).length === 0;
  if (isDelivered) then();
  else new DeliveryWatch(source, then);
}
