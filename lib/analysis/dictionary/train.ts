// Builds a dictionary greedily from the segments of the samples that hold the most common grams. A gram counts
// only for the first segment that is taken, so the dictionary does not repeat itself. zstd's COVER has the same idea.
//
// A gram is a string of 3 to 32 bytes, and is worth something if it recurs in different samples. Each pass over the
// segments takes those whose worth for each byte reaches a bar, and then lowers the bar. The time is linear in the
// input. Of a large input, only an evenly spread share is studied: about 128 times the dictionary's size, and from 1
// to 4 MiB. Samples that fit in the dictionary all together are simply joined.
import { readSamples, type Sample, sampleOf, thinned } from '../../codecs/pair/sample.js';
import { totalLength } from '../../support/bytes.js';
import { OptionReader } from '../../support/option-reader.js';
import { DICTIONARY, WINDOW_SIZE } from '../../support/window-options.js';
import { Grams, type Segment } from './grams.js';

/** Options of `trainDictionary`. */
export interface DictionaryOptions {
  /** The most bytes that it may have: 1 to 4 MiB. Default 8192, which is all that lzss's default window holds. */
  size?: number | undefined;
}

const SEGMENT_BYTES = 256;
const SEGMENT_STEP = 64;
/** A segment is charged this much on top of its length. Without it, scraps win, and matches break at their ends. */
const SEGMENT_CHARGE_BYTES = 100;
/** Each pass over the candidates asks for this share of the merit that the pass before asked for. */
const FALLING_BAR = 0.93;
/** No segment that is worth anything has less merit. */
const LEAST_MERIT = 1 / (SEGMENT_BYTES + SEGMENT_CHARGE_BYTES);

interface Candidate extends Segment {
  /** Its worth for each byte, as last measured. */
  merit: number;
}

function candidatesOf({ ends }: Sample): Candidate[] {
  const candidates: Candidate[] = [];
  for (const [index, end] of ends.entries()) {
    for (let start = ends[index - 1] ?? 0; start < end; start += SEGMENT_STEP)
      candidates.push({ start, end: Math.min(start + SEGMENT_BYTES, end), merit: 0 });
  }
  return candidates;
}

/** The best segments come last, where a window keeps them longest. */
function pickSegments(sample: Sample, size: number): Uint8Array {
  const grams = new Grams(sample);
  function meritOf(candidate: Candidate): number {
    candidate.merit = grams.measure(candidate) / (candidate.end - candidate.start + SEGMENT_CHARGE_BYTES);
    return candidate.merit;
  }
  const candidates = candidatesOf(sample);
  const dictionary = new Uint8Array(size);
  let room = size;
  let bar = candidates.reduce((best, candidate) => Math.max(best, meritOf(candidate)), 0);
  for (; room > 0 && bar >= LEAST_MERIT; bar *= FALLING_BAR) {
    for (const candidate of candidates) {
      // Worth only falls, so a candidate that was under the bar need not be measured again.
      if (room === 0 || candidate.merit < bar || meritOf(candidate) < bar) continue;
      grams.cover(candidate);
      const taken = sample.symbols.subarray(candidate.start, candidate.end).subarray(-room);
      room -= taken.length;
      dictionary.set(taken, room);
    }
  }
  return dictionary.subarray(room);
}

export function buildDictionary(values: unknown, options: unknown): Uint8Array {
  const samples = readSamples(values);
  const reader = new OptionReader(options);
  const size = reader.integer('size', 1, DICTIONARY.greatest) ?? WINDOW_SIZE.default;
  reader.refuseUnasked('trainDictionary');
  // More than this costs time and memory, and tells little more.
  const bytes = Math.min(Math.max(128 * size, 2 ** 20), DICTIONARY.greatest);
  const sample = sampleOf(thinned(samples, bytes / totalLength(samples)));
  return sample.symbols.length <= size ? sample.symbols : pickSegments(sample, size);
}
