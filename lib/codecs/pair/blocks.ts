// The pair codec's blocks in a frame, on either engine.
import type { Stage } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder, BlockEncoder } from '../codec.js';
import type { PairSettings } from './definition.js';
import type { PairDecoderEngine, PairEncoderEngine } from './engine.js';
import { Learner, type LearnerState } from './learner.js';
import { readPayload, writePayload } from './payload.js';
import { readTables, writeTables } from './stage.js';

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
    this.#stages = this.#areGiven ? undefined : readTables(tables);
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
