import type { Direction } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { readerOf } from '../core/common-options.js';
import { Session } from '../core/session.js';
import { concat } from '../support/bytes.js';
import { runToEnd } from '../support/steps.js';

/** A one-shot call, which gives the packet that a core must equal. */
export function codeInSoftware(direction: Direction, packet: Uint8Array, options: object): Uint8Array {
  const output: Uint8Array[] = [];
  const sink = { write: (...pieces: Uint8Array[]) => void output.push(concat(pieces)) };
  runToEnd(new Session(readerOf(options), { coding: CODINGS[direction] }, sink).code(packet, 'end'));
  return concat(output);
}
