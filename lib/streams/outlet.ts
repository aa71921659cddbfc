// Joins a driver to the readable side of a Node stream. Transforms and the socket wrapper share this.
import type { Sink } from '../codecs/codec.js';
import type { Outlet } from '../core/driver.js';
import type { Damage } from '../frame/salvage-decoder.js';
import { copyPieces, toBytes, totalLength } from '../support/bytes.js';
import { Buffer, type Duplex, keepContext, process } from './base.js';
import { afterDelivery, noteUnpiped } from './delivery.js';

/** The streams whose error waits for their last good bytes to be read. */
const failing = new WeakSet<Duplex>();

export function outletOf(stream: Duplex): Outlet<unknown> {
  return {
    push: (chunk) => stream.push(chunk),
    keepContext,
    afterDelivery(then) {
      failing.add(stream);
      // This wakes a reader that is waiting for more bytes than there will be.
      if (stream.readableLength > 0) process.nextTick(() => stream.emit('readable'));
      afterDelivery(stream, then);
    },
  };
}

/** The listeners run outside the decoder's step, and before the stream can end. */
export function emitDamage(stream: Duplex, damage: Damage): void {
  process.nextTick(() => stream.emit('damage', damage));
}

/** Puts each write in a Buffer of its own. */
export function sinkInto(output: unknown[], allocate: (length: number) => Uint8Array = Buffer.allocUnsafe): Sink {
  return {
    write(...pieces) {
      const chunk = allocate(totalLength(pieces));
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
      return super.read(size !== undefined && size > this.readableLength && failing.has(this) ? undefined : size);
    }

    override unpipe(destination?: NodeJS.WritableStream): this {
      if (destination) noteUnpiped(this, destination);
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
