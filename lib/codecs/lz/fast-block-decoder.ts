// The fast decoder behind a frame, for any codec whose blocks need only the window before them.
import { kernels } from '../../kernels/instance.js';
import { loadWindow, type MatchRules } from '../../kernels/lz-parser.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { BlockDecoder } from '../codec.js';
import { WindowCoder } from '../window-coder.js';

/** Decodes the packed bytes, and returns 0 if they are not valid. */
export type PayloadReader = (packedBytes: number, plainBytes: number) => number;

export class FastBlockDecoder extends WindowCoder<Window> implements BlockDecoder {
  readonly #rules: MatchRules;
  readonly #readPayload: PayloadReader;

  constructor(window: Window, rules: MatchRules, readPayload: PayloadReader) {
    super(window);
    this.#rules = rules;
    this.#readPayload = readPayload;
  }

  *decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    const instance = kernels();
    instance.memory.set(payload, instance.packed);
    loadWindow(instance, this.window, this.#rules, 0);
    if (!this.#readPayload(payload.length, plainBytes)) return undefined;
    const plain = instance.memory.subarray(instance.plain, instance.plain + plainBytes);
    this.window.append(plain);
    return plain;
  }

  *noteStored(plain: Uint8Array): Steps {
    this.window.append(plain);
  }
}
