import { EscapeDecoder } from '../../hardware/escape/decoder.js';
import { EscapeEncoder } from '../../hardware/escape/encoder.js';
import type { EscapeToken } from '../../hardware/escape/out.js';
import { readEscapeSettings } from '../../hardware/escape/settings.js';
import { unpackDigits } from '../../hardware/range/digits.js';
import { OptionReader } from '../../support/option-reader.js';
import { byteInputs, outputsOf, type RigMaker } from './rig.js';

const encoder: RigMaker = function* (plain, options) {
  const { windowSize, escapeByte } = readEscapeSettings(new OptionReader(options));
  const parameters = { WINDOW_SIZE: windowSize, ESCAPE: escapeByte };
  return { circuit: new EscapeEncoder(options), inputs: byteInputs(plain), parameters };
};

const decoder: RigMaker = function* (plain, options) {
  const rig = yield* encoder(plain, options);
  const tokens = (yield* outputsOf(rig)) as EscapeToken[];
  const packed = tokens.flatMap(({ bytes, size }) => unpackDigits({ digits: bytes, size }));
  return { circuit: new EscapeDecoder(options), inputs: byteInputs(packed), parameters: rig.parameters };
};

export const ESCAPE_RIGS: Record<string, RigMaker> = { encoder, decoder };
