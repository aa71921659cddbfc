import { Buffer } from 'node:buffer';
import { codeAsync, codeSync, type Host } from '../core/one-shot.js';
import type { AsyncCall, DecoderOptions, EncoderOptions, SyncCall } from '../core/types.js';

const NODE: Host<Buffer> = {
  allocate: (length) => Buffer.allocUnsafe(length),
  nextTurn: () => new Promise((resolve) => setImmediate(resolve)),
};

/** Compresses `data` at once. The bytes equal those of an encoder stream that is never flushed. */
export const encodeSync = ((data: unknown, options?: unknown) => codeSync(NODE, 'encode', data, options)) as SyncCall<
  EncoderOptions,
  Buffer
>;

/** Restores `data` at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = ((data: unknown, options?: unknown) => codeSync(NODE, 'decode', data, options)) as SyncCall<
  DecoderOptions,
  Buffer
>;

/** Like {@link encodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const encode = ((data: unknown, options?: unknown) => codeAsync(NODE, 'encode', data, options)) as AsyncCall<
  EncoderOptions,
  Buffer
>;

/** Like {@link decodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const decode = ((data: unknown, options?: unknown) => codeAsync(NODE, 'decode', data, options)) as AsyncCall<
  DecoderOptions,
  Buffer
>;
