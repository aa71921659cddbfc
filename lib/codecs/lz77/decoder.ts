// The fast LZ77 decoders.
import type { PahlSettings } from '../../hardware/pahl/settings.js';
import type { BlockDecoder, Coder } from '../codec.js';
import { FastReader } from '../lz/fast-reader.js';
import { type Sized, windowOf } from '../lz/settings.js';
import { TokenBlockDecoder, TokenDecoder } from '../lz/token-decoder.js';
import { tokensOf } from './definition.js';

export function blockDecoder(settings: PahlSettings): BlockDecoder {
  return new TokenBlockDecoder(new FastReader(windowOf(settings), tokensOf(settings)));
}

export function rawDecoder(settings: Sized<PahlSettings>): Coder {
  return new TokenDecoder(new FastReader(windowOf(settings), tokensOf(settings)), { size: settings.size });
}
