// The parses that lzss, the dialects and the other formats with a short window share. Their kernels are in
// assembly/lz.
//
// - Level 1 marks the positions whose 4 bytes have occurred before, and skips from one mark to the next (probing.ts).
// - Levels 2 to 5 try a fixed number of recent candidates (probing.ts).
// - Level 6 makes the circuit's choices with the exact search (search.ts), in four lanes at once (exact-lanes.ts).
//   lz77 and the analysis use that search too.
// - Levels 7 to 9 find the cheapest path through the longest matches (optimal.ts).
//
// The exact search is slow on some inputs, such as sparse zeros and ones, so a parse may pause (pause.ts).
import type { Steps } from '../support/steps.js';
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

/** Parses the tokens that start before position `stop`, and returns where the last one ends, or -1 if it pauses. */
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

/** Copies out a paused parse and its text (see assembly/lz/pause.ts). Returns the function that puts them back. */
function savePausedParse({ call, memory, plain }: Kernels, textBytes: number): () => void {
  const [workAddress, workBytes] = new Uint32Array(memory.buffer, call.PROGRESS.value, 2);
  const saved = [
    [plain, textBytes],
    [call.PROGRESS.value, call.PROGRESS_BYTES.value],
    [workAddress, workBytes],
  ].map(([address, length]) => ({ address, bytes: memory.slice(address, address + length) }));
  return () => {
    for (const { address, bytes } of saved) kernels().memory.set(bytes, address);
    call.resumeParse();
  };
}

/**
 * Parses the tokens that start in the first `count` bytes of `text`, and leaves them for a writer
 * kernel. The rest of `text` is lookahead. Returns how many bytes the tokens cover. A hard text takes
 * several steps, and the last one leaves the text and the tokens in place.
 */
export function* parse(
  window: Window,
  text: Uint8Array,
  count: number,
  { rules, parser }: ParseSettings,
): Steps<number> {
  const instance = kernels();
  const start = instance.plain - instance.text;
  const textBytes = text.length;
  instance.memory.set(text, instance.plain);
  for (;;) {
    loadWindow(instance, window, rules, textBytes);
    const end = parser(instance.call, start + count);
    if (end >= 0) return end - start;
    const resume = savePausedParse(instance, textBytes);
    yield;
    resume();
  }
}
