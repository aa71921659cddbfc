// Tells what each code of some stages stands for.
import { type BytesLike, concat } from '../../support/bytes.js';
import { isWide, MAX_SYMBOLS, type Pairing, type Stage, type Symbols } from '../../support/pair-table.js';
import { applyStage } from './groups.js';
import { readSamples, type Sample, sampleOf } from './sample.js';
import { type PairStage, readStages, toJson } from './stage.js';

/** One entry of a stage's table. */
interface PairCodeDescription<Bytes = Uint8Array> {
  code: number;
  /** The group that it replaces, in the stage's input. */
  symbols: number[];
  /** The plain bytes that it stands for. */
  plain: Bytes;
  /**
   * Whether it can stand for other bytes too, because only an earlier stage's flag tells whether one of `symbols` is a
   * code. `plain` is then what it stood for most often in the samples. Without hits, every such symbol is read as a code.
   */
  isAmbiguous: boolean;
  /** How often it was written for the samples, if there are any. */
  hits?: number;
}

/** What `describePairStages` gives for one stage. */
export interface PairStageDescription<Bytes = Uint8Array> {
  pairing: Pairing;
  flags: boolean;
  groupSize: number;
  /** Only for a wide stage. */
  symbolBits?: number;
  /** By rising code. */
  codes: PairCodeDescription<Bytes>[];
}

type Meaning = Pick<PairCodeDescription, 'plain' | 'isAmbiguous'>;

/** What the tables alone tell. */
export function describeTables(stages: readonly Stage[]): PairStageDescription[] {
  // What each value stands for, after the stages so far.
  const meanings = Array.from(
    { length: 256 },
    (_, value): Meaning => ({
      plain: Uint8Array.of(value),
      isAmbiguous: false,
    }),
  );
  return stages.map((stage) => {
    const codes = toJson(stage).table.map((entry) => {
      const symbols = entry.slice(0, -1);
      const parts = symbols.map((symbol) => meanings[symbol]);
      const plain = concat(parts.map((part) => part.plain));
      return { code: entry[stage.groupSize], symbols, plain, isAmbiguous: parts.some((part) => part.isAmbiguous) };
    });
    for (const { code, plain, isAmbiguous } of codes)
      meanings[code] = { plain, isAmbiguous: isAmbiguous || stage.hasFlags };
    const { pairing, hasFlags, groupSize, symbolBits } = stage;
    return { pairing, flags: hasFlags, groupSize, ...(isWide(stage) && { symbolBits }), codes };
  });
}

/** The samples after some stages. Symbol i stands for the plain bytes from `starts[i]` up to `starts[i + 1]`. */
interface Traced {
  readonly sample: Sample<Symbols>;
  readonly starts: Uint32Array;
}

/** Runs the stage, and fills in its codes' hits and the commonest bytes of the ambiguous ones. */
function countHits(stage: Stage, codes: PairCodeDescription[], plain: Uint8Array, { sample, starts }: Traced): Traced {
  const tallies = new Map(codes.map((entry) => [entry.code, { entry, most: 0, counts: new Map<string, number>() }]));
  const isSwallowed = new Uint8Array(starts.length);
  for (const entry of codes) entry.hits = 0;
  const after = applyStage(sample, stage, (at, code) => {
    const tally = tallies.get(code);
    if (!tally) return;
    const { entry, counts } = tally;
    entry.hits = (entry.hits ?? 0) + 1;
    isSwallowed.fill(1, at + 1, at + stage.groupSize);
    if (!entry.isAmbiguous) return;
    const bytes = plain.subarray(starts[at], starts[at + stage.groupSize]);
    const key = bytes.join();
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    if (count > tally.most) [tally.most, entry.plain] = [count, bytes];
  });
  return { sample: after, starts: starts.filter((_, at) => !isSwallowed[at]) };
}

/** A sample is cut where the encoder cuts it, so that the hits are the encoder's. */
function blocksOf(piece: Uint8Array): Uint8Array[] {
  const count = Math.ceil(piece.length / MAX_SYMBOLS);
  return Array.from({ length: count }, (_, index) => piece.subarray(index * MAX_SYMBOLS, (index + 1) * MAX_SYMBOLS));
}

export function describeStages(values: readonly PairStage[], samples?: readonly BytesLike[]): PairStageDescription[] {
  const stages = readStages(values, 'stages');
  const descriptions = describeTables(stages);
  if (samples === undefined) return descriptions;
  const sample = sampleOf(readSamples(samples).flatMap(blocksOf));
  let traced: Traced = { sample, starts: new Uint32Array(sample.symbols.length + 1).map((_, at) => at) };
  for (const [index, stage] of stages.entries())
    traced = countHits(stage, descriptions[index].codes, sample.symbols, traced);
  return descriptions;
}
