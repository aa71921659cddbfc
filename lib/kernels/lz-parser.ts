// The search and the parsers that every sliding-window format shares.
import type { Window } from '../support/window.js';
import type { KernelExports } from './exports.js';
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

/** Parses the tokens that start before position `stop`, and returns where the last one ends. */
export type Parser = (call: KernelExports, stop: number) => number;

export interface ParseSettings {
  readonly rules: MatchRules;
  readonly parser: Parser;
}

/** The level that makes the circuit's choices. */
export const CIRCUIT_LEVEL: number = 6;
/** For levels 2 to 5. */
const LONG_PROBES: readonly number[] = [1, 2, 4, 8];
/** For levels 7 to 9. */
const SEARCHED_TAILS: readonly number[] = [0, 4, 2 ** 30];

export function parserAt(level: number, prices: Prices): Parser {
  if (level === 1) return (call, stop) => call.parseQuickest(stop, 4);
  if (level < CIRCUIT_LEVEL) return (call, stop) => call.parseProbing(stop, LONG_PROBES[level - 2]);
  if (level === CIRCUIT_LEVEL) return (call, stop) => call.parseGreedy(stop);
  return (call, stop) => {
    for (const [band, [upToLength, bits]] of prices.matchBands.entries()) call.setMatchPrice(band, upToLength, bits);
    return call.parseOptimal(stop, prices.literalBits, SEARCHED_TAILS[level - CIRCUIT_LEVEL - 1]);
  };
}

/** Puts a window and its rules in place, before `textBytes` new bytes. */
export function loadWindow(instance: Kernels, window: Window, rules: MatchRules, textBytes: number): void {
  const { call, memory, plain, text } = instance;
  call.setMatchRules(rules.minDistance, window.size, rules.minLength, rules.maxLength);
  call.setText(window.copyTo(memory, plain) - text, plain - text + textBytes);
}

/**
 * Parses the tokens that start in the first `count` bytes of `text`, and leaves them for a writer
 * kernel. The rest of `text` is lookahead. Returns how many bytes the tokens cover.
 */
export function parse(window: Window, text: Uint8Array, count: number, { rules, parser }: ParseSettings): number {
  const instance = kernels();
  const start = instance.plain - instance.text;
  loadWindow(instance, window, rules, text.length);
  instance.memory.set(text, instance.plain);
  return parser(instance.call, start + count) - start;
}
