// Stages as bytes (docs/format.md, "Tables"). A frame carries or hashes them, and packed strings begin with them.
import { ByteCursor, pushVarint } from '../../support/byte-cursor.js';
import { concat } from '../../support/bytes.js';
import {
  isWide,
  MAX_STAGES,
  MAX_SYMBOL_BITS,
  PAIRINGS,
  packSymbols,
  type Stage,
  unpackSymbols,
} from '../../support/pair-table.js';

/** From this many entries on, a bitmap of 8-bit codes is shorter than a list. */
const BITMAP_BYTES = 32;

/** The size of a stage of 8-bit pairs. */
export function tableBytes(entries: number): number {
  return 2 + 2 * entries + Math.min(entries, BITMAP_BYTES);
}

function pushByteCodes(out: number[], codes: Uint16Array): void {
  if (codes.length < BITMAP_BYTES) {
    out.push(...codes);
    return;
  }
  const bitmap = new Uint8Array(BITMAP_BYTES);
  for (const code of codes) bitmap[code >> 3] |= 1 << (code & 7);
  out.push(...bitmap);
}

function readByteCodes(cursor: ByteCursor, count: number): number[] {
  const bytes = Array.from({ length: Math.min(count, BITMAP_BYTES) }, () => cursor.byte());
  if (count < BITMAP_BYTES) return bytes;
  return [...Array(256).keys()].filter((code) => (bytes[code >> 3] >> (code & 7)) & 1);
}

/** A trained stage's codes follow one another, so they make one run. */
function pushCodeRuns(out: number[], codes: Uint16Array): void {
  for (let start = 0, end = 1; start < codes.length; start = end++) {
    while (codes[end] === codes[end - 1] + 1) end++;
    pushVarint(out, codes[start]);
    pushVarint(out, end - start - 1);
  }
}

function readCodeRuns(cursor: ByteCursor, count: number): number[] {
  const codes: number[] = [];
  while (codes.length < count) {
    const [first, more] = [cursor.varint(), cursor.varint()];
    for (let step = 0; step <= more && codes.length <= count; step++) codes.push(first + step);
  }
  return codes;
}

export function writeTables(stages: readonly Stage[]): Uint8Array {
  const pieces = stages.flatMap((stage) => {
    const { pairing, groupSize, hasFlags, symbolBits, codes, groups } = stage;
    const head = [
      PAIRINGS.indexOf(pairing) | ((groupSize - 2) << 2) | (Number(hasFlags) << 4) | ((symbolBits - 8) << 5),
    ];
    pushVarint(head, codes.length);
    (isWide(stage) ? pushCodeRuns : pushByteCodes)(head, codes);
    return [new Uint8Array(head), isWide(stage) ? packSymbols(groups, symbolBits) : new Uint8Array(groups)];
  });
  return concat(pieces);
}

function readTable(cursor: ByteCursor): Stage | undefined {
  const kind = cursor.byte();
  const count = cursor.varint();
  const pairing = PAIRINGS[kind & 3];
  const groupSize = 2 + ((kind >> 2) & 3);
  const symbolBits = 8 + (kind >> 5);
  const values = 1 << symbolBits;
  if (!pairing || groupSize > (pairing === 'boundary' ? 2 : 4) || symbolBits > MAX_SYMBOL_BITS || count > values)
    return undefined;
  const codes = (symbolBits > 8 ? readCodeRuns : readByteCodes)(cursor, count);
  if (codes.length !== count || codes.some((code, index) => code <= codes[index - 1] || code >= values))
    return undefined;
  const start = cursor.at;
  cursor.at += Math.ceil((count * groupSize * symbolBits) / 8);
  const groups = new Uint16Array(unpackSymbols(cursor.bytes.subarray(start, cursor.at), symbolBits));
  return { pairing, hasFlags: (kind & 16) !== 0, symbolBits, groupSize, codes: new Uint16Array(codes), groups };
}

/** Undefined for bytes that are no tables. Wide stages are not yet checked against one another. */
export function readTables(bytes: Uint8Array): Stage[] | undefined {
  const cursor = new ByteCursor(bytes);
  const stages: Stage[] = [];
  while (cursor.at < bytes.length) {
    const stage = readTable(cursor);
    if (!stage || cursor.ranOut || stages.push(stage) > MAX_STAGES) return undefined;
  }
  return stages;
}
