// What a trainer looks at, and the stage that it tries on it. Both engines must arrive at the same
// tables, so this is plain TypeScript.
import { invalidType } from '../../support/argument-errors.js';
import { concat, toBytes } from '../../support/bytes.js';
import { enablesLookUp, type Pairing, type Symbols } from '../../support/pair-table.js';

/** Pieces end to end. No pair spans two. */
export interface Sample<Kind extends Symbols = Uint8Array> {
  readonly symbols: Kind;
  readonly ends: readonly number[];
}

/** Groups by falling worth, and how often each would be replaced. */
export interface Ranking {
  readonly groups: readonly number[];
  readonly hits: readonly number[];
}

export function readSamples(samples: unknown): Uint8Array[] {
  if (!Array.isArray(samples)) throw invalidType('samples', 'an array of buffers or strings', samples);
  return Array.from(samples, (sample, index) => toBytes(sample, `samples[${index}]`));
}

export function sampleOf(pieces: readonly Uint8Array[]): Sample {
  let end = 0;
  const ends = pieces.map((piece) => {
    end += piece.length;
    return end;
  });
  return { symbols: concat(pieces), ends };
}

/** A longer sample counts as several, so that one large file is sampled all over. */
const PIECE_LENGTH = 4096;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** About `share` of the samples, from all over. Every nth piece would miss records that come in a cycle. */
export function thinned<Text extends string | Uint8Array>(samples: readonly Text[], share: number, phase = 0): Text[] {
  const pieces: Text[] = [];
  let count = 0;
  for (const sample of samples) {
    for (let at = 0; at < sample.length; at += PIECE_LENGTH) {
      const place = phase + count++ * GOLDEN_RATIO;
      if (place - Math.floor(place) >= share) continue;
      pieces.push(sample.length > PIECE_LENGTH ? (sample.slice(at, at + PIECE_LENGTH) as Text) : sample);
    }
  }
  return pieces;
}

/** In a look-up table by pair, an entry's code stands under this bit. */
export const HIT: number = 0x100;

/** Whether the boundary circuit lets the pair at `at` be looked up. */
export function mayPair(symbols: Symbols, at: number, start: number, end: number): boolean {
  return enablesLookUp(
    at > start ? symbols[at - 1] : undefined,
    symbols[at],
    symbols[at + 1],
    at + 2 < end ? symbols[at + 2] : undefined,
  );
}

/** Counts the pairs that a stage with this table would replace, and those that it could without losing a hit. */
export function countPairs({ symbols, ends }: Sample, pairing: Pairing, table: Uint16Array, counts: Int32Array): void {
  let start = 0;
  for (const end of ends) {
    if (pairing === 'slide') {
      countSliding(symbols, start, end, table, counts);
    } else {
      for (let at = start; at + 1 < end; at++) {
        if (pairing === 'fixed' || mayPair(symbols, at, start, end)) counts[symbols[at] | (symbols[++at] << 8)]++;
      }
    }
    start = end;
  }
}

/** Hits cannot be predicted, so it does not branch on them. */
function countSliding(symbols: Uint8Array, start: number, end: number, table: Uint16Array, counts: Int32Array): void {
  // The last pair, whether it was looked up, and whether it hit.
  let previous = 0;
  let wasTried = 0;
  let wasHit = 0;
  for (let at = start + 1, pair = symbols[start] << 8; at < end; at++) {
    pair = (pair >> 8) | (symbols[at] << 8);
    const isTried = wasHit ^ 1;
    const isHit = isTried & (table[pair] >> 8);
    counts[previous] += wasTried & (isHit ^ 1);
    previous = pair;
    wasTried = isTried;
    wasHit = isHit;
  }
  counts[previous] += wasTried;
}

/** The sample after a stage with this table. */
export function applyTable({ symbols, ends }: Sample, pairing: Pairing, table: Uint16Array): Sample {
  const out = new Uint8Array(symbols.length);
  let written = 0;
  let start = 0;
  const newEnds = ends.map((end) => {
    written = (pairing === 'slide' ? slide : step)(symbols, start, end, table, out, written, pairing);
    start = end;
    return written;
  });
  return { symbols: out.subarray(0, written), ends: newEnds };
}

function slide(
  symbols: Uint8Array,
  start: number,
  end: number,
  table: Uint16Array,
  out: Uint8Array,
  from: number,
): number {
  let written = from;
  let isFree = 1;
  for (let at = start; at + 1 < end; at++) {
    const symbol = symbols[at];
    const found = table[symbol | (symbols[at + 1] << 8)];
    out[written] = found | (symbol & ((found >> 8) - 1));
    written += isFree;
    isFree = 1 ^ (isFree & (found >> 8));
  }
  if (isFree && end > start) out[written++] = symbols[end - 1];
  return written;
}

function step(
  symbols: Uint8Array,
  start: number,
  end: number,
  table: Uint16Array,
  out: Uint8Array,
  from: number,
  pairing: Pairing,
): number {
  let written = from;
  for (let at = start; at < end; at++) {
    out[written++] = symbols[at];
    if (at + 1 === end || (pairing === 'boundary' && !mayPair(symbols, at, start, end))) continue;
    const found = table[symbols[at] | (symbols[++at] << 8)];
    if (found) out[written - 1] = found;
    else out[written++] = symbols[at];
  }
  return written;
}
