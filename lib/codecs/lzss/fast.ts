import type { PahlSettings } from '../../hardware/pahl/settings.js';
import { kernels } from '../../kernels/instance.js';
import { type MatchRules, type Prices, parserAt } from '../../kernels/lz-parser.js';
import { bitsFor } from '../../support/bytes.js';
import { FastBlockDecoder, FastBlockEncoder } from '../lz/fast-blocks.js';
import { FastReader } from '../lz/fast-reader.js';
import { type PahlEngine, windowOf } from '../lz/pahl-link.js';
import { TokenEncoder } from '../lz/token-encoder.js';
import { extendedField } from './payload.js';

export function rulesOf({ threshold, lookahead }: PahlSettings): MatchRules {
  return { minDistance: 1, minLength: threshold + 1, maxLength: lookahead };
}

function payloadPrices(settings: PahlSettings): Prices {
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

function rawPrices({ windowSize, lookahead }: PahlSettings): Prices {
  return { literalBits: 9, matchBands: [[lookahead, 1 + bitsFor(windowSize) + bitsFor(lookahead)]] };
}

export function fastEngine(level: number): PahlEngine {
  return {
    blockEncoder(settings) {
      const parser = parserAt(level, payloadPrices(settings));
      return new FastBlockEncoder(
        windowOf(settings),
        { rules: rulesOf(settings), parser },
        kernels().call.writeLzssPayload,
      );
    },
    blockDecoder: (settings) =>
      new FastBlockDecoder(windowOf(settings), rulesOf(settings), kernels().call.readLzssPayload),
    rawEncoder: (settings) =>
      new TokenEncoder(
        windowOf(settings),
        { code: 'Lzss', rules: rulesOf(settings) },
        parserAt(level, rawPrices(settings)),
      ),
    rawReader: (settings) => new FastReader(windowOf(settings), { code: 'Lzss', rules: rulesOf(settings) }),
  };
}
