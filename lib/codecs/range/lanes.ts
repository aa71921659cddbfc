import { CODER_LATENCY, LANES } from '../../hardware/range/settings.js';
import type { OptionReader } from '../../support/option-reader.js';
import type { Purpose } from '../codec.js';

/** The range coder's settings, which lzRange has too. */
export interface Lanes {
  readonly lanes: number;
  readonly coderLatency: number;
}

export { CODER_LATENCY, LANES };

export function readLanes(options: OptionReader, { isHardware }: Purpose): Lanes {
  if (!isHardware) options.forbid('coderLatency', "needs engine: 'hardware'");
  return { lanes: options.read(LANES), coderLatency: options.read(CODER_LATENCY) };
}
