import { kernels } from '../../kernels/instance.js';
import { RangeModels } from '../../kernels/range-models.js';
import type { Steps } from '../../support/steps.js';
import { BLOCK_BYTES } from '../codec.js';
import { CircuitRangeCoder } from './hardware.js';
import type { Lanes } from './lanes.js';

/** Codes blocks with one model that lives on. A result may be a view of the kernels' memory. */
export interface RangeEngine {
  encode(plain: Uint8Array): Steps<Uint8Array>;
  decode(digits: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined>;
}

function fastEngine(lanes: number): RangeEngine {
  const { call, memory, plain, packed } = kernels();
  const model = new RangeModels(1);
  return {
    *encode(bytes): Steps<Uint8Array> {
      memory.set(bytes, plain);
      model.load();
      call.startEncoding(lanes, bytes.length);
      call.encodeSymbols(0, plain, bytes.length);
      model.save();
      return memory.subarray(packed, call.finishEncoding(packed));
    },
    *decode(digits, plainBytes): Steps<Uint8Array | undefined> {
      memory.set(digits, packed);
      model.load();
      call.startDecoding(lanes, plainBytes, packed, digits.length);
      if (!call.decodeSymbols(0, plain, plainBytes) || !call.finishDecoding()) return undefined;
      model.save();
      return memory.subarray(plain, plain + plainBytes);
    },
  };
}

export function engineOf({ lanes, hardware, coderLatency }: Lanes): RangeEngine {
  if (!hardware) return fastEngine(lanes);
  const coder = new CircuitRangeCoder({ lanes, coderLatency, models: 1, maxSymbols: BLOCK_BYTES }, hardware);
  return {
    encode: (plain) => coder.encode([plain]),
    decode: (digits, plainBytes) => coder.decode(digits, [plainBytes]),
  };
}
