// The cores of the range coder.
import { rangeCost } from '../../analysis/fpga.js';
import { CORE_LATENCY, LANES, SYMBOL_BITS } from '../../hardware/range/settings.js';
import { BLOCK_SIZE } from '../../support/block-size.js';
import type { Core } from '../core.js';

function rateOf(roundClocks: number, lanes: number): string {
  return lanes >= roundClocks ? 'a byte in every clock' : `a byte every ${+(roundClocks / lanes).toFixed(2)} clocks`;
}

export const rangeCore: Core = {
  codec: 'range',
  defaults: () => ({ lanes: 2, blockSize: 256 }),
  design(options) {
    const { encoder, decoder } = CORE_LATENCY;
    options.forbid('coderLatency', `is fixed in the cores: ${encoder} clocks to encode, and ${decoder} to decode`);
    const lanes = options.read(LANES);
    const blockSize = options.read(BLOCK_SIZE);
    return {
      title: `Range coder, ${lanes} ${lanes === 1 ? 'lane' : 'lanes'}, blocks of ${blockSize} bytes`,
      notes: `Within a block, the encoder takes ${rateOf(encoder, lanes)}, and the decoder gives ${rateOf(SYMBOL_BITS + decoder, lanes)}. \
Both take about 130 clocks before each packet to clear the model. The decoder reads blocks of any size. A compressed \
packet is in latchpack's raw range format.`,
      cost: rangeCost(lanes, blockSize),
      sizeNotes: `The logic grows with \`--lanes\`. The encoder's RAM grows with \`--block-size\`, because a block leaves \
only when it is whole. An iCE40 HX8K holds 2 lanes and blocks of 256 bytes.`,
      restoreCommand: () => `latchpack -d --codec range --format raw --lanes ${lanes} < packet`,
      encoder: { module: 'latchpack_range_encoder', parameters: { LANES: lanes, BLOCK_SIZE: blockSize } },
      decoder: { module: 'latchpack_range_decoder', parameters: { LANES: lanes } },
    };
  },
};
