// The management device of 0109: it watches how well the tables do, and hands out new ones where that pays.
import { codeSetOf, type Pairing, type Stage } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { Window } from '../../support/window.js';
import { type Sample, sampleOf } from './sample.js';
import { tableBytes } from './stage.js';
import { Trainer, unusedValues } from './trainer.js';

const P = (name: string, usual: number): number => Number(process.env[name] ?? usual);
/** Short blocks are judged together, by this many of their latest bytes. */
const HISTORY_BYTES = 32768;
const SLICE_BYTES = 512;
const TRAINING_BYTES = P('TB', 24576);
const PROBE_BYTES = 4096;
const ROUNDS = P('RO', 2);
/** Training is tried when the tables do this much worse than they did, and at times in any case. */
const TOLERANCE = P('TOL', 1.04);
const RETRY_BYTES = 2 ** 20;
/** New tables must pay for themselves within as many bytes as have come so far, and within this many. */
const MAX_HORIZON = P('HZ', 131072);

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
  return stages.reduce((bytes, { entries }) => bytes + tableBytes(entries.length / 2), 8);
}

export class Learner {
  stages: readonly Stage[] = [];
  readonly #maxStages: number;
  readonly #pairing: Pairing;
  readonly #history = new Window(HISTORY_BYTES, undefined);
  #seenBytes = 0;
  #reviewedAt = 0;
  #trainedAt = 0;
  /** The output for each byte of input, when training was last tried. */
  #expectedRatio = 1;

  constructor(maxStages: number, pairing: Pairing) {
    this.#maxStages = maxStages;
    this.#pairing = pairing;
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
    const trainer = new Trainer(this.#pairing);
    const probe = slicesOf(text, PROBE_BYTES, 1);
    const ratio = ratioOf(trainer, this.stages, probe);
    const isDue =
      this.#trainedAt < HISTORY_BYTES || this.#seenBytes >= this.#trainedAt + RETRY_BYTES || this.stages.length === 0;
    if (!isDue && ratio <= this.#expectedRatio * TOLERANCE) return false;
    yield;

    const horizon = Math.min(this.#seenBytes, MAX_HORIZON);
    const stages = this.#train(trainer, text, horizon);
    const newRatio = ratioOf(trainer, stages, probe);
    const pays = (ratio - newRatio) * horizon > bytesOfTables(stages);
    if (pays) this.stages = stages;
    this.#expectedRatio = pays ? newRatio : ratio;
    this.#trainedAt = this.#seenBytes;
    yield;
    return pays;
  }

  /** Unused values go to the first stages, which have the most symbols to flag. A stage that does not pay ends the list. */
  #train(trainer: Trainer, text: Uint8Array, horizon: number): Stage[] {
    const unused = unusedValues([text]);
    const stages: Stage[] = [];
    let sample = slicesOf(text, TRAINING_BYTES, 0);
    const weight = horizon / sample.symbols.length;
    const least = Math.max(3, Math.ceil(2 / weight) + 2);
    const profit = (stage: Stage, after: Sample): number => {
      const flagBytes = stage.hasFlags ? after.symbols.length / 8 : 0;
      // A pair was chosen partly for its luck in this sample, worth about one hit.
      const saved = sample.symbols.length - after.symbols.length - stage.entries.length / 2 - flagBytes;
      return saved * weight - tableBytes(stage.entries.length / 2);
    };
    while (stages.length < this.#maxStages) {
      const stagesLeft = this.#maxStages - stages.length;
      const share = Math.ceil(
        unused.length / Math.max(1, Math.min(stagesLeft - P('FG', 1), Math.floor(unused.length / P('SH', 48)))),
      );
      const candidates: Stage[] = [];
      if (share >= P('MS', 24)) candidates.push(trainer.flagless(trainer.rank(sample, share, least, ROUNDS), unused));
      if (share < P('MS', 24) || stagesLeft === 1)
        candidates.push(trainer.flagged(trainer.rank(sample, 256, least, ROUNDS), sample));
      const trials = candidates.map((stage) => ({ stage, after: trainer.apply(stage, sample) }));
      const { stage, after } = trials.reduce((a, b) => (profit(b.stage, b.after) > profit(a.stage, a.after) ? b : a));
      if (profit(stage, after) <= 0) break;
      stages.push(stage);
      sample = after;
      if (stage.hasFlags) unused.length = 0;
      else unused.splice(0, stage.entries.length / 2);
    }
    return stages;
  }
}

/** Bytes out for each byte in. A symbol that looks like a flagless stage's code costs one more. */
function ratioOf(trainer: Trainer, stages: readonly Stage[], probe: Sample): number {
  let sample = probe;
  let sideBytes = 0;
  for (const stage of stages) {
    if (!stage.hasFlags) {
      const isCode = codeSetOf(stage);
      for (let at = 0; at < sample.symbols.length; at++) sideBytes += isCode[sample.symbols[at]];
    }
    sample = trainer.apply(stage, sample);
    if (stage.hasFlags) sideBytes += sample.symbols.length / 8;
  }
  return (sample.symbols.length + sideBytes) / probe.symbols.length;
}
