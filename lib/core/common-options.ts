// The options that belong to no codec.

import { FRAME_BLOCK_SIZE } from '../support/block-size.js';
import type { Option } from '../support/option-reader.js';
import { OptionReader } from '../support/option-reader.js';

export const CHECKSUM = {
  name: 'checksum',
  kind: 'boolean',
  default: true,
} as const satisfies Option;

export const FRAME_SIZE = {
  name: 'frameSize',
  kind: 'integer',
  least: 1,
  greatest: Infinity,
  unit: 'bytes',
} as const satisfies Option;

export const FLUSH_INTERVAL = {
  name: 'flushInterval',
  kind: 'integer',
  least: 0,
  greatest: Infinity,
  unit: 'ms',
} as const satisfies Option;

const MOST_THREADS = 256;

/** Calls that cannot wait for another thread accept it too, so that one object serves all calls. */
export const THREADS = {
  name: 'threads',
  kind: 'custom',
  parse: (options: OptionReader): 'auto' | number | undefined =>
    typeof options.values.threads === 'string'
      ? options.oneOf('threads', ['auto'])
      : options.integer('threads', 0, MOST_THREADS),
} as const satisfies Option;

export const PARTIAL = {
  name: 'partial',
  kind: 'boolean',
  default: false,
} as const satisfies Option;

export const SALVAGE = {
  name: 'salvage',
  kind: 'boolean',
  default: false,
} as const satisfies Option;

export const MAX_OUTPUT_LENGTH = {
  name: 'maxOutputLength',
  kind: 'integer',
  least: 0,
  greatest: Infinity,
  unit: 'bytes',
} as const satisfies Option;

export const MAX_WINDOW_SIZE = {
  name: 'maxWindowSize',
  kind: 'integer',
  least: 0,
  greatest: Infinity,
  default: 4 * 2 ** 20,
  unit: 'bytes',
} as const satisfies Option;

/** supplies.ts reads it. Its flag is `--dictionary`, repeated. */
export const DICTIONARIES = { name: 'dictionaries' } as const;

/** Both directions accept these, whatever the codec. */
export const GENERAL_OPTIONS: readonly Option[] = [CHECKSUM, FRAME_BLOCK_SIZE, FRAME_SIZE, FLUSH_INTERVAL];

/** Only a decoder accepts these. */
export const DECODER_OPTIONS: readonly Option[] = [PARTIAL, SALVAGE, MAX_OUTPUT_LENGTH, MAX_WINDOW_SIZE];

/** These are for Node streams. One-shot calls allow them too, so that one object serves both. */
export const STREAM_OPTIONS: readonly string[] = [
  'allowHalfOpen',
  'autoDestroy',
  'defaultEncoding',
  'emitClose',
  'encoding',
  'flushInterval',
  'highWaterMark',
  'readableHighWaterMark',
  'signal',
  'writableHighWaterMark',
];

/** A bare array is short for `{ chain }`. */
export function readerOf(options: unknown): OptionReader {
  return new OptionReader(Array.isArray(options) ? { chain: options } : options);
}

/** For a socket, whose options serve both directions. Its default is lzss, which holds little memory for each peer. */
export function forEncoder({ values }: OptionReader): OptionReader {
  const shared = { ...values };
  if (values.codec === undefined && values.chain === undefined) shared.codec = 'lzss';
  for (const { name } of [...DECODER_OPTIONS, DICTIONARIES]) delete shared[name];
  return new OptionReader(shared);
}
