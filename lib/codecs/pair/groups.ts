// A stage with groups of any size, tried on a sample. sample.ts has the quicker loops that pairs allow.
import type { Pairing, Stage } from '../../support/pair-table.js';
import { mayPair, type Ranking, type Sample } from './sample.js';

/** Sees one look-up: where its group starts in the sample, the group, and its code if it hit. */
export type LookUpVisitor = (at: number, group: number, code: number | undefined) => void;

/** The sample after the stage. */
export function applyStage({ symbols, ends }: Sample, stage: Stage, visit?: LookUpVisitor): Sample {
  const { entries, groupSize, pairing } = stage;
  const codes = new Map<number, number>();
  for (let at = 0; at < entries.length; at += 2) codes.set(entries[at] | 0, entries[at + 1]);
  const out = new Uint8Array(symbols.length);
  let written = 0;
  const newEnds = ends.map((end, piece) => {
    const start = piece > 0 ? ends[piece - 1] : 0;
    for (let at = start; at < end; ) {
      if (at + groupSize > end || (pairing === 'boundary' && !mayPair(symbols, at, start, end))) {
        out[written++] = symbols[at++];
        continue;
      }
      let group = 0;
      for (let index = 0; index < groupSize; index++) group |= symbols[at + index] << (8 * index);
      const code = codes.get(group);
      visit?.(at, group, code);
      if (code === undefined) {
        for (let left = pairing === 'slide' ? 1 : groupSize; left > 0; left--) out[written++] = symbols[at++];
      } else {
        out[written++] = code;
        at += groupSize;
      }
    }
    return written;
  });
  return { symbols: out.subarray(0, written), ends: newEnds };
}

/** The groups that the stage replaces, and those that it could replace without losing a hit, sorted. */
function groupsMet(sample: Sample, stage: Stage): Uint32Array {
  const groups = new Uint32Array(sample.symbols.length);
  const starts = new Uint32Array(sample.symbols.length);
  let count = 0;
  applyStage(sample, stage, (at, group, code) => {
    if (code !== undefined) while (count > 0 && starts[count - 1] + stage.groupSize > at) count--;
    starts[count] = at;
    groups[count++] = group;
  });
  return groups.subarray(0, count).sort();
}

/** The commonest groups, as counted while the stage replaces `replaced`. Each occurs at least `least` times. */
export function rankGroups(
  sample: Sample,
  shape: { readonly pairing: Pairing; readonly groupSize: number },
  replaced: readonly number[],
  entries: number,
  least: number,
): Ranking {
  const table = Uint32Array.from(replaced.flatMap((group) => [group, 0]));
  const met = groupsMet(sample, { ...shape, hasFlags: true, entries: table });
  const [groups, hits]: number[][] = [[], []];
  for (let start = 0, end = 0; start < met.length; start = end) {
    while (met[end] === met[start]) end++;
    const count = end - start;
    if (count < least || count <= hits[entries - 1]) continue;
    const rank = hits.findLastIndex((other) => other >= count) + 1;
    groups.splice(rank, 0, met[start]);
    hits.splice(rank, 0, count);
    if (groups.length > entries) groups.length = hits.length = entries;
  }
  return { groups, hits };
}
