import { kernels } from '../../kernels/instance.js';
import { RangeModels } from '../../kernels/range-models.js';
import type { Steps } from '../../support/steps.js';
import type { Lanes } from './definition.js';
import type { RangeEngine } from './engine.js';

/** A frame's decoder needs both directions, because it teaches the model a stored block by encoding it. */
export class FastRangeEngine implements RangeEngine {
  loaded: Uint8Array | undefined;
  readonly #lanes: number;
  readonly #model = new RangeModels(1);

  constructor({ lanes }: Lanes) {
    this.#lanes = lanes;
  }

  *encode(bytes: Uint8Array): Steps<Uint8Array> {
    const { call, memory, plain, packed } = kernels();
    memory.set(bytes, plain);
    this.loaded = memory.subarray(plain, plain + bytes.length);
    this.#model.load();
    call.startEncoding(this.#lanes, bytes.length);
    call.encodeSymbols(0, plain, bytes.length);
    this.#model.keep();
    return memory.subarray(packed, call.finishEncoding(packed));
  }

  *decode(digits: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    const { call, memory, plain, packed } = kernels();
    memory.set(digits, packed);
    this.#model.load();
    call.startDecoding(this.#lanes, plainBytes, packed, digits.length);
    if (!call.decodeSymbols(0, plain, plainBytes) || !call.finishDecoding()) return undefined;
    this.#model.keep();
    return memory.subarray(plain, plain + plainBytes);
  }

  save(): Uint8Array | undefined {
    return this.#model.save();
  }

  restore(saved: Uint8Array | undefined): void {
    this.#model.restore(saved);
  }
}
