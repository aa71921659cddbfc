import { type PahlOptions, readLz77Settings } from '../hardware/pahl/settings.js';
import { type BytesLike, toBytes } from '../support/bytes.js';
import { OptionReader } from '../support/option-reader.js';
import { matchHistogram } from './match-histogram.js';

/** The figures of the PAHL thesis's section 2.5, for one input's LZ77 tokens. */
export interface MatchStatistics {
  readonly windowSize: number;
  readonly lookahead: number;
  readonly tokens: number;
  /** For each match length, the tokens that have it. */
  readonly lengths: readonly number[];
  /** A search that finds L bytes takes L + 1 comparisons. */
  readonly meanComparisons: number;
  /** How many times as many a plain systolic array takes, at 2N − 1 a token. */
  readonly systolicSaving: number;
}

/** The distribution of match lengths, by default at the thesis's N = 1024 and M = 128. */
export function matchStatistics(data: BytesLike, options?: Omit<PahlOptions, 'moduleCells'>): MatchStatistics {
  const given = new OptionReader(options).values;
  const reader = new OptionReader({
    ...given,
    windowSize: given.windowSize ?? 1024,
    lookahead: given.lookahead ?? 128,
  });
  const settings = readLz77Settings(reader);
  reader.refuseUnasked('matchStatistics');
  const { windowSize, lookahead } = settings;
  const lengths = matchHistogram(toBytes(data, 'data'), settings);
  const tokens = lengths.reduce((sum, count) => sum + count);
  const comparisons = lengths.reduce((sum, count, length) => sum + count * (length + 1), 0);
  const meanComparisons = comparisons / (tokens || 1);
  const systolicSaving = (tokens * (2 * windowSize - 1)) / (comparisons || 1);
  return { windowSize, lookahead, tokens, lengths, meanComparisons, systolicSaving };
}
