// Single stages, the framer and the deframer, as the steps of streams that pass blocks to one another.

import { invalidType, invalidValue } from '../../support/argument-errors.js';
import { NO_BYTES, toBytes } from '../../support/bytes.js';
import { mismatch } from '../../support/errors.js';
import {
  codeSetOf,
  FIRST_WIDE_CODE,
  isWide,
  MAX_STAGES,
  MAX_SYMBOL_BITS,
  MAX_SYMBOLS,
  packBits,
  type Stage,
  type Symbols,
  unpackBits,
} from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { BlockCutter } from '../block-cutter.js';
import type { Boundary } from '../codec.js';
import { type CodedBlock, FastPairEngine } from './engine.js';
import { BlockSplitter, checkCounts, refuseCollisions, splitBlock, undecodable, writeBlock } from './raw.js';
import { writeTables } from './tables.js';
import { undoWideStage } from './wide.js';

/** Equal for two stages that decode alike. */
type StageKey = string;

/**
 * Which stages wrote a block's symbols, so that an unstage can refuse a block that is not its own. The record is kept
 * beside the symbols, so a block stays plain `{ symbols, flags }`, and copying it with `...` loses nothing.
 */
const WRITERS = new WeakMap<Symbols, readonly StageKey[]>();

/** A decoder needs no pairing, so that is left out. */
function keyOf(stage: Stage): StageKey {
  return writeTables([{ ...stage, pairing: 'slide' }]).join();
}

/** `keys` has the first stage first. */
function noteWriters(symbols: Symbols, keys: readonly StageKey[]): void {
  WRITERS.set(symbols, keys);
}

