// Batch LZ without its engines: its options, its header and its two codes.
import type { Option } from '../../support/option.js';
import type { Codec, Format } from '../codec.js';
import { recording } from '../header-layout.js';
import { shortStretch } from '../lz/settings.js';
import type { TokenFormat } from '../lz/token-format.js';

const SEARCH = {
  name: 'search',
  kind: 'choice',
  choices: ['full', 'selective'],
  default: 'full',
  help: 'how many earlier matches to try',
} as const satisfies Option;

const CODE = {
  name: 'code',
  kind: 'choice',
  choices: ['extended', 'basic'],
  default: 'extended',
  help: "the paper's code for matches",
} as const satisfies Option;

export interface BatchSettings {
  readonly search: (typeof SEARCH.choices)[number];
  readonly code: (typeof CODE.choices)[number];
  readonly windowSize: number;
}

export const TOKENS: Readonly<Record<BatchSettings['code'], TokenFormat>> = {
  extended: { code: 'Extended', rules: { minDistance: 1, minLength: 3, maxLength: 65535 } },
  basic: { code: 'Lz10', rules: { minDistance: 1, minLength: 3, maxLength: 18 } },
};

export const RAW_BATCH_LZ: Format<BatchSettings, never, never> = {
  name: 'raw',
  options: [SEARCH, CODE],
  noCircuit: 'the batch-LZ paper describes software, and gives no circuit',
  readSettings(options) {
    const code = options.read(CODE);
    return { search: options.read(SEARCH), code, windowSize: code === 'basic' ? 4096 : 8192 };
  },
};

export const BATCH_LZ: Codec<BatchSettings> = {
  ...RAW_BATCH_LZ,
  name: 'batchLz',
  id: 6,
  header: recording([CODE, 0]),
  stretchBytes: shortStretch,
};
