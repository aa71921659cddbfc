// The pair codec without its engines: its options and its tables.
import { misused } from '../../support/argument-errors.js';
import { BLOCK_SIZE } from '../../support/block-size.js';
import type { Option, OptionReader } from '../../support/option-reader.js';
import { MAX_STAGES, PAIRINGS, type Pairing, type Stage } from '../../support/pair-table.js';
import type { BareFormat, Codec } from '../codec.js';
import { recording } from '../header-layout.js';
import { USUAL_STAGES } from './learner.js';
import { readStages } from './stage.js';
import { writeTables } from './tables.js';

const PAIRING = {
  name: 'pairing',
  kind: 'choice',
  choices: PAIRINGS,
  default: 'slide',
} as const satisfies Option;

const STAGES = {
  name: 'stages',
  kind: 'custom',
  isSupplied: true,
  parse: (options: OptionReader): number | readonly Stage[] | undefined =>
    Array.isArray(options.values.stages)
      ? readStages(options.values.stages, options.nameOf('stages'), options.read(PAIRING))
      : options.integer('stages', 1, MAX_STAGES),
} as const satisfies Option;

export interface PairSettings {
  /** Undefined where the encoder trains its own. */
  readonly given: readonly Stage[] | undefined;
  readonly maxStages: number;
  readonly pairing: Pairing;
}

export interface RawPairSettings extends PairSettings {
  readonly given: readonly Stage[];
  readonly blockSize: number;
}

function readSettings(options: OptionReader): PairSettings {
  const pairing = options.read(PAIRING);
  const stages = options.read(STAGES) ?? USUAL_STAGES;
  return typeof stages === 'number'
    ? { given: undefined, maxStages: stages, pairing }
    : { given: stages, maxStages: stages.length, pairing };
}

export function readRawSettings(options: OptionReader): RawPairSettings {
  const { given, ...settings } = readSettings(options);
  if (given) return { given, ...settings, blockSize: options.read(BLOCK_SIZE) };
  throw misused(
    options.nameOf('stages'),
    `must be an array of stages, as trainPairStages and --train write. ` +
      "Format 'raw' carries no tables, and a circuit trains none",
  );
}

export const PAIR: Codec<PairSettings> = {
  name: 'pair',
  id: 3,
  options: [STAGES, PAIRING],
  header: recording(),
  shared: { option: STAGES.name, bytesOf: ({ given }) => given && writeTables(given) },
  learnsTables: ({ given }) => !given,
  readSettings,
};

export const RAW_PAIR: BareFormat<RawPairSettings> = {
  name: 'raw',
  options: [...PAIR.options, BLOCK_SIZE],
  canFlush: true,
  readSettings: readRawSettings,
};
