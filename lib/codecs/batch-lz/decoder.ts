import { kernels } from '../../kernels/instance.js';
import type { BlockDecoder, Coder } from '../codec.js';
import { FastBlockDecoder } from '../lz/fast-block-decoder.js';
import { FastReader } from '../lz/fast-reader.js';
import { windowOf } from '../lz/settings.js';
import { TokenDecoder } from '../lz/token-decoder.js';
import { type BatchSettings, TOKENS } from './definition.js';

export function blockDecoder({ windowSize, code }: BatchSettings): BlockDecoder {
  // The column reader does not ask where the text starts, so it gets zeros to find there.
  return new FastBlockDecoder(windowOf({ windowSize, fill: 0 }), TOKENS[code].rules, kernels().call.readLzssPayload);
}

export function rawDecoder(settings: BatchSettings): Coder {
  return new TokenDecoder(new FastReader(windowOf(settings), TOKENS[settings.code]), {});
}
