import type { Direction } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { type MessageCodec, messageCodec } from '../core/messages.js';
import { asyncCall, syncCall } from '../core/one-shot.js';
import type { DecoderOptions, EncoderOptions, LinkOptions, MessageOptions } from '../core/options.js';
import type { AsyncCall, SyncCall } from '../core/results.js';
import { invalidType } from '../support/argument-errors.js';
import { ThreadedRunner } from '../threads/threaded-runner.js';
import { Buffer } from './base.js';

type Bytes = Buffer<ArrayBuffer>;

function allocate(length: number): Bytes {
  return Buffer.allocUnsafe(length);
}

/** Compresses `data` at once. The bytes equal those of an encoder stream that is never flushed. */
export const encodeSync: SyncCall<EncoderOptions, Bytes> = syncCall(allocate, { coding: CODINGS.encode });

/** Restores `data` at once, up to 1 GiB unless `maxOutputLength` says otherwise. */
export const decodeSync: SyncCall<DecoderOptions, Bytes> = syncCall(allocate, { coding: CODINGS.decode });

/** node:zlib's calls take a callback, and one given here would silently never be called. */
function promising(direction: Direction): unknown {
  return (data: string, options?: object, callback?: unknown) => {
    if (typeof options === 'function' || typeof callback === 'function')
      throw invalidType('callback', `left out, as ${direction}() gives a promise`, callback ?? options);
    let runner: ThreadedRunner<never> | undefined;
    const startRunner = (threads: 'auto' | number): ThreadedRunner<never> => {
      runner = new ThreadedRunner(threads);
      return runner;
    };
    const call = asyncCall<object, Bytes>(allocate, { coding: CODINGS[direction], startRunner });
    return call(data, options).finally(() => runner?.cancel());
  };
}

/** Like {@link encodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const encode = promising('encode') as AsyncCall<EncoderOptions, Bytes>;

/** Like {@link decodeSync}, but lets the event loop turn. Leave `data` unchanged until it settles. */
export const decode = promising('decode') as AsyncCall<DecoderOptions, Bytes>;

/** For transports that carry whole messages: one message in, one packet out. Both ends need the same options. */
export function createMessageCodec(options?: MessageOptions | readonly LinkOptions[]): MessageCodec<Bytes> {
  return messageCodec(allocate, options);
}
