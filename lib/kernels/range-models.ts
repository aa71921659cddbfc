import { type Kernels, kernels } from './instance.js';

/** One stream's adaptive models. They visit the kernels' memory for a block at a time. */
export class RangeModels {
  readonly #kernels: Kernels = kernels();
  readonly #address: number = this.#kernels.call.MODELS.value;
  readonly #count: number;
  #saved: Uint8Array | undefined;

  constructor(count: number) {
    this.#count = count;
  }

  load(): void {
    if (this.#saved) this.#kernels.memory.set(this.#saved, this.#address);
    else this.#kernels.call.resetModels(this.#count);
  }

  save(): Uint8Array | undefined {
    return this.#saved?.slice();
  }

  restore(saved: Uint8Array | undefined): void {
    this.#saved = saved?.slice();
  }

  /** Keeps what they have learnt since `load`. */
  keep(): void {
    const { call, memory } = this.#kernels;
    this.#saved ??= new Uint8Array(this.#count * call.MODEL_BYTES.value);
    this.#saved.set(memory.subarray(this.#address, this.#address + this.#saved.length));
  }
}
