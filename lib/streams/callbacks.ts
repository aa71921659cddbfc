import type { Command } from '../codecs/codec.js';
import { invalidType } from '../support/argument-errors.js';
import { Buffer, type Duplex, process } from './base.js';

export type Callback = (error?: Error | null) => void;
export type FlushCallback = (error?: Error) => void;

/** A flush queues among the writes as this chunk, which keeps it in order. */
export const FLUSH: Buffer = Buffer.alloc(0);

const commands = new WeakMap<object, Command>();

/** A chunk that stands for a command, as FLUSH does for a plain flush. */
export function chunkFor(command: Command): Buffer {
  const chunk = Buffer.alloc(0);
  commands.set(chunk, command);
  return chunk;
}

export function commandIn(chunk: unknown): Command | undefined {
  return (chunk as Buffer).length === 0 ? commands.get(chunk as Buffer) : undefined;
}

export function destroyedError(): Error {
  return Object.assign(new Error('The stream was destroyed'), { code: 'ERR_STREAM_DESTROYED' });
}

export function checkCallback(callback: unknown = () => {}): FlushCallback {
  if (typeof callback !== 'function') throw invalidType('callback', 'a function', callback);
  return callback as FlushCallback;
}

/** As in node:zlib, a kind of flush may stand before the callback. */
export function flushCallbackOf(kind: unknown, callback: unknown): FlushCallback {
  return checkCallback(kind === undefined || typeof kind === 'number' ? callback : kind);
}

export function queueFlush(
  stream: Pick<Duplex, 'errored' | 'writableFinished' | 'writableEnded' | 'write'> & {
    end(callback: Callback): unknown;
  },
  callback: FlushCallback,
  refusal?: Error,
  chunk: Buffer = FLUSH,
): void {
  const settle: Callback = (error) => callback(error ?? undefined);
  // Without `autoDestroy`, a stream that has failed would queue the flush for ever.
  const error = refusal ?? stream.errored ?? undefined;
  if (error || stream.writableFinished) process.nextTick(callback, error);
  // The end delivers everything, and a second end() only waits for it.
  else if (stream.writableEnded) stream.end(settle);
  else stream.write(chunk, settle);
}
