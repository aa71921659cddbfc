// The fast LZSS decoders.
import { kernels } from '../../kernels/instance.js';
import type { BlockDecoder, Coder } from '../codec.js';
import { FastBlockDecoder } from '../lz/fast-block-decoder.js';
import { FastReader } from '../lz/fast-reader.js';
import { type Sized, windowOf } from '../lz/settings.js';
import { TokenDecoder } from '../lz/token-decoder.js';
import { rulesOf, type Settings } from './definition.js';

export function blockDecoder(settings: Settings): BlockDecoder {
  return new FastBlockDecoder(windowOf(settings), rulesOf(settings), kernels().call.readLzssPayload);
}

export function rawDecoder(settings: Sized<Settings>): Coder {
  const reader = new FastReader(windowOf(settings), { code: 'Lzss', rules: rulesOf(settings) });
  return new TokenDecoder(reader, { size: settings.size });
}
