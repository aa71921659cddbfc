// The fast decoders of escape-coded LZ.
import type { EscapeSettings } from '../../hardware/escape/settings.js';
import type { BlockDecoder, Coder } from '../codec.js';
import { FastReader } from '../lz/fast-reader.js';
import { windowOf } from '../lz/settings.js';
import { TokenBlockDecoder, TokenDecoder } from '../lz/token-decoder.js';
import type { TokenReader } from '../lz/token-format.js';
import { tokensOf } from './definition.js';
import { fileDecoder } from './raw.js';

function fastReader(settings: EscapeSettings): TokenReader {
  return new FastReader(windowOf(settings), tokensOf(settings));
}

export function blockDecoder(settings: EscapeSettings): BlockDecoder {
  return new TokenBlockDecoder(fastReader(settings));
}

/** Reads tokens that have no header. */
export function bodyDecoder(settings: EscapeSettings): Coder {
  return new TokenDecoder(fastReader(settings), {});
}

export function rawDecoder(settings: EscapeSettings): Coder {
  return fileDecoder(settings, fastReader);
}
