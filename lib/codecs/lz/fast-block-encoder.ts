// The fast encoder behind a frame, for any codec whose blocks need only the window before them.
import { kernels } from '../../kernels/instance.js';
import { type ParseSettings, parse } from '../../kernels/lz-parser.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { BlockEncoder } from '../codec.js';
import { WindowCoder } from '../window-coder.js';

/** Lays the last parse out in the packed bytes, and returns their count. */
export type PayloadWriter = () => number;

export class FastBlockEncoder extends WindowCoder<Window> implements BlockEncoder {
  loaded: Uint8Array | undefined;
  readonly #settings: ParseSettings;
  readonly #writePayload: PayloadWriter;

  constructor(window: Window, settings: ParseSettings, writePayload: PayloadWriter) {
    super(window);
    this.#settings = settings;
    this.#writePayload = writePayload;
  }

  *encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined> {
    yield* parse(this.window, plain, plain.length, this.#settings);
    const { memory, packed, plain: start } = kernels();
    this.loaded = memory.subarray(start, start + plain.length);
    this.window.append(this.loaded);
    const payloadBytes = this.#writePayload();
    return payloadBytes <= limit ? memory.subarray(packed, packed + payloadBytes) : undefined;
  }
}
