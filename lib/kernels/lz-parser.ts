// The search and the parsers that every sliding-window format shares.
import type { Window } from '../support/window.js';
import { type Kernels, kernels } from './instance.js';

/** What a format lets a match be. Its greatest distance is the window's size, up to 65,536. */
export interface MatchRules {
  readonly minDistance: number;
  readonly minLength: number;
  /** Up to 65,808. */
  readonly maxLength: number;
}

/** What a format's tokens cost. */
export interface Prices {
  readonly literalBits: number;
  /** Up to four bands by rising length. The last one reaches the greatest length. */
  readonly matchBands: readonly (readonly [upToLength: number, bits: number])[];
}

export interface ParseSettings {
  readonly rules: MatchRules;
  readonly prices: Prices;
  readonly level: number;
}

/** The level that makes the circuit's choices. */
export const CIRCUIT_LEVEL: number = 6;
/** For levels 1 to 5. */
const LONG_PROBES: readonly number[] = [0, 1, 3, 5, 8];
/** For levels 7 to 9. */
const SEARCHED_TAILS: readonly number[] = [0, 4, 2 ** 30];

/** Puts a window and its rules in place. Returns the address of the window's first byte. */
export function loadWindow({ call, memory, plain }: Kernels, window: Window, rules: MatchRules): number {
  call.setMatchRules(rules.minDistance, window.size, rules.minLength, rules.maxLength);
  return window.copyTo(memory, plain);
}

/**
 * Parses the tokens that start in the first `count` bytes of `text`, and leaves them for a writer
 * kernel. The rest of `text` is lookahead. Returns how many bytes the tokens cover.
 */
export function parse(window: Window, text: Uint8Array, count: number, settings: ParseSettings): number {
  const { rules, prices, level } = settings;
  const instance = kernels();
  const { call } = instance;
  const start = instance.plain - instance.text;
  call.setText(loadWindow(instance, window, rules) - instance.text, start + text.length);
  instance.memory.set(text, instance.plain);

  if (level < CIRCUIT_LEVEL) return call.parseProbing(start + count, LONG_PROBES[level - 1]) - start;
  if (level === CIRCUIT_LEVEL) return call.parseGreedy(start + count) - start;
  for (const [band, [upToLength, bits]] of prices.matchBands.entries()) call.setMatchPrice(band, upToLength, bits);
  return call.parseOptimal(start + count, prices.literalBits, SEARCHED_TAILS[level - CIRCUIT_LEVEL - 1]) - start;
}
