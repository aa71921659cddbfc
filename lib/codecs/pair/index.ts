import { refused } from '../../support/argument-errors.js';
import type { OptionReader } from '../../support/option-reader.js';
import { MAX_STAGES, PAIRINGS, type Pairing, type Stage } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import type { BlockDecoder, BlockEncoder, Codec, Context, Link } from '../codec.js';
import type { PairDecoderEngine, PairEncoderEngine } from './engine.js';
import { FastPairEngine } from './fast.js';
import { CircuitPairDecoder, CircuitPairEncoder } from './hardware.js';
import { Learner, USUAL_STAGES } from './learner.js';
import { readPayload, writePayload } from './payload.js';
import { rawDecoder, rawEncoder } from './raw.js';
import { readStages, readTables, writeTables } from './stage.js';

interface PairSettings {
  /** Undefined where the encoder trains its own. */
  readonly given: readonly Stage[] | undefined;
  readonly maxStages: number;
  readonly pairing: Pairing;
  readonly hardware: Hardware | undefined;
}

function readSettings(options: OptionReader, { monitor }: Context): PairSettings {
  const pairing = options.oneOf('pairing', PAIRINGS) ?? 'slide';
  const isList = Array.isArray(options.values.stages);
  const given = isList ? readStages(options.take('stages'), options.nameOf('stages'), pairing) : undefined;
  const maxStages = given?.length ?? options.integer('stages', 1, MAX_STAGES) ?? USUAL_STAGES;
  return { given, maxStages, pairing, hardware: monitor.readEngine(options) };
}

function encoderEngine({ hardware, given = [], maxStages }: PairSettings, isRaw: boolean): PairEncoderEngine {
  return hardware ? new CircuitPairEncoder({ hardware, stages: given, slots: maxStages, isRaw }) : new FastPairEngine();
}

function decoderEngine({ hardware, given }: PairSettings, isRaw: boolean): PairDecoderEngine {
  const slots = given?.length ?? MAX_STAGES;
  return hardware ? new CircuitPairDecoder({ hardware, stages: given ?? [], slots, isRaw }) : new FastPairEngine();
}

function blockEncoder(settings: PairSettings): BlockEncoder {
  const engine = encoderEngine(settings, false);
  const learner = new Learner(settings.maxStages, settings.pairing);
  return {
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

function blockDecoder(settings: PairSettings): BlockDecoder {
  const engine = decoderEngine(settings, false);
  let stages = settings.given;
  return {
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

function linkOf(settings: PairSettings, shared: Uint8Array | undefined): Link {
  return {
    codec: pair,
    parameters: [],
    shared,
    windowBytes: 0,
    adopt: (_, usesShared) =>
      usesShared ? linkOf(settings, shared) : linkOf({ ...settings, given: undefined }, undefined),
    blockEncoder: () => blockEncoder(settings),
    blockDecoder: () => blockDecoder(settings),
  };
}

export const pair: Codec = {
  name: 'pair',
  id: 3,
  usualParameters: [],
  sharedName: 'stages',
  bareFormats: ['raw'],
  link(options, context) {
    const settings = readSettings(options, context);
    return linkOf(settings, settings.given && writeTables(settings.given));
  },
  bare(options, context) {
    const settings = readSettings(options, context);
    const { given } = settings;
    if (!given)
      throw refused(
        `"${options.nameOf('stages')}" must be an array of stages for format 'raw', which carries no tables`,
      );
    return {
      canFlush: true,
      encoder: () => rawEncoder(given, encoderEngine(settings, true)),
      decoder: () => rawDecoder(given, decoderEngine(settings, true)),
    };
  },
};
