import type { Direction } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { syncCall } from '../core/one-shot.js';

/** Gives the packet that a core must equal. */
export function codeInSoftware(direction: Direction, packet: Uint8Array, options: object): Uint8Array {
  return syncCall<object, Uint8Array>((length) => new Uint8Array(length), { coding: CODINGS[direction] })(
    packet,
    options,
  );
}
