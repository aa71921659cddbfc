import { Buffer } from 'node:buffer';
import type { Sink } from '../codecs/codec.js';
import { copyPieces, totalLength } from '../support/bytes.js';

/** A Writable says nothing when it empties, unless it had been full, so it is asked this often. */
export const POLL_MS: number = 5;

/** What is asked of streams from node:stream and readable-stream alike. */
interface Piped {
  readonly readableLength?: number;
  readonly readableFlowing?: boolean | null;
  readonly writableLength?: number;
  readonly writableCorked?: number;
  readonly destroyed?: boolean;
  readonly _transform?: unknown;
  readonly _readableState?: { readonly pipes: unknown };
}

/** One that is corked, or a Transform that nobody reads, may never pass its bytes on, and is not waited for. */
function isStillPassingOn(destination: Piped): boolean {
  const { _transform: isTransform, readableFlowing, writableLength, writableCorked, destroyed } = destination;
  if (destroyed || writableCorked || (isTransform && readableFlowing === null)) return false;
  return Boolean(writableLength) || (Boolean(isTransform) && !hasPassedAllOn(destination));
}

/** An error destroys a stream and a pipeline's others, with whatever good bytes they still hold. So it waits for this. */
export function hasPassedAllOn(stream: Piped): boolean {
  const destinations = [stream._readableState?.pipes ?? []].flat() as Piped[];
  return !stream.readableLength && !destinations.some(isStillPassingOn);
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
