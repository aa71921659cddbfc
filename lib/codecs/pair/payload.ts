// A frame's payload (docs/format.md). It differs from the patent's block in its short sizes, and in
// that it can say where a flagless stage's input held one of its codes.
import { ByteCursor, pushVarint } from '../../support/byte-cursor.js';
import { concat } from '../../support/bytes.js';
import { bitAt, type Column, codeSetOf, MAX_SYMBOLS, type Stage } from '../../support/pair-table.js';
import type { Applied, CodedBlock } from './engine.js';

/** The gaps between the symbols that only look like codes. */
function lookAlikeGaps(stage: Stage, { symbols, hits }: Applied): number[] {
  const isCode = codeSetOf(stage);
  const gaps: number[] = [];
  for (let index = 0, last = -1; index < symbols.length; index++) {
    if (isCode[symbols[index]] === bitAt(hits, index)) continue;
    gaps.push(index - last - 1);
    last = index;
  }
  return gaps;
}

export function writePayload(stages: readonly Stage[], outputs: readonly Applied[]): Uint8Array {
  const stagesWithLookAlikes = Uint8Array.of(0);
  const pieces: Uint8Array[] = [stagesWithLookAlikes];
  for (const [index, output] of outputs.entries()) {
    const { hasFlags } = stages[index];
    const gaps = !hasFlags && output.mayCollide ? lookAlikeGaps(stages[index], output) : [];
    if (!hasFlags && gaps.length === 0) continue;
    const numbers: number[] = [];
    pushVarint(numbers, hasFlags ? output.symbols.length : gaps.length);
    for (const gap of gaps) pushVarint(numbers, gap);
    pieces.push(new Uint8Array(numbers));
    if (hasFlags) pieces.push(output.hits);
    else stagesWithLookAlikes[0] |= 1 << index;
  }
  return concat([...pieces, outputs[outputs.length - 1].symbols]);
}

function readFlags(cursor: ByteCursor): Column | undefined {
  const count = cursor.varint();
  if (count > MAX_SYMBOLS) return undefined;
  cursor.at += Math.ceil(count / 8);
  return { bits: cursor.bytes.subarray(cursor.at - Math.ceil(count / 8), cursor.at), count };
}

function readLookAlikes(cursor: ByteCursor): Column | undefined {
  const bits = new Uint8Array(MAX_SYMBOLS / 8);
  let count = 0;
  for (let left = cursor.varint(); left > 0 && !cursor.ranOut; left--) {
    const index = count + cursor.varint();
    if (index >= MAX_SYMBOLS) return undefined;
    bits[index >> 3] |= 0x80 >> (index & 7);
    count = index + 1;
  }
  return { bits, count };
}

export function readPayload(stages: readonly Stage[], payload: Uint8Array): CodedBlock | undefined {
  const cursor = new ByteCursor(payload);
  let listed = cursor.byte();
  const columns: (Column | undefined)[] = [];
  for (const [index, { hasFlags }] of stages.entries()) {
    const read = hasFlags ? readFlags : (listed >> index) & 1 ? readLookAlikes : undefined;
    if (!hasFlags) listed &= ~(1 << index);
    columns.push(read?.(cursor));
    if (read && !columns[index]) return undefined;
  }
  return listed === 0 && cursor.at < payload.length ? { symbols: payload.subarray(cursor.at), columns } : undefined;
}
