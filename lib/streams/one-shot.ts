import type { Buffer } from 'node:buffer';
import type { Direction } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { type MessageCodec, messageCodec } from '../core/messages.js';
import { codeAsync, codeSync } from '../core/one-shot.js';
import type { DecoderOptions, EncoderOptions, LinkOptions, MessageOptions } from '../core/options.js';
import type { AsyncCall, SyncCall } from '../core/results.js';
import { invalidType } from '../support/argument-errors.js';
import { NODE } from './host.js';

/** Compresses `data` at once. The bytes equal those of an encoder stream that is never flushed. */
export const encodeSync = ((data: unknown, options?: unknown) =>
  codeSync(NODE, CODINGS.encode, data, options)) as SyncCall<EncoderOptions, Buffer<ArrayBuffer>>;

/** Restores `data` at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = ((data: unknown, options?: unknown) =>
  codeSync(NODE, CODINGS.decode, data, options)) as SyncCall<DecoderOptions, Buffer<ArrayBuffer>>;

/** node:zlib's calls take a callback, and one given here would silently never be called. */
function promising(direction: Direction): unknown {
  return (data: unknown, options?: unknown, callback?: unknown) => {
    if (typeof options === 'function' || typeof callback === 'function')
      throw invalidType('callback', `left out, as ${direction}() gives a promise`, callback ?? options);
    return codeAsync(NODE, CODINGS[direction], data, options);
  };
}

/** Like {@link encodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const encode = promising('encode') as AsyncCall<EncoderOptions, Buffer<ArrayBuffer>>;

/** Like {@link decodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const decode = promising('decode') as AsyncCall<DecoderOptions, Buffer<ArrayBuffer>>;

/** For transports that carry whole messages: one message in, one packet out. Both ends need the same options. */
export function createMessageCodec(
  options?: MessageOptions | readonly LinkOptions[],
): MessageCodec<Buffer<ArrayBuffer>> {
  return messageCodec(NODE, options);
}
