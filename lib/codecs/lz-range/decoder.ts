// The fast lzRange decoder.
import { FarDecoderWindow } from '../../kernels/far-decoder.js';
import { kernels } from '../../kernels/instance.js';
import { RangeModels } from '../../kernels/range-models.js';
import type { Steps } from '../../support/steps.js';
import { BLOCK_BYTES, type BlockDecoder } from '../codec.js';
import { windowOf } from '../lz/settings.js';
import { COLUMN_COUNT, type LzRangeSettings, type LzRangeState } from './definition.js';

export function blockDecoder(settings: LzRangeSettings): BlockDecoder {
  const { windowSize, lanes } = settings;
  const maxLength = settings.parse === 'circuit' ? settings.lookahead : BLOCK_BYTES;
  const { call, memory, packed } = kernels();
  const window = new FarDecoderWindow(windowOf(settings));
  const models = new RangeModels(COLUMN_COUNT);
  return {
    *decode(payload, plainBytes): Steps<Uint8Array | undefined> {
      memory.set(payload, packed);
      models.load();
      call.setMatchRules(1, windowSize, 2, maxLength);
      const plain = window.decode(plainBytes, (start, oldest) =>
        call.readLzRangePayload(payload.length, plainBytes, lanes, start, oldest),
      );
      if (plain) models.keep();
      return plain;
    },
    save: (): LzRangeState => [window.save(), models.save()],
    restore([history, saved]: LzRangeState): void {
      window.restore(history);
      models.restore(saved);
    },
    release: () => window.release(),
    *noteStored(plain): Steps {
      window.noteStored(plain);
    },
  };
}
