import { Buffer } from 'node:buffer';
import type { Duplex } from 'readable-stream';
import { invalidType } from '../support/argument-errors.js';

export type Callback = (error?: Error | null) => void;

/** A flush queues among the writes as this chunk, which keeps it in order. */
export const FLUSH: Buffer = Buffer.alloc(0);

export function destroyedError(): Error {
  return Object.assign(new Error('The stream was destroyed'), { code: 'ERR_STREAM_DESTROYED' });
}

export function queueFlush(stream: Duplex, callback: (error?: Error) => void = () => {}, refusal?: Error): void {
  if (typeof callback !== 'function') throw invalidType('callback', 'a function', callback);
  const settle: Callback = (error) => callback(error ?? undefined);
  if (refusal || stream.writableFinished) process.nextTick(callback, refusal);
  // The end delivers everything, and a second end() only waits for it.
  else if (stream.writableEnded) stream.end(settle);
  else stream.write(FLUSH, settle);
}
