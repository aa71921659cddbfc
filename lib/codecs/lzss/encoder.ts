// The fast LZSS encoders.
import { kernels } from '../../kernels/instance.js';
import { type Prices, parserAt } from '../../kernels/lz-parser.js';
import { bitsFor } from '../../support/bytes.js';
import type { BlockEncoder, Coder } from '../codec.js';
import { FastBlockEncoder } from '../lz/block-coders.js';
import { type Sized, windowOf } from '../lz/settings.js';
import { checkingSize } from '../lz/size-header.js';
import { TokenEncoder } from '../lz/token-encoder.js';
import { rulesOf, type Settings } from './definition.js';
import { extendedField } from './payload.js';

function payloadPrices(settings: Settings): Prices {
  const inPointer = settings.threshold + extendedField(settings);
  return {
    literalBits: 9,
    matchBands: [
      [inPointer, 17],
      [inPointer + 255, 25],
      [settings.lookahead, 41],
    ],
  };
}

function rawPrices({ windowSize, lookahead }: Settings): Prices {
  return { literalBits: 9, matchBands: [[lookahead, 1 + bitsFor(windowSize) + bitsFor(lookahead)]] };
}

export function blockEncoder(settings: Settings): BlockEncoder {
  const parse = { rules: rulesOf(settings), parser: parserAt(settings.level, payloadPrices(settings)) };
  return new FastBlockEncoder(windowOf(settings), parse, kernels().call.writeLzssPayload);
}

export function rawEncoder(settings: Sized<Settings>): Coder {
  const parser = parserAt(settings.level, rawPrices(settings));
  const encoder = new TokenEncoder(windowOf(settings), { code: 'Lzss', rules: rulesOf(settings) }, parser);
  return checkingSize(encoder, settings.size);
}
