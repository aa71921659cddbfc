import { CODINGS } from '../core/codecs.js';
import { type MessageCodec, messageCodec } from '../core/messages.js';
import { asyncCall, syncCall } from '../core/one-shot.js';
import type { DecoderOptions, EncoderOptions, LinkOptions, MessageOptions } from '../core/options.js';
import type { AsyncCall, SyncCall } from '../core/results.js';
import { allocate, type Bytes } from './bytes.js';

/** Compresses `data` at once. The bytes equal those of an encoder stream that is never flushed. */
export const encodeSync: SyncCall<EncoderOptions, Bytes> = syncCall(allocate, { coding: CODINGS.encode });

/** Restores `data` at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync: SyncCall<DecoderOptions, Bytes> = syncCall(allocate, { coding: CODINGS.decode });

/** Like {@link encodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const encode: AsyncCall<EncoderOptions, Bytes> = asyncCall(allocate, { coding: CODINGS.encode });

/** Like {@link decodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const decode: AsyncCall<DecoderOptions, Bytes> = asyncCall(allocate, { coding: CODINGS.decode });

/** For transports that carry whole messages: one message in, one packet out. Both ends need the same options. */
export function createMessageCodec(options?: MessageOptions | readonly LinkOptions[]): MessageCodec<Bytes> {
  return messageCodec(allocate, options);
}
