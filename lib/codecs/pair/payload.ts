// A frame's payload (docs/format.md). It differs from the patent's block in its short sizes, and in
// that it can say where a flagless stage's input held one of its codes.
import { ByteCursor, pushVarint } from '../../support/byte-cursor.js';
import { concat } from '../../support/bytes.js';
import { type Column, MAX_SYMBOLS, type Stage } from '../../support/pair-table.js';
import type { Applied, CodedBlock } from './engine.js';

export function writePayload(stages: readonly Stage[], outputs: readonly Applied[]): Uint8Array {
  const stagesWithLookAlikes = Uint8Array.of(0);
  const pieces: Uint8Array[] = [stagesWithLookAlikes];
  for (const [index, { symbols, hits, lookAlikes }] of outputs.entries()) {
    const { hasFlags } = stages[index];
    if (!hasFlags && lookAlikes.length === 0) continue;
    const numbers: number[] = [];
    pushVarint(numbers, hasFlags ? symbols.length : lookAlikes.length);
    for (const [rank, at] of lookAlikes.entries()) pushVarint(numbers, rank > 0 ? at - lookAlikes[rank - 1] - 1 : at);
    pieces.push(new Uint8Array(numbers));
    if (hasFlags) pieces.push(hits);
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
