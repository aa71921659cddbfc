// Trains 8-bit tables on the data that an encoder sees, and keeps them up to date (JP 6168595, paragraph 0109):
//
// 1. Before each block, it tries its tables on a sample of that block.
// 2. It trains new ones if the old ones do 8% worse than they did, and in any case after each megabyte.
// 3. It adopts them only if they would pay for themselves within the next 128 KiB. Early in a stream, they must do so
//    within as many bytes as have come so far.
//
// Training stops at a stage that saves less than its table costs. If more than 4 stages are allowed, it also tries 4,
// and keeps the better result. These choices rest on estimates, so a lower limit sometimes gives slightly smaller
// output.
//
// Short blocks, such as flushes make, are judged together by their last 32 KiB, and at growing intervals. So only a
// few of them carry tables.
import { codeSetOf, type Pairing, type Stage } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { Window } from '../../support/window.js';
import { type Ranking, type Sample, sampleOf } from './sample.js';
import { tableBytes } from './tables.js';
import { Trainer, unusedValues } from './trainer.js';

export const USUAL_STAGES: number = 4;
/** Short blocks are judged together, by this many of their latest bytes. */
const HISTORY_BYTES = 32768;
const SLICE_BYTES = 512;
/** Twice as much gains about a point of size, and costs about a third of the speed. */
const TRAINING_BYTES = 12288;
const PROBE_BYTES = 4096;
const ROUNDS = 2;
/** Training is tried when the tables do this much worse than they did, and at times in any case. */
const TOLERANCE = 1.08;
const RETRY_BYTES = 2 ** 20;
/** New tables must pay for themselves within as many bytes as have come so far, and within this many. */
const MAX_HORIZON = 131072;
/** Unused values are dealt out to flagless stages in shares of about the first size, and never below the second. */
const USUAL_SHARE = 48;
const MIN_SHARE = 24;

/** Slices of the text, evenly spread. A different `phase` gives other slices. */
function slicesOf(text: Uint8Array, bytes: number, phase: number): Sample {
  if (text.length <= bytes) return sampleOf([text]);
  const count = bytes / SLICE_BYTES;
  const stride = text.length / count;
  return sampleOf(
    Array.from({ length: count }, (_, index) => {
      // An even start keeps the pairs of 'fixed' pairing.
      const start = Math.floor(index * stride + phase * (stride - SLICE_BYTES)) & ~1;
      return text.subarray(start, start + SLICE_BYTES);
    }),
  );
}

function bytesOfTables(stages: readonly Stage[]): number {
  return stages.reduce((bytes, { codes }) => bytes + tableBytes(codes.length), 8);
}

export interface LearnerState {
  readonly stages: readonly Stage[];
  readonly history: Uint8Array;
  readonly counts: readonly [seenBytes: number, reviewedAt: number, trainedAt: number, expectedRatio: number];
}

export class Learner {
  stages: readonly Stage[] = [];
  readonly #maxStages: number;
  readonly #pairing: Pairing;
  readonly #history = new Window(HISTORY_BYTES, undefined);
  /** Its tables are large, so it is kept only while blocks are. */
  #trainer: Trainer | undefined;
  #seenBytes = 0;
  #reviewedAt = 0;
  #trainedAt = 0;
  /** The output for each byte of input, when training was last tried. */
  #expectedRatio = 1;

  constructor(maxStages: number, pairing: Pairing) {
    this.#maxStages = maxStages;
    this.#pairing = pairing;
  }

