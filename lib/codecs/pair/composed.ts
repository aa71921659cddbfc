// Single stages, the framer and the deframer, as the steps of streams that pass blocks to one another.

import { invalidType, invalidValue } from '../../support/argument-errors.js';
import { NO_BYTES, toBytes } from '../../support/bytes.js';
import { mismatch } from '../../support/errors.js';
import { MAX_STAGES, MAX_SYMBOLS, packBits, type Stage, unpackBits } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { BlockCutter } from '../block-cutter.js';
import type { Boundary } from '../codec.js';
import { type CodedBlock, FastPairEngine } from './engine.js';
import { BlockSplitter, checkCounts, refuseCollisions, splitBlock, undecodable, writeBlock } from './raw.js';
import { writeTables } from './stage.js';

/** Equal for two stages that decode alike. */
type StageKey = string;

/**
 * Which stages wrote a block's symbols, so that an unstage can refuse a block that is not its own. The record is kept
 * beside the symbols, so a block stays plain `{ symbols, flags }`, and copying it with `...` loses nothing.
 */
const WRITERS = new WeakMap<Uint8Array, readonly StageKey[]>();

/** A decoder needs no pairing, so that is left out. */
function keyOf(stage: Stage): StageKey {
  return writeTables([{ ...stage, pairing: 'slide' }]).join();
}

/** `keys` has the first stage first. */
function noteWriters(symbols: Uint8Array, keys: readonly StageKey[]): void {
  WRITERS.set(symbols, keys);
}

/** None for symbols that the caller made. */
function writersOf(symbols: Uint8Array): readonly StageKey[] {
  return WRITERS.get(symbols) ?? [];
}

function refuseOtherWriter(keys: readonly StageKey[], own: StageKey, offset: number): void {
  if (keys.length === 0 || keys.at(-1) === own) return;
  const place = keys.lastIndexOf(own) + 1;
  const problem =
    place > 0
      ? `The unstages are in the wrong order: this one undoes stage ${place}, but stage ${keys.length} must be undone first`
      : `This unstage does not have the table of stage ${keys.length}, which wrote the block`;
  throw mismatch(problem, offset);
}

/** What flows between composed stages. */
export interface PairBlock {
  symbols: Uint8Array;
  /** One entry for each stage applied: a byte a flag, or null for a flagless stage. */
  flags: (Uint8Array | null)[];
}

/** Takes one chunk, or none at a boundary, and gives what follows from it. What it gives is the taker's to keep. */
export type BlockStep = (chunk: unknown, boundary: Boundary, give: (output: PairBlock | Uint8Array) => void) => Steps;

function isBlock(chunk: unknown): boolean {
  return typeof chunk === 'object' && chunk !== null && 'symbols' in chunk;
}

/** A private copy of a block, and the stages that are known to have written it. */
interface CheckedBlock extends PairBlock {
  readonly writers: readonly StageKey[];
}

function readBlock(chunk: unknown, offset: number): CheckedBlock {
  if (!isBlock(chunk)) throw invalidType('chunk', 'a block of symbols and flags, from a stage or a deframer', chunk);
  const { symbols, flags } = chunk as PairBlock;
  if (!Array.isArray(flags) || flags.length > MAX_STAGES)
    throw invalidType('chunk.flags', 'an array of up to 8 columns', flags);
  const check = (value: unknown, name: string): Uint8Array => {
    if (!ArrayBuffer.isView(value)) throw invalidType(name, 'a Uint8Array', value);
    if (value.byteLength > MAX_SYMBOLS) throw invalidValue(name, `at most ${MAX_SYMBOLS} bytes long`, value.byteLength);
    return toBytes(value, name).slice();
  };
  const checkColumn = (column: unknown, index: number): Uint8Array | null => {
    const bytes = column === null ? null : check(column, `chunk.flags[${index}]`);
    const stray = bytes?.find((flag) => flag > 1);
    if (stray !== undefined) throw invalidValue(`chunk.flags[${index}]`, 'made of 0 and 1', stray);
    return bytes;
  };
  const block = { symbols: check(symbols, 'chunk.symbols'), flags: Array.from(flags, checkColumn) };
  const counts = block.flags.flatMap((column) => column?.length ?? []);
  const isEmpty = block.symbols.length === 0 && counts.every((count) => count === 0);
  if (!isEmpty) checkCounts(block.symbols.length, counts, Boolean(block.flags.at(-1)), offset);
  return { ...block, writers: writersOf(symbols) };
}

