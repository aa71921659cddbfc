import type { BlockRunner } from '../block-runner.js';
import type { BareFormat, Coder, Damage } from '../codec.js';
import type { Deflated } from './block-coder.js';
import { circuitParseOf, FastTokenWriter } from './circuit-encoder.js';
import { decoderOf } from './decoder.js';
import { formatOf, type Settings } from './definition.js';
import { DeflateEncoder, levelsOf } from './encoder.js';
import { hardwareDecoderOf, hardwareEncoderOf } from './hardware.js';
import { MemberSalvager } from './salvage.js';
import { WRAPPERS, type Wrapper } from './wrapper.js';

function encoderOf(wrapper: Wrapper, settings: Settings, runner: BlockRunner<Deflated> | undefined): Coder {
  const { parse, windowSize, lookahead } = settings;
  const method =
    parse === 'priced'
      ? levelsOf(wrapper, runner)
      : circuitParseOf(wrapper, (history) => new FastTokenWriter(windowSize, lookahead, history));
  return new DeflateEncoder(wrapper, settings, method);
}

export const DEFLATE_FORMATS: readonly BareFormat<Settings>[] = WRAPPERS.map((wrapper) => ({
  ...formatOf(wrapper),
  encoder: {
    fast: (settings, runner) => encoderOf(wrapper, settings, runner),
    hardware: (settings, hardware) => hardwareEncoderOf(wrapper, settings, hardware),
  },
  decoder: {
    fast: (settings) => decoderOf(wrapper, settings),
    hardware: (settings, hardware) => hardwareDecoderOf(wrapper, settings, hardware),
  },
  ...(wrapper.hasMembers && { salvager: (report: (damage: Damage) => void) => new MemberSalvager(report) }),
}));
