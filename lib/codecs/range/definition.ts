// The range coder without its engines: its options and its header.
import { CODER_LATENCY, LANES } from '../../hardware/range/settings.js';
import { BLOCK_SIZE } from '../../support/block-size.js';
import type { OptionReader } from '../../support/option-reader.js';
import type { Blocked } from '../block-cutter.js';
import type { BareFormat, Codec, Purpose } from '../codec.js';
import { recording } from '../header-layout.js';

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

export const RANGE: Codec<Lanes> = {
  name: 'range',
  id: 4,
  options: [LANES, CODER_LATENCY],
  header: recording([LANES, 8]),
  decodesSlowly: true,
  readSettings: readLanes,
};

export const RAW_RANGE: BareFormat<Blocked<Lanes>> = {
  name: 'raw',
  options: [...RANGE.options, BLOCK_SIZE],
  readSettings: (options, purpose) => ({ ...readLanes(options, purpose), blockSize: options.read(BLOCK_SIZE) }),
};