function packed({ symbols, flags }: PairBlock): CodedBlock {
  return {
    symbols,
    columns: flags.map((column) => (column ? { bits: packBits(column), count: column.length } : undefined)),
  };
}

export function stageStep(stage: Stage, blockSize: number): BlockStep {
  const engine = new FastPairEngine();
  const key = keyOf(stage);
  const cutter = new BlockCutter(blockSize);
  let offset = 0;
  return function* (chunk, boundary, give) {
    function* apply({ symbols: input, flags, writers }: CheckedBlock): Steps {
      if (flags.length === MAX_STAGES) throw invalidValue('chunk.flags', 'from fewer than 8 stages', flags);
      if (input.length === 0) return;
      const outputs = yield* engine.apply([stage], input);
      refuseCollisions([stage], input, outputs, offset);
      offset += input.length;
      const { symbols, hits } = outputs[0];
      noteWriters(symbols, [...writers, key]);
      give({ symbols, flags: [...flags, stage.hasFlags ? unpackBits({ bits: hits, count: symbols.length }) : null] });
    }
    const takesBytes = chunk !== undefined && !isBlock(chunk);
    // Bytes that came before a block leave before it.
    const cut = isBlock(chunk) ? 'flush' : boundary;
    yield* cutter.cut(takesBytes ? toBytes(chunk, 'chunk') : NO_BYTES, cut, (symbols) =>
      apply({ symbols, flags: [], writers: [] }),
    );
    if (isBlock(chunk)) yield* apply(readBlock(chunk, offset));
  };
}

export function unstageStep(stage: Stage): BlockStep {
  const engine = new FastPairEngine();
  const key = keyOf(stage);
  let offset = 0;
  return function* (chunk, _boundary, give) {
    if (chunk === undefined) return;
    const { symbols, flags, writers } = readBlock(chunk, offset);
    refuseOtherWriter(writers, key, offset);
    const column = flags.pop();
    if (column === undefined || (column !== null) !== stage.hasFlags) {
      throw invalidValue(
        'chunk.flags',
        `an array that ends with ${stage.hasFlags ? "this stage's column" : 'null, as this stage has no flags'}`,
        column,
      );
    }
    const restored = (yield* engine.undo([stage], packed({ symbols, flags: [column] })))?.slice();
    if (!restored) throw undecodable(offset);
    offset += symbols.length;
    noteWriters(restored, writers.slice(0, -1));
    if (restored.length > 0) give(flags.length > 0 ? { symbols: restored, flags } : restored);
  };
}

export function framerStep(): BlockStep {
  let offset = 0;
  return function* (chunk, _boundary, give) {
    const block = chunk === undefined ? undefined : readBlock(chunk, offset);
    if (!block?.symbols.length) return;
    offset += block.symbols.length;
    give(writeBlock(packed(block)));
  };
}

export function deframerStep(stages: readonly Stage[], blockSize: number): BlockStep {
  const splitter = new BlockSplitter(stages, blockSize);
  const keys = stages.map(keyOf);
  return (chunk, boundary, give) =>
    splitter.split(chunk === undefined ? NO_BYTES : toBytes(chunk, 'chunk'), boundary === 'end', function* (bytes) {
      const { symbols, columns } = splitBlock(stages, bytes);
      const block = { symbols: symbols.slice(), flags: columns.map((column) => (column ? unpackBits(column) : null)) };
      noteWriters(block.symbols, keys);
      give(block);
    });
}
