import { Buffer } from 'node:buffer';
import type { Duplex } from 'readable-stream';
import type { Sink } from '../codecs/codec.js';
import { copyPieces, totalLength } from '../support/bytes.js';

/** A Writable says nothing when it empties, unless it had been full, so it is asked this often. */
export const POLL_MS: number = 5;

/** An error destroys a stream and a pipeline's others, with whatever good bytes they still hold. So it waits for this. */
export function hasPassedAllOn(stream: Duplex): boolean {
  const destinations = stream._readableState.pipes as { writableLength?: number }[];
  return stream.readableLength === 0 && destinations.every((destination) => !destination.writableLength);
}

/** Puts each write in a Buffer of its own. */
export function sinkInto(output: Buffer[]): Sink {
  return {
    write(...pieces) {
      const chunk = Buffer.allocUnsafe(totalLength(pieces));
      copyPieces(pieces, chunk, 0);
      output.push(chunk);
    },
  };
}
