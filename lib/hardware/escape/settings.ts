import type { Option, OptionReader } from '../../support/option-reader.js';

/** The settings of an escape-LZ circuit. */
export interface EscapeCircuitOptions {
  /** The greatest distance: 4 to 254. Default 254. */
  windowSize?: number | undefined;
  /** The byte that begins a match. Default 0. */
  escape?: number | undefined;
}

export interface EscapeSettings {
  readonly windowSize: number;
  readonly escapeByte: number;
}

export const MIN_LENGTH: number = 4;
/** A distance must fit a byte after it has stepped over the escape. */
const MAX_WINDOW = 254;

export const WINDOW_SIZE = {
  name: 'windowSize',
  kind: 'integer',
  least: MIN_LENGTH,
  greatest: MAX_WINDOW,
  default: MAX_WINDOW,
} as const satisfies Option;

export const ESCAPE = {
  name: 'escape',
  kind: 'integer',
  least: 0,
  greatest: 255,
  default: 0,
  unit: 'byte',
} as const satisfies Option;

export function readEscapeSettings(options: OptionReader): EscapeSettings {
  return { windowSize: options.read(WINDOW_SIZE), escapeByte: options.read(ESCAPE) };
}

export function toOptions({ windowSize, escapeByte }: EscapeSettings): EscapeCircuitOptions {
  return { windowSize, escape: escapeByte };
}
