// The fast LZ77 encoders.
import type { PahlSettings } from '../../hardware/pahl/settings.js';
import type { Parser } from '../../kernels/lz-parser.js';
import type { BlockEncoder, Coder } from '../codec.js';
import { type Sized, windowOf } from '../lz/settings.js';
import { checkingSize } from '../lz/sized-encoder.js';
import { TokenEncoder, tokenBlockEncoder } from '../lz/token-encoder.js';
import { tokensOf } from './definition.js';

const parser: Parser = (call, stop) => call.parseTriples(stop);

export function blockEncoder(settings: PahlSettings): BlockEncoder {
  return tokenBlockEncoder(windowOf(settings), tokensOf(settings), parser);
}

export function rawEncoder(settings: Sized<PahlSettings>): Coder {
  return checkingSize(new TokenEncoder(windowOf(settings), tokensOf(settings), parser), settings.size);
}
