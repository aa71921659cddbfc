// Batch LZ: its options, its two codes and its fast engine.

import { kernels } from '../kernels/instance.js';
import type { Parser } from '../kernels/lz-parser.js';
import type { Option } from '../support/option-reader.js';
import type { BareFormat, BlockDecoder, BlockEncoder, Codec, Coder, Format } from './codec.js';
import { recording } from './header-layout.js';
import { FastBlockDecoder, FastBlockEncoder } from './lz/block-coders.js';
import { shortStretch, windowOf } from './lz/settings.js';
import { FastReader, TokenDecoder } from './lz/token-decoder.js';
import { TokenEncoder } from './lz/token-encoder.js';
import type { TokenFormat } from './lz/token-format.js';

const SEARCH = {
  name: 'search',
  kind: 'choice',
  choices: ['full', 'selective'],
  default: 'full',
} as const satisfies Option;

const CODE = {
  name: 'code',
  kind: 'choice',
  choices: ['extended', 'basic'],
  default: 'extended',
} as const satisfies Option;

interface BatchSettings {
  readonly search: (typeof SEARCH.choices)[number];
  readonly code: (typeof CODE.choices)[number];
  readonly windowSize: number;
}

const TOKENS: Readonly<Record<BatchSettings['code'], TokenFormat>> = {
  extended: { code: 'Extended', rules: { minDistance: 1, minLength: 3, maxLength: 65535 } },
  basic: { code: 'Lz10', rules: { minDistance: 1, minLength: 3, maxLength: 18 } },
};

const RAW_BATCH_LZ: Format<BatchSettings, never, never> = {
  name: 'raw',
  options: [SEARCH, CODE],
  noCircuit: 'the batch-LZ paper describes software, and gives no circuit',
  readSettings(options) {
    const code = options.read(CODE);
    return { search: options.read(SEARCH), code, windowSize: code === 'basic' ? 4096 : 8192 };
  },
};

const BATCH_LZ: Codec<BatchSettings> = {
  ...RAW_BATCH_LZ,
  name: 'batchLz',
  id: 6,
  header: recording([CODE, 0]),
  stretchBytes: shortStretch,
};

const PARSERS: Readonly<Record<BatchSettings['search'], Parser>> = {
  full: (call, stop) => call.parseBatchFully(stop),
  selective: (call, stop) => call.parseBatchSelectively(stop),
};

/** A frame holds the same tokens in LZSS's columns, which decode faster than the paper's order. */
function blockEncoder(settings: BatchSettings): BlockEncoder {
  const parse = { rules: TOKENS[settings.code].rules, parser: PARSERS[settings.search] };
  return new FastBlockEncoder(windowOf(settings), parse, kernels().call.writeLzssPayload);
}

function rawEncoder(settings: BatchSettings): Coder {
  return new TokenEncoder(windowOf(settings), TOKENS[settings.code], PARSERS[settings.search]);
}

function blockDecoder({ windowSize, code }: BatchSettings): BlockDecoder {
  // The column reader does not ask where the text starts, so it gets zeros to find there.
  return new FastBlockDecoder(windowOf({ windowSize, fill: 0 }), TOKENS[code].rules, kernels().call.readLzssPayload);
}

function rawDecoder(settings: BatchSettings): Coder {
  return new TokenDecoder(new FastReader(windowOf(settings), TOKENS[settings.code]), {});
}

const raw: BareFormat<BatchSettings> = {
  ...RAW_BATCH_LZ,
  encoder: { fast: rawEncoder },
  decoder: { fast: rawDecoder },
};

export const batchLz: Codec<BatchSettings> = {
  ...BATCH_LZ,
  encoder: { fast: blockEncoder },
  decoder: { fast: blockDecoder },
  raw,
};
