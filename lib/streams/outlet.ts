// Joins a driver to the readable side of a Node stream. Transforms and the socket wrapper share this.
import type { Damage, Sink } from '../codecs/codec.js';
import type { Outlet } from '../core/driver.js';
import { nextTurn } from '../core/time-budget.js';
import { copyPieces, toBytes, totalLength } from '../support/bytes.js';
import { Buffer, type Duplex, keepContext, process } from './base.js';

/** What ends the wait of each stream whose error waits for its last good bytes to be read. */
const failing = new WeakMap<Duplex, () => void>();
/** What each stream is piped into. The set stays when it empties, until somebody else reads. */
const destinations = new WeakMap<Duplex, Set<NodeJS.WritableStream & { readonly destroyed?: boolean }>>();

function hasLostReader(stream: Duplex): boolean {
  const piped = destinations.get(stream);
  if (!piped || stream.readableFlowing || stream.listenerCount('readable') > 0) return false;
  return [...piped].every(({ destroyed }) => destroyed);
}

/** An error destroys a stream with whatever it still holds, so it waits while a reader may yet take that. */
function failIfRead(stream: Duplex): void {
  if (stream.readableLength > 0 && !hasLostReader(stream)) return;
  const fail = failing.get(stream);
  failing.delete(stream);
  fail?.();
}

/** The reader first deals with the bytes in its hand, or pipes the stream elsewhere. */
function checkSoon(stream: Duplex): void {
  if (failing.has(stream)) nextTurn(() => failIfRead(stream));
}

export function outletOf(stream: Duplex): Outlet<unknown> {
  return {
    push: (chunk) => stream.push(chunk),
    keepContext,
    afterDelivery(then) {
      failing.set(stream, then);
      // This wakes a reader that is waiting for more bytes than there will be.
      if (stream.readableLength > 0) process.nextTick(() => stream.emit('readable'));
      if (stream.readableLength > 0 || destinations.has(stream)) checkSoon(stream);
      else failIfRead(stream);
    },
  };
}

/** The listeners run outside the decoder's step, and before the stream can end. */
export function emitDamage(stream: Duplex, damage: Damage): void {
  process.nextTick(() => stream.emit('damage', damage));
}

/** Puts each write in a Buffer of its own. */
export function sinkInto(output: unknown[]): Sink {
  return {
    write(...pieces) {
      const chunk = Buffer.allocUnsafe(totalLength(pieces));
      copyPieces(pieces, chunk, 0);
      output.push(chunk);
    },
  };
}

/** Older streams take no other view than a Uint8Array. A view that tracks its buffer's length would hide a shrink. */
function asChunk(value: unknown): unknown {
  if (!ArrayBuffer.isView(value)) return value;
  if (value instanceof Uint8Array && !(value.buffer as { resizable?: boolean }).resizable) return value;
  const bytes = toBytes(value, 'chunk');
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Adds what a stream with such an outlet must do differently from its base class. */
export function withOutlet<Base extends typeof Duplex>(base: Base): Base {
  class Driven extends (base as typeof Duplex) {
    /** As at the end of a stream, the last bytes before an error may be fewer than `size`. */
    override read(size?: number): unknown {
      const chunk = super.read(
        size !== undefined && size > this.readableLength && failing.has(this) ? undefined : size,
      );
      if (chunk === null) return null;
      if (destinations.get(this)?.size === 0) destinations.delete(this);
      checkSoon(this);
      return chunk;
    }

    override pipe<Destination extends NodeJS.WritableStream>(destination: Destination, options?: object): Destination {
      destinations.set(this, (destinations.get(this) ?? new Set()).add(destination));
      return super.pipe(destination, options);
    }

    /** Node calls this when a destination closes, fails or finishes. */
    override unpipe(destination?: NodeJS.WritableStream): this {
      if (destination) destinations.get(this)?.delete(destination);
      else destinations.get(this)?.clear();
      checkSoon(this);
      return super.unpipe(destination);
    }

    override write(chunk: unknown, ...rest: unknown[]): boolean {
      return super.write(asChunk(chunk), ...(rest as []));
    }

    override end(chunk?: unknown, ...rest: unknown[]): this {
      return super.end(asChunk(chunk), ...(rest as []));
    }
  }
  return Driven as unknown as Base;
}
