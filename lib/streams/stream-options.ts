import { STREAM_OPTIONS } from '../core/common-options.js';
import { invalidValue } from '../support/argument-errors.js';
import type { OptionReader } from '../support/option-reader.js';
import { Buffer } from './base.js';

/** The options of Node streams. All but `flushInterval` pass through to the base class. */
export interface StreamOptions {
  /** An encoder flushes once a written byte has waited this many milliseconds. By default it never does. */
  flushInterval?: number | undefined;
  highWaterMark?: number | undefined;
  readableHighWaterMark?: number | undefined;
  writableHighWaterMark?: number | undefined;
  /** Aborting it destroys the stream. */
  signal?: AbortSignal | undefined;
  allowHalfOpen?: boolean | undefined;
  autoDestroy?: boolean | undefined;
  emitClose?: boolean | undefined;
  /** How written strings become bytes. */
  defaultEncoding?: BufferEncoding | undefined;
  /** Makes the readable side give strings. */
  encoding?: BufferEncoding | undefined;
}

/** @internal */
export function passedThrough(options: OptionReader): object {
  const { values } = options;
  for (const name of ['allowHalfOpen', 'autoDestroy', 'emitClose']) options.boolean(name);
  for (const name of ['encoding', 'defaultEncoding']) {
    const value = values[name] ?? undefined;
    if (value !== undefined && !Buffer.isEncoding(value as string))
      throw invalidValue(options.nameOf(name), "one of Buffer's encodings", value);
  }
  return Object.fromEntries(
    STREAM_OPTIONS.filter((name) => values[name] !== undefined).map((name) => [name, values[name]]),
  );
}
