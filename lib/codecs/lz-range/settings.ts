import { MAX_LOOKAHEAD, MAX_WINDOW, type PahlSettings, readLzssSettings } from '../../hardware/pahl/settings.js';
import { CIRCUIT_LEVEL } from '../../kernels/lz-parser.js';
import { invalidValue, refused } from '../../support/argument-errors.js';
import type { OptionReader } from '../../support/option-reader.js';
import type { Context } from '../codec.js';
import { type Lanes, MAX_LANES, readLanes, USUAL_LANES } from '../range/lanes.js';

export interface LzRangeSettings extends Lanes {
  /** A `lookahead` of 0 stands for the priced parse, whose matches may be as long as a block. */
  readonly lz: PahlSettings;
  readonly level: number;
}

export const MAX_FAR_WINDOW: number = 4 * 2 ** 20;
const NO_CIRCUIT = "the circuits have a short window and one parse, parse: 'circuit'";

function readPriced(options: OptionReader): PahlSettings {
  for (const name of ['lookahead', 'threshold']) options.forbid(name, "needs parse: 'circuit'");
  return {
    windowSize: options.powerOfTwo('windowSize', 4, MAX_FAR_WINDOW) ?? 2 ** 20,
    lookahead: 0,
    threshold: 0,
    fill: options.integer('fill', 0, 255) ?? 0,
    dictionary: options.lastBytes('dictionary', MAX_FAR_WINDOW),
  };
}

export function readSettings(options: OptionReader, context: Context): LzRangeSettings {
  const lanes = readLanes(options, context);
  const parse = options.oneOf('parse', ['priced', 'circuit']) ?? (lanes.hardware ? 'circuit' : 'priced');
  const level = options.integer('level', 1, 9) ?? CIRCUIT_LEVEL;
  if (parse === 'priced' && lanes.hardware) {
    throw refused(`"${options.nameOf('parse')}" cannot be 'priced' with engine: 'hardware': ${NO_CIRCUIT}`);
  }
  if (parse === 'circuit' && level !== CIRCUIT_LEVEL) {
    throw invalidValue(options.nameOf('level'), "6 with the circuit's parse, which has no other", level);
  }
  return { ...lanes, level, lz: parse === 'priced' ? readPriced(options) : readLzssSettings(options) };
}

export const USUAL_PARAMETERS: readonly number[] = [20, USUAL_LANES, 0, 0];

export function toParameters({ lz, lanes }: LzRangeSettings): number[] {
  return [Math.log2(lz.windowSize), lanes, lz.lookahead, lz.fill];
}

export function withParameters(
  settings: LzRangeSettings,
  [windowBits, lanes, lookahead, fill]: readonly number[],
  usesShared: boolean,
): LzRangeSettings | undefined {
  const windowSize = 2 ** windowBits;
  const isValid =
    windowSize >= 4 &&
    windowSize <= (lookahead === 0 ? MAX_FAR_WINDOW : MAX_WINDOW) &&
    lanes >= 1 &&
    lanes <= MAX_LANES &&
    lookahead !== 1 &&
    lookahead <= MAX_LOOKAHEAD &&
    fill <= 255;
  if (!isValid) return undefined;
  if (settings.hardware && lookahead === 0)
    throw refused(`the hardware engine cannot undo a priced parse: ${NO_CIRCUIT}`);
  const dictionary = usesShared ? settings.lz.dictionary : undefined;
  // A decoder has no use for the threshold, so the header does not record it.
  return { ...settings, lanes, lz: { windowSize, lookahead, threshold: 1, fill, dictionary } };
}
