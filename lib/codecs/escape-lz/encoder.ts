// The fast encoders of escape-coded LZ.
import type { EscapeSettings } from '../../hardware/escape/settings.js';
import type { Parser } from '../../kernels/lz-parser.js';
import type { BlockEncoder, Coder } from '../codec.js';
import { windowOf } from '../lz/settings.js';
import { TokenEncoder, tokenBlockEncoder } from '../lz/token-encoder.js';
import { tokensOf } from './definition.js';
import { fileEncoder } from './raw.js';

const parser: Parser = (call, stop) => call.parseEscape(stop);

export function blockEncoder(settings: EscapeSettings): BlockEncoder {
  return tokenBlockEncoder(windowOf(settings), tokensOf(settings), parser);
}

/** The tokens alone, as the Verilog core writes them. */
export function bodyEncoder(settings: EscapeSettings): Coder {
  return new TokenEncoder(windowOf(settings), tokensOf(settings), parser);
}

export function rawEncoder(settings: EscapeSettings): Coder {
  return fileEncoder(settings, bodyEncoder(settings));
}