  save(): LearnerState {
    const counts = [this.#seenBytes, this.#reviewedAt, this.#trainedAt, this.#expectedRatio] as const;
    return { stages: this.stages, history: this.#history.save(), counts };
  }

  restore({ stages, history, counts }: LearnerState): void {
    this.stages = stages;
    this.#history.append(history);
    [this.#seenBytes, this.#reviewedAt, this.#trainedAt, this.#expectedRatio] = counts;
  }

  /** Sees each block before it is coded. Returns whether `stages` has changed. */
  *review(block: Uint8Array): Steps<boolean> {
    const isShort = block.length < HISTORY_BYTES / 2;
    if (isShort) this.#history.append(block);
    this.#seenBytes += block.length;
    // Reviews come at doubling intervals while the stream is young.
    if (isShort && this.#seenBytes < this.#reviewedAt + Math.min(this.#reviewedAt, HISTORY_BYTES)) return false;
    this.#reviewedAt = this.#seenBytes;

    const text = isShort ? this.#history.recent : block;
    const trainer = this.#trainer ?? new Trainer(this.#pairing);
    this.#trainer = isShort ? undefined : trainer;
    const probe = slicesOf(text, PROBE_BYTES, 1);
    const ratio = ratioOf(trainer, this.stages, probe);
    const isDue =
      this.#trainedAt < HISTORY_BYTES || this.#seenBytes >= this.#trainedAt + RETRY_BYTES || this.stages.length === 0;
    if (!isDue && ratio <= this.#expectedRatio * TOLERANCE) return false;
    yield;

    const horizon = Math.min(this.#seenBytes, MAX_HORIZON);
    const trials: { stages: Stage[]; ratio: number; bytes: number }[] = [];
    // Many stages share the unused values out thinly, which can lose more than the later ones gain.
    for (const limit of new Set([this.#maxStages, Math.min(this.#maxStages, USUAL_STAGES)])) {
      const stages = yield* this.#train(trainer, text, horizon, limit);
      const ratio = ratioOf(trainer, stages, probe);
      trials.push({ stages, ratio, bytes: ratio * horizon + bytesOfTables(stages) });
    }
    const { stages, ratio: newRatio } = trials.reduce((a, b) => (b.bytes < a.bytes ? b : a));
    const pays = (ratio - newRatio) * horizon > bytesOfTables(stages);
    if (pays) this.stages = stages;
    this.#expectedRatio = pays ? newRatio : ratio;
    this.#trainedAt = this.#seenBytes;
    yield;
    return pays;
  }

  /** Unused values go to the first stages, which have the most symbols to flag. A stage that does not pay ends the list. */
  *#train(trainer: Trainer, text: Uint8Array, horizon: number, limit: number): Steps<Stage[]> {
    const unused = unusedValues([text]);
    const stages: Stage[] = [];
    let sample = slicesOf(text, TRAINING_BYTES, 0);
    const weight = horizon / sample.symbols.length;
    const least = Math.max(3, Math.ceil(2 / weight) + 2);
    const profit = (stage: Stage, after: Sample): number => {
      const flagBytes = stage.hasFlags ? after.symbols.length / 8 : 0;
      // A pair was chosen partly for its luck in this sample, worth about one hit.
      const saved = sample.symbols.length - after.symbols.length - stage.codes.length - flagBytes;
      return saved * weight - tableBytes(stage.codes.length);
    };
    while (stages.length < limit) {
      const stagesLeft = limit - stages.length;
      // Stages with flags do most at the end, where the symbols are fewest, so two places are kept for them.
      const sharers = Math.max(
        1,
        Math.min(this.#pairing === 'fixed' ? 1 : stagesLeft - 2, Math.floor(unused.length / USUAL_SHARE)),
      );
      const share = Math.ceil(unused.length / sharers);
      const rank = (entries: number): Ranking => trainer.rank(sample, entries, least, ROUNDS);
      const candidates: Stage[] = [];
      if (share >= MIN_SHARE) candidates.push(trainer.flagless(rank(share), unused));
      if (share < MIN_SHARE || stagesLeft === 1) candidates.push(trainer.flagged(rank(256), sample));
      const trials = candidates.map((stage) => ({ stage, after: trainer.apply(stage, sample) }));
      const { stage, after } = trials.reduce((a, b) => (profit(b.stage, b.after) > profit(a.stage, a.after) ? b : a));
      if (profit(stage, after) <= 0) break;
      stages.push(stage);
      sample = after;
      if (stage.hasFlags) unused.length = 0;
      else unused.splice(0, stage.codes.length);
      yield;
    }
    return stages;
  }
}

function countCodes(symbols: Uint8Array, isCode: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < symbols.length; at++) count += isCode[symbols[at]];
  return count;
}

/** Bytes out for each byte in. A symbol that looks like a flagless stage's code costs one more. */
function ratioOf(trainer: Trainer, stages: readonly Stage[], probe: Sample): number {
  let sample = probe;
  let sideBytes = 0;
  for (const stage of stages) {
    if (!stage.hasFlags) sideBytes += countCodes(sample.symbols, codeSetOf(stage));
    sample = trainer.apply(stage, sample);
    if (stage.hasFlags) sideBytes += sample.symbols.length / 8;
  }
  return (sample.symbols.length + sideBytes) / probe.symbols.length;
}
