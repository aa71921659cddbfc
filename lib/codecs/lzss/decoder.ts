// The fast LZSS decoders.
import { kernels } from '../../kernels/instance.js';
import type { BlockDecoder, Coder } from '../codec.js';
import { FastBlockDecoder } from '../lz/block-coders.js';
import { type Sized, windowOf } from '../lz/settings.js';
import { FastReader, TokenDecoder } from '../lz/token-decoder.js';
import { rulesOf, type Settings } from './definition.js';

export function blockDecoder(settings: Settings): BlockDecoder {
  return new FastBlockDecoder(windowOf(settings), rulesOf(settings), kernels().call.readLzssPayload);
}

export function rawDecoder(settings: Sized<Settings>): Coder {
  const reader = new FastReader(windowOf(settings), { code: 'Lzss', rules: rulesOf(settings) });
  return new TokenDecoder(reader, { size: settings.size });
}
