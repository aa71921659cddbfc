// What running the fast engines tells of some data: its matches' lengths, and a circuit's output and clocks.
import { NOWHERE } from '../codecs/codec.js';
import { windowOf } from '../codecs/lz/settings.js';
import { CODINGS } from '../core/codecs.js';
import { readerOf } from '../core/common-options.js';
import type { EncoderOptions } from '../core/options.js';
import type { Stats } from '../core/results.js';
import { Session } from '../core/session.js';
import { type PahlOptions, type PahlSettings, readLz77Settings } from '../hardware/pahl/settings.js';
import { kernels, SEGMENT_BYTES } from '../kernels/instance.js';
import { parse } from '../kernels/lz-parser.js';
import { type BytesLike, bitsFor, toBytes } from '../support/bytes.js';
import { OptionReader } from '../support/option-reader.js';
import { runToEnd } from '../support/steps.js';

/** The sizes of a circuit. LZ77 has no threshold. */
export type Sizes = PahlSettings & { readonly threshold?: number | undefined };

/** For each length, the searches that found it. */
export function matchHistogram(data: Uint8Array, settings: Sizes): number[] {
  const { lookahead, threshold } = settings;
  const { call, memory } = kernels();
  const rules = { minDistance: 1, minLength: 1, maxLength: threshold === undefined ? lookahead - 1 : lookahead };
  const found = new Int32Array(memory.buffer, call.MATCH_HISTOGRAM.value, rules.maxLength + 1);
  const window = windowOf(settings);
  const histogram = Array.from(found, () => 0);
  for (let at = 0; at < data.length; ) {
    const text = data.subarray(at, at + SEGMENT_BYTES + lookahead);
    const covered = runToEnd(
      parse(window, text, Math.min(text.length, SEGMENT_BYTES), {
        rules,
        parser: (_, stop) => call.countMatches(stop, threshold ?? 0, Number(threshold === undefined)),
      }),
    );
    for (const [length, count] of found.entries()) histogram[length] += count;
    window.append(text.subarray(0, covered));
    at += covered;
  }
  return histogram;
}

interface Totals {
  /** Of the raw format. */
  readonly bytes: number;
  /** Without those for filling and draining. */
  readonly encodeClocks: number;
  readonly decodeClocks: number;
}

function tokenCosts(
  length: number,
  { windowSize, lookahead, threshold }: Sizes,
): [bits: number, encode: number, decode: number] {
  const pointerBits = bitsFor(windowSize) + bitsFor(lookahead);
  if (threshold === undefined) return [pointerBits + 8, length + 2, length + 2];
  return length > threshold ? [1 + pointerBits, length + 3, length + 1] : [9, 2 * length + 2, 1];
}

export function totalsOf(histogram: readonly number[], settings: Sizes): Totals {
  const sum = (field: number): number =>
    histogram.reduce((total, count, length) => total + count * tokenCosts(length, settings)[field], 0);
  return { bytes: Math.ceil(sum(0) / 8), encodeClocks: sum(1), decodeClocks: sum(2) };
}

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

/** Encodes only for the figures. */
export function codeWithStats(data: Uint8Array, options: EncoderOptions): Stats {
  const session = new Session(readerOf(options), { coding: CODINGS.encode }, NOWHERE);
  runToEnd(session.code(data, 'end'));
  return session.stats;
}
