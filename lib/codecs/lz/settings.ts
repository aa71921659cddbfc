// What the sliding-window codecs have in common among their options.

import { invalidValue, misused } from '../../support/argument-errors.js';
import type { NumberOption, Option, OptionReader } from '../../support/option-reader.js';
import { Window } from '../../support/window.js';
import { DICTIONARY, WINDOW_SIZE } from '../../support/window-options.js';

export const LEVEL = {
  name: 'level',
  kind: 'integer',
  least: 1,
  greatest: 9,
  default: 6,
} as const satisfies Option;

export const LONG_WINDOW_SIZE = { ...WINDOW_SIZE, greatest: 4 * 2 ** 20, default: 2 ** 20 } as const satisfies Option;

/** It has no default of its own, because the hardware engine implies the circuit's parse. */
export const PARSE = {
  name: 'parse',
  kind: 'choice',
  choices: ['priced', 'circuit'],
} as const satisfies Option;

/** For a format with both parses. The circuit's has no levels, and the hardware engine has no other. */
export function readParse(
  options: OptionReader,
  isHardware: boolean,
  levels: NumberOption & { readonly default: number } = LEVEL,
): { parse: 'priced' | 'circuit'; level: number } {
  const parse = options.read(PARSE) ?? (isHardware ? 'circuit' : 'priced');
  const level = options.read(levels);
  if (parse === 'circuit') {
    if (level === LEVEL.default) return { parse, level };
    throw invalidValue(options.nameOf('level'), "6 with the circuit's parse, which has no other", level);
  }
  if (!isHardware) return { parse, level };
  const reason = "the circuits have a short window and one parse, parse: 'circuit'";
  throw misused(options.nameOf('parse'), `cannot be 'priced' with engine: 'hardware': ${reason}`);
}

export const SIZE = {
  name: 'size',
  kind: 'integer',
  least: 0,
  greatest: Number.MAX_SAFE_INTEGER,
  unit: 'bytes',
} as const satisfies Option;

/** The settings of a format that may be told the plain size. */
export type Sized<Settings> = Settings & { readonly size: number | undefined };

export interface WindowSettings {
  readonly windowSize: number;
  /** Absent where no match may reach before the start. */
  readonly fill?: number | undefined;
  /** It is no longer than the window. */
  readonly dictionary?: Uint8Array | undefined;
  /** For a long window. Another thread is sent this, and not the dictionary. */
  readonly dictionaryBytes?: number | undefined;
}

export const SHARED_DICTIONARY = {
  option: DICTIONARY.name,
  bytesOf: ({ dictionary }: WindowSettings): Uint8Array | undefined => dictionary,
};

/** A short window costs next to nothing to hand on, so a stretch need only be worth a message to a thread. */
export function shortStretch(): number {
  return 2 ** 20;
}

export function windowOf({ windowSize, fill, dictionary }: WindowSettings): Window {
  return new Window(windowSize, fill, dictionary);
}
