// The table of rigs, and the two short ones: escape LZ's and the range coder's.
import { EscapeDecoder } from '../../hardware/escape/decoder.js';
import { EscapeEncoder } from '../../hardware/escape/encoder.js';
import type { EscapeToken } from '../../hardware/escape/out.js';
import { readEscapeSettings } from '../../hardware/escape/settings.js';
import { type RangeDigits, unpackDigits } from '../../hardware/range/digits.js';
import { RangeDecoder, RangeEncoder, readRangeSettings } from '../../hardware/range/one-way.js';
import { OptionReader } from '../../support/option-reader.js';
import { LZ77_RIGS, LZSS_RIGS } from './pahl.js';
import { PAIR_RIGS } from './pair.js';
import { byteInputs, outputsOf, type RigMaker } from './rig.js';

const escapeEncoder: RigMaker = function* (plain, options) {
  const { windowSize, escapeByte } = readEscapeSettings(new OptionReader(options));
  const parameters = { WINDOW_SIZE: windowSize, ESCAPE: escapeByte };
  return { circuit: new EscapeEncoder(options), inputs: byteInputs(plain), parameters };
};

const escapeDecoder: RigMaker = function* (plain, options) {
  const rig = yield* escapeEncoder(plain, options);
  const tokens = (yield* outputsOf(rig)) as EscapeToken[];
  const packed = tokens.flatMap(({ bytes, size }) => unpackDigits({ digits: bytes, size }));
  return { circuit: new EscapeDecoder(options), inputs: byteInputs(packed), parameters: rig.parameters };
};

const rangeEncoder: RigMaker = function* (plain, options) {
  const { lanes, coderLatency, maxSymbols } = readRangeSettings(new OptionReader(options));
  const parameters = { LANES: lanes, CODER_LATENCY: coderLatency, BLOCK_SIZE: maxSymbols };
  return { circuit: new RangeEncoder(options), inputs: byteInputs(plain), parameters };
};

const rangeDecoder: RigMaker = function* (plain, options) {
  const rig = yield* rangeEncoder(plain, options);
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

/** The circuits that have test vectors, by codec and then by their name for `--circuit`. */
export const RIGS: Readonly<Record<string, Readonly<Record<string, RigMaker>>>> = {
  lzss: LZSS_RIGS,
  lz77: LZ77_RIGS,
  pair: PAIR_RIGS,
  range: { encoder: rangeEncoder, decoder: rangeDecoder },
  escapeLz: { encoder: escapeEncoder, decoder: escapeDecoder },
};
