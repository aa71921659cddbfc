// The pair codec's blocks in a frame, on either engine. Their payload (docs/format.md) differs from the patent's block
// in its short sizes, and in that it can say where a flagless stage's input held one of its codes.
import { ByteCursor, pushVarint } from '../../support/byte-cursor.js';
import { concat } from '../../support/bytes.js';
import { type Column, isWide, MAX_SYMBOLS, packSymbols, type Stage, unpackSymbols } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder, BlockEncoder } from '../codec.js';
import type { PairSettings } from './definition.js';
import type { Applied, CodedBlock, PairDecoderEngine, PairEncoderEngine } from './engine.js';
import { Learner, type LearnerState } from './learner.js';
import { readTables, writeTables } from './tables.js';

function writePayload(stages: readonly Stage[], outputs: readonly Applied[]): Uint8Array {
  const last = packSymbols(outputs[outputs.length - 1].symbols, stages[0].symbolBits);
  if (isWide(stages[0])) return last;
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
  return concat([...pieces, last]);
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

function readPayload(stages: readonly Stage[], payload: Uint8Array): CodedBlock | undefined {
  const [{ symbolBits }] = stages;
  if (symbolBits > 8) {
    const symbols = unpackSymbols(payload, symbolBits);
    const isWhole = payload.length === Math.ceil((symbols.length * symbolBits) / 8);
    return isWhole ? { symbols, symbolBits, columns: [] } : undefined;
  }
  const cursor = new ByteCursor(payload);
  let listed = cursor.byte();
  const columns: (Column | undefined)[] = [];
  for (const [index, { hasFlags }] of stages.entries()) {
    const read = hasFlags ? readFlags : (listed >> index) & 1 ? readLookAlikes : undefined;
    if (!hasFlags) listed &= ~(1 << index);
    columns.push(read?.(cursor));
    if (read && !columns[index]) return undefined;
  }
  return listed === 0 && cursor.at < payload.length
    ? { symbols: payload.subarray(cursor.at), symbolBits, columns }
    : undefined;
}

export class PairBlockEncoder implements BlockEncoder {
  readonly #given: readonly Stage[] | undefined;
  readonly #engine: PairEncoderEngine;
  readonly #learner: Learner;

  constructor({ given, maxStages, pairing }: PairSettings, engine: PairEncoderEngine) {
    this.#given = given;
    this.#engine = engine;
    this.#learner = new Learner(maxStages, pairing);
  }

  *updateTables(plain: Uint8Array): Steps<Uint8Array | undefined> {
    return !this.#given && (yield* this.#learner.review(plain)) ? writeTables(this.#learner.stages) : undefined;
  }

  *encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined> {
    const stages = this.#given ?? this.#learner.stages;
    if (stages.length === 0) return undefined;
    const payload = writePayload(stages, yield* this.#engine.apply(stages, plain));
    return payload.length <= limit ? payload : undefined;
  }

  save(): LearnerState {
    return this.#learner.save();
  }

  restore(state: LearnerState): void {
    this.#learner.restore(state);
  }
}

export class PairBlockDecoder implements BlockDecoder {
  readonly #areGiven: boolean;
  readonly #engine: PairDecoderEngine;
  #stages: readonly Stage[] | undefined;

  constructor({ given }: PairSettings, engine: PairDecoderEngine) {
    this.#areGiven = given !== undefined;
    this.#engine = engine;
    this.#stages = given;
  }

  loadTables(tables: Uint8Array): boolean {
    const stages = this.#areGiven ? undefined : readTables(tables);
    // Wide stages are always given, and never sent.
    this.#stages = stages?.some(isWide) ? undefined : stages;
    return this.#stages !== undefined;
  }

  *decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    const stages = this.#stages;
    if (!stages?.length) return undefined;
    const block = readPayload(stages, payload);
    const plain = block && (yield* this.#engine.undo(stages, block));
    return plain?.length === plainBytes ? plain : undefined;
  }

  *noteStored(): Steps {}

  save(): readonly Stage[] | undefined {
    return this.#stages;
  }

  restore(stages: readonly Stage[] | undefined): void {
    this.#stages = stages;
  }
}
