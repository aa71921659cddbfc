// The fast lzRange decoder.
import { FarDecoderWindow } from '../../kernels/far-window.js';
import { kernels } from '../../kernels/instance.js';
import { RangeModels } from '../../kernels/range-models.js';
import { BLOCK_BYTES } from '../../support/block-size.js';
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder } from '../codec.js';
import { windowOf } from '../lz/settings.js';
import { COLUMN_COUNT, type LzRangeSettings, type LzRangeState } from './definition.js';

class Decoder implements BlockDecoder {
  readonly #settings: LzRangeSettings;
  readonly #window: FarDecoderWindow;
  readonly #models = new RangeModels(COLUMN_COUNT);

  constructor(settings: LzRangeSettings) {
    this.#settings = settings;
    this.#window = new FarDecoderWindow(windowOf(settings));
  }

  *decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    const settings = this.#settings;
    const { call, memory, packed } = kernels();
    memory.set(payload, packed);
    this.#models.load();
    call.setMatchRules(1, settings.windowSize, 2, settings.parse === 'circuit' ? settings.lookahead : BLOCK_BYTES);
    const plain = this.#window.decode(plainBytes, (start, oldest) =>
      call.readLzRangePayload(payload.length, plainBytes, settings.lanes, start, oldest),
    );
    if (plain) this.#models.keep();
    return plain;
  }

  *noteStored(plain: Uint8Array): Steps {
    this.#window.noteStored(plain);
  }

  save(): LzRangeState {
    return [this.#window.save(), this.#models.save()];
  }

  restore([history, models]: LzRangeState): void {
    this.#window.restore(history);
    this.#models.restore(models);
  }

  release(): void {
    this.#window.release();
  }
}

export function blockDecoder(settings: LzRangeSettings): BlockDecoder {
  return new Decoder(settings);
}
