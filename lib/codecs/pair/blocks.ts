// The pair codec's blocks in a frame, on either engine.
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder, BlockEncoder } from '../codec.js';
import type { PairSettings } from './definition.js';
import type { PairDecoderEngine, PairEncoderEngine } from './engine.js';
import { Learner, type LearnerState } from './learner.js';
import { readPayload, writePayload } from './payload.js';
import { readTables, writeTables } from './stage.js';

export function blockEncoder(settings: PairSettings, engine: PairEncoderEngine): BlockEncoder {
  const learner = new Learner(settings.maxStages, settings.pairing);
  return {
    save: () => learner.save(),
    restore: (state: LearnerState) => learner.restore(state),
    *updateTables(plain): Steps<Uint8Array | undefined> {
      return !settings.given && (yield* learner.review(plain)) ? writeTables(learner.stages) : undefined;
    },
    *encode(plain, limit): Steps<Uint8Array | undefined> {
      const stages = settings.given ?? learner.stages;
      if (stages.length === 0) return undefined;
      const payload = writePayload(stages, yield* engine.apply(stages, plain));
      return payload.length <= limit ? payload : undefined;
    },
  };
}

export function blockDecoder(settings: PairSettings, engine: PairDecoderEngine): BlockDecoder {
  let stages = settings.given;
  return {
    save: () => stages,
    restore(saved: typeof stages): void {
      stages = saved;
    },
    loadTables(tables) {
      stages = settings.given ? undefined : readTables(tables);
      return stages !== undefined;
    },
    *decode(payload, plainBytes): Steps<Uint8Array | undefined> {
      if (!stages?.length) return undefined;
      const block = readPayload(stages, payload);
      const plain = block && (yield* engine.undo(stages, block));
      return plain?.length === plainBytes ? plain : undefined;
    },
    *noteStored(): Steps {},
  };
}
