import { kernels } from '../../kernels/instance.js';
import { RangeModels } from '../../kernels/range-models.js';
import type { Steps } from '../../support/steps.js';
import type { Lanes } from './definition.js';
import type { RangeEngine } from './engine.js';

/** A frame's decoder needs both directions, because it teaches the model a stored block by encoding it. */
export function fastEngine({ lanes }: Lanes): RangeEngine {
  const { call, memory, plain, packed } = kernels();
  const model = new RangeModels(1);
  return {
    save: () => model.save(),
    restore: (saved: Uint8Array | undefined) => model.restore(saved),
    *encode(bytes): Steps<Uint8Array> {
      memory.set(bytes, plain);
      model.load();
      call.startEncoding(lanes, bytes.length);
      call.encodeSymbols(0, plain, bytes.length);
      model.keep();
      return memory.subarray(packed, call.finishEncoding(packed));
    },
    *decode(digits, plainBytes): Steps<Uint8Array | undefined> {
      memory.set(digits, packed);
      model.load();
      call.startDecoding(lanes, plainBytes, packed, digits.length);
      if (!call.decodeSymbols(0, plain, plainBytes) || !call.finishDecoding()) return undefined;
      model.keep();
      return memory.subarray(plain, plain + plainBytes);
    },
  };
}
