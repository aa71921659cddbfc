// A raw block (JP 6168595, paragraph 0114). Its header has a 32-bit size, in bits, for the symbols and for each
// column of flags. The symbols and the columns follow.
import { copyPieces, totalLength } from '../../support/bytes.js';
import { corrupt } from '../../support/errors.js';
import { MAX_SYMBOLS, type Stage } from '../../support/pair-table.js';
import type { CodedBlock } from './engine.js';

function columnCount(stages: readonly Stage[]): number {
  return stages.filter(({ hasFlags }) => hasFlags).length;
}

export function writeBlock({ symbols, columns }: CodedBlock): Uint8Array {
  const present = columns.filter((column) => column !== undefined);
  const sizes = [8 * symbols.length, ...present.map(({ count }) => count)];
  const series = [symbols, ...present.map(({ bits }) => bits)];
  const block = new Uint8Array(4 * sizes.length + totalLength(series));
  const header = new DataView(block.buffer);
  for (const [index, size] of sizes.entries()) header.setUint32(4 * index, size);
  copyPieces(series, block, 4 * sizes.length);
  return block;
}

function sizesOf(stages: readonly Stage[], bytes: Uint8Array): number[] {
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  return Array.from({ length: 1 + columnCount(stages) }, (_, index) => header.getUint32(4 * index));
}

/** No stage writes more symbols than it read, and the last one's column has a flag for each. */
export function checkCounts(
  symbols: number,
  flagCounts: readonly number[],
  lastHasFlags: boolean,
  offset: number,
  blockSize: number = MAX_SYMBOLS,
): void {
  const counts = [...flagCounts, symbols];
  if (counts.some((count) => count > blockSize))
    throw corrupt(`a block's header is past the block limit of ${blockSize} bytes`, offset);
  const lastDiffers = lastHasFlags && flagCounts[flagCounts.length - 1] !== symbols;
  if (
    !Number.isInteger(symbols) ||
    symbols === 0 ||
    lastDiffers ||
    counts.some((count, index) => count > counts[index - 1])
  ) {
    throw corrupt("the lengths of a block's columns disagree", offset);
  }
}

/** The length of the block that `bytes` begin with, or of its header while that is not all there. */
export function blockLength(stages: readonly Stage[], bytes: Uint8Array, offset: number, blockSize: number): number {
  const headerBytes = 4 * (1 + columnCount(stages));
  if (bytes.length < headerBytes) return headerBytes;
  const [symbolBits, ...flagCounts] = sizesOf(stages, bytes);
  checkCounts(symbolBits / 8, flagCounts, stages[stages.length - 1].hasFlags, offset, blockSize);
  return flagCounts.reduce((length, count) => length + Math.ceil(count / 8), headerBytes + symbolBits / 8);
}

export function splitBlock(stages: readonly Stage[], bytes: Uint8Array): CodedBlock {
  const sizes = sizesOf(stages, bytes);
  let end = 4 * sizes.length;
  const series = sizes.map((size) => {
    end += Math.ceil(size / 8);
    return bytes.subarray(end - Math.ceil(size / 8), end);
  });
  let index = 0;
  const columns = stages.map(({ hasFlags }) => (hasFlags ? { bits: series[++index], count: sizes[index] } : undefined));
  return { symbols: series[0], columns };
}
