import { kernels } from '../../kernels/instance.js';
import type { Parser } from '../../kernels/lz-parser.js';
import type { BlockEncoder, Coder } from '../codec.js';
import { FastBlockEncoder } from '../lz/fast-block-encoder.js';
import { windowOf } from '../lz/settings.js';
import { TokenEncoder } from '../lz/token-encoder.js';
import { type BatchSettings, TOKENS } from './definition.js';

const PARSERS: Readonly<Record<BatchSettings['search'], Parser>> = {
  full: (call, stop) => call.parseBatchFully(stop),
  selective: (call, stop) => call.parseBatchSelectively(stop),
};

/** A frame holds the same tokens in LZSS's columns, which decode faster than the paper's order. */
export function blockEncoder(settings: BatchSettings): BlockEncoder {
  const parse = { rules: TOKENS[settings.code].rules, parser: PARSERS[settings.search] };
  return new FastBlockEncoder(windowOf(settings), parse, kernels().call.writeLzssPayload);
}

export function rawEncoder(settings: BatchSettings): Coder {
  return new TokenEncoder(windowOf(settings), TOKENS[settings.code], PARSERS[settings.search]);
}
