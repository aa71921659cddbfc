import type { PahlSettings } from '../../hardware/pahl/settings.js';
import type { Parser } from '../../kernels/lz-parser.js';
import { FastReader } from '../lz/fast-reader.js';
import { type PahlEngine, windowOf } from '../lz/pahl-link.js';
import { tokenBlockDecoder } from '../lz/token-decoder.js';
import { TokenEncoder, tokenBlockEncoder } from '../lz/token-encoder.js';
import type { TokenFormat } from '../lz/token-format.js';

const parser: Parser = (call, stop) => call.parseTriples(stop);

function formatOf({ lookahead }: PahlSettings): TokenFormat {
  return { code: 'Lz77', rules: { minDistance: 1, minLength: 1, maxLength: lookahead - 1 } };
}

export const fastEngine: PahlEngine = {
  blockEncoder: (settings) => tokenBlockEncoder(windowOf(settings), formatOf(settings), parser),
  blockDecoder: (settings) => tokenBlockDecoder(fastEngine.rawReader(settings)),
  rawEncoder: (settings) => new TokenEncoder(windowOf(settings), formatOf(settings), parser),
  rawReader: (settings) => new FastReader(windowOf(settings), formatOf(settings)),
};