/** None for symbols that the caller made. */
function writersOf(symbols: Symbols): readonly StageKey[] {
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

/** What flows between composed stages. Between wide ones it is a `PairBlock<Uint16Array>`. */
export interface PairBlock<Kind extends Uint8Array | Uint16Array = Uint8Array> {
  symbols: Kind;
  /** One entry for each stage applied: a byte a flag, or null for a flagless stage. */
  flags: (Uint8Array | null)[];
  /** Only in the blocks of wide stages. */
  symbolBits?: number;
}

/** Takes one chunk, or none at a boundary, and gives what follows from it. What it gives is the taker's to keep. */
export type BlockStep = (
  chunk: unknown,
  boundary: Boundary,
  give: (output: PairBlock<Symbols> | Uint8Array) => void,
) => Steps;

function isBlock(chunk: unknown): boolean {
  return typeof chunk === 'object' && chunk !== null && 'symbols' in chunk;
}

/** A private copy of a block, and the stages that are known to have written it. */
interface CheckedBlock extends Required<PairBlock<Symbols>> {
  readonly writers: readonly StageKey[];
}

function blockOf(symbols: Symbols, flags: PairBlock['flags'], symbolBits: number): PairBlock<Symbols> {
  return { symbols, flags, ...(symbolBits > 8 && { symbolBits }) };
}

function readWideSymbols(symbols: Uint16Array, symbolBits: number): Uint16Array {
  if (symbols.length > MAX_SYMBOLS) throw invalidValue('chunk.symbols', `at most ${MAX_SYMBOLS} long`, symbols.length);
  const copy = new Uint16Array(symbols);
  const stray = copy.find((symbol) => symbol >= 1 << symbolBits);
  if (stray !== undefined) throw invalidValue('chunk.symbols', `made of ${symbolBits}-bit symbols`, stray);
  return copy;
}

/** A stage or an unstage gives its own width as `ownBits`. */
function readBlock(chunk: unknown, offset: number, ownBits?: number): CheckedBlock {
  if (!isBlock(chunk)) throw invalidType('chunk', 'a block of symbols and flags, from a stage or a deframer', chunk);
  const { symbols, flags } = chunk as PairBlock<Symbols>;
  // The tag also tells an array from another realm.
  const hasWideSymbols = symbols?.[Symbol.toStringTag] === 'Uint16Array';
  const { symbolBits = hasWideSymbols ? ownBits : 8 } = chunk as PairBlock;
  const [least, greatest] = hasWideSymbols ? [9, MAX_SYMBOL_BITS] : [8, 8];
  if (symbolBits === undefined || !Number.isInteger(symbolBits) || symbolBits < least || symbolBits > greatest)
    throw invalidValue(
      'chunk.symbolBits',
      `8 for a Uint8Array, or 9 to ${MAX_SYMBOL_BITS} for a Uint16Array`,
      symbolBits,
    );
  if (symbolBits !== (ownBits ?? symbolBits))
    throw mismatch(`The block has ${symbolBits}-bit symbols, and this stage has ${ownBits}-bit ones`, offset);
  if (!Array.isArray(flags) || flags.length > MAX_STAGES)
    throw invalidType('chunk.flags', 'an array of up to 8 columns', flags);
  const check = (value: unknown, name: string): Uint8Array => {
    if (!ArrayBuffer.isView(value)) throw invalidType(name, 'a Uint8Array', value);
    if (value.byteLength > MAX_SYMBOLS) throw invalidValue(name, `at most ${MAX_SYMBOLS} bytes long`, value.byteLength);
    return toBytes(value, name).slice();
  };
  const checkColumn = (column: unknown, index: number): Uint8Array | null => {
    if (hasWideSymbols && column !== null) throw invalidValue(`chunk.flags[${index}]`, 'null for wide symbols', column);
    const bytes = column === null ? null : check(column, `chunk.flags[${index}]`);
    const stray = bytes?.find((flag) => flag > 1);
    if (stray !== undefined) throw invalidValue(`chunk.flags[${index}]`, 'made of 0 and 1', stray);
    return bytes;
  };
  const block = {
    symbols: hasWideSymbols ? readWideSymbols(symbols as Uint16Array, symbolBits) : check(symbols, 'chunk.symbols'),
    flags: Array.from(flags, checkColumn),
    symbolBits,
  };
  const counts = block.flags.flatMap((column) => column?.length ?? []);
  const isEmpty = block.symbols.length === 0 && counts.every((count) => count === 0);
  if (!isEmpty) checkCounts(block.symbols.length, counts, Boolean(block.flags.at(-1)), offset);
  return { ...block, writers: writersOf(symbols) };
}

function packed({ symbols, flags, symbolBits }: Required<PairBlock<Symbols>>): CodedBlock {
  return {
    symbols,
    symbolBits,
    columns: flags.map((column) => (column ? { bits: packBits(column), count: column.length } : undefined)),
  };
}

/** Only a stage that comes twice, or two that share a code, can meet this. */
function refuseOwnCodes(stage: Stage, input: Symbols, offset: number): void {
  const isCode = codeSetOf(stage);
  const at = input.findIndex((symbol) => isCode[symbol] === 1);
  if (at >= 0) throw mismatch(`An earlier stage wrote ${input[at]}, which is a code of this one too`, offset + at);
}

/** Undefined if a code is left in what should be bytes. */
function asBytes(symbols: Symbols): Uint8Array | undefined {
  if (symbols instanceof Uint8Array) return symbols;
  return symbols.some((symbol) => symbol >= FIRST_WIDE_CODE) ? undefined : new Uint8Array(symbols);
}

export function stageStep(stage: Stage, blockSize: number): BlockStep {
  const engine = new FastPairEngine();
  const key = keyOf(stage);
  const cutter = new BlockCutter(blockSize);
  let offset = 0;
  return function* (chunk, boundary, give) {
    function* apply({ symbols: input, flags, writers }: Omit<CheckedBlock, 'symbolBits'>): Steps {
      if (flags.length === MAX_STAGES) throw invalidValue('chunk.flags', 'from fewer than 8 stages', flags);
      if (input.length === 0) return;
      if (input instanceof Uint16Array) refuseOwnCodes(stage, input, offset);
      const outputs = yield* engine.apply([stage], input);
      refuseCollisions([stage], input, outputs, offset);
      offset += input.length;
      const { symbols, hits } = outputs[0];
      noteWriters(symbols, [...writers, key]);
      const column = stage.hasFlags ? unpackBits({ bits: hits, count: symbols.length }) : null;
      give(blockOf(symbols, [...flags, column], stage.symbolBits));
    }
    const takesBytes = chunk !== undefined && !isBlock(chunk);
    // Bytes that came before a block leave before it.
    const cut = isBlock(chunk) ? 'flush' : boundary;
    yield* cutter.cut(takesBytes ? toBytes(chunk, 'chunk') : NO_BYTES, cut, (symbols) =>
      apply({ symbols, flags: [], writers: [] }),
    );
    if (isBlock(chunk)) yield* apply(readBlock(chunk, offset, stage.symbolBits));
  };
}

export function unstageStep(stage: Stage): BlockStep {
  const engine = new FastPairEngine();
  const key = keyOf(stage);
  let offset = 0;
  return function* (chunk, _boundary, give) {
    if (chunk === undefined) return;
    const { symbols, flags, symbolBits, writers } = readBlock(chunk, offset, stage.symbolBits);
    refuseOtherWriter(writers, key, offset);
    const column = flags.pop();
    if (column === undefined || (column !== null) !== stage.hasFlags) {
      throw invalidValue(
        'chunk.flags',
        `an array that ends with ${stage.hasFlags ? "this stage's column" : 'null, as this stage has no flags'}`,
        column,
      );
    }
    const restored = isWide(stage)
      ? undoWideStage(stage, symbols)
      : (yield* engine.undo([stage], packed({ symbols, flags: [column], symbolBits })))?.slice();
    const output = restored && (flags.length > 0 ? blockOf(restored, flags, symbolBits) : asBytes(restored));
    if (!output) throw undecodable(offset);
    offset += symbols.length;
    noteWriters(restored, writers.slice(0, -1));
    if (restored.length > 0) give(output);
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
      const { symbols, symbolBits, columns } = splitBlock(stages, bytes);
      const block = blockOf(
        symbols.slice(),
        columns.map((column) => (column ? unpackBits(column) : null)),
        symbolBits,
      );
      noteWriters(block.symbols, keys);
      give(block);
    });
}
