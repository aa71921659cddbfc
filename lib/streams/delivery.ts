import { Buffer } from 'node:buffer';
import type { Sink } from '../codecs/codec.js';
import { copyPieces, totalLength } from '../support/bytes.js';

/** A Writable says nothing when it empties, unless it had been full, so it is asked this often. */
export const POLL_MS: number = 5;

/** What is asked of streams from node:stream and readable-stream alike. */
interface Piped {
  readonly readableLength?: number;
  readonly readableHighWaterMark?: number;
  readonly readableFlowing?: boolean | null;
  readonly writableLength?: number;
  readonly writableCorked?: number;
  readonly destroyed?: boolean;
  listenerCount?(event: string): number;
  readonly _transform?: unknown;
  readonly _readableState?: { readonly pipes: unknown };
}

/** A reader of whole records leaves the last bytes for good. Nothing but time tells it from a slow one. */
const PATIENCE_MS = 1000;
const lastMoves = new WeakMap<Piped, { readonly held: number; readonly at: number }>();

function hasStalled(transform: Piped): boolean {
  const { readableLength: held = 0, readableHighWaterMark = 0, writableLength } = transform;
  // A Transform that has more to give, or is full, is not what such a reader waits on.
  const mayBeRemainder = held > 0 && held < readableHighWaterMark && !writableLength;
  if (!mayBeRemainder || !transform.listenerCount?.('readable')) {
    lastMoves.delete(transform);
    return false;
  }
  const now = performance.now();
  const last = lastMoves.get(transform);
  if (last?.held === held) return now - last.at > PATIENCE_MS;
  lastMoves.set(transform, { held, at: now });
  return false;
}

/** One that is corked, or a Transform that nobody reads, may never pass its bytes on, and is not waited for. */
function isStillPassingOn(destination: Piped): boolean {
  const { _transform: isTransform, readableFlowing, writableLength, writableCorked, destroyed } = destination;
  if (destroyed || writableCorked || (isTransform && (readableFlowing === null || hasStalled(destination))))
    return false;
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
