// The fast coders behind a frame, for any codec whose blocks need only the window before them.
import { kernels } from '../../kernels/instance.js';
import { loadWindow, type MatchRules, type ParseSettings, parse } from '../../kernels/lz-parser.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { BlockDecoder, BlockEncoder } from '../codec.js';
import { WindowCoder } from '../window-coder.js';

/** Lays the last parse out in the packed bytes, and returns their count. */
type PayloadWriter = () => number;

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

/** Decodes the packed bytes, and returns 0 if they are not valid. */
type PayloadReader = (packedBytes: number, plainBytes: number) => number;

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
