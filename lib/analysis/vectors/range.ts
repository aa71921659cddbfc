import type { RangeDigits } from '../../hardware/range/digits.js';
import { RangeDecoder, RangeEncoder, readRangeSettings } from '../../hardware/range/one-way.js';
import { OptionReader } from '../../support/option-reader.js';
import { byteInputs, outputsOf, type RigMaker } from './rig.js';

const encoder: RigMaker = function* (plain, options) {
  const { lanes, coderLatency, maxSymbols } = readRangeSettings(new OptionReader(options));
  const parameters = { LANES: lanes, CODER_LATENCY: coderLatency, BLOCK_SIZE: maxSymbols };
  return { circuit: new RangeEncoder(options), inputs: byteInputs(plain), parameters };
};

const decoder: RigMaker = function* (plain, options) {
  const rig = yield* encoder(plain, options);
  const { parameters } = rig;
  const inputs: object[] = [];
  let symbolsLeft = plain.length;
  let beginsBlock = true;
  for (const word of (yield* outputsOf(rig)) as RangeDigits[]) {
    if (beginsBlock) {
      inputs.push({ count: Math.min(symbolsLeft, parameters.BLOCK_SIZE) });
      symbolsLeft -= parameters.BLOCK_SIZE;
    }
    inputs.push(word);
    beginsBlock = Boolean(word.last);
  }
  return { circuit: new RangeDecoder(options), inputs, parameters };
};

export const RANGE_RIGS: Record<string, RigMaker> = { encoder, decoder };
