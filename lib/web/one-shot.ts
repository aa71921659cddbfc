import { CODINGS } from '../core/codecs.js';
import { type MessageCodec, messageCodec } from '../core/messages.js';
import { codeAsync, codeSync } from '../core/one-shot.js';
import type { DecoderOptions, EncoderOptions, LinkOptions, MessageOptions } from '../core/options.js';
import type { AsyncCall, SyncCall } from '../core/results.js';
import { WEB } from './host.js';

/** Compresses `data` at once. The bytes equal those of an encoder stream that is never flushed. */
export const encodeSync = ((data: unknown, options?: unknown) =>
  codeSync(WEB, CODINGS.encode, data, options)) as SyncCall<EncoderOptions, Uint8Array<ArrayBuffer>>;

/** Restores `data` at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync = ((data: unknown, options?: unknown) =>
  codeSync(WEB, CODINGS.decode, data, options)) as SyncCall<DecoderOptions, Uint8Array<ArrayBuffer>>;

/** Like {@link encodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const encode = ((data: unknown, options?: unknown) =>
  codeAsync(WEB, CODINGS.encode, data, options)) as AsyncCall<EncoderOptions, Uint8Array<ArrayBuffer>>;

/** Like {@link decodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const decode = ((data: unknown, options?: unknown) =>
  codeAsync(WEB, CODINGS.decode, data, options)) as AsyncCall<DecoderOptions, Uint8Array<ArrayBuffer>>;

/** For transports that carry whole messages: one message in, one packet out. Both ends need the same options. */
export function createMessageCodec(
  options?: MessageOptions | readonly LinkOptions[],
): MessageCodec<Uint8Array<ArrayBuffer>> {
  return messageCodec(WEB, options);
}
