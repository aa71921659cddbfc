import { CIRCUIT_LEVEL } from '../../kernels/lz-parser.js';
import type { OptionReader } from '../../support/option-reader.js';

export interface LzssSettings {
  readonly windowSize: number;
  readonly lookahead: number;
  readonly threshold: number;
  readonly fill: number;
  readonly dictionary: Uint8Array | undefined;
  readonly level: number;
}

const MAX_WINDOW = 65536;
const MAX_LOOKAHEAD = 4096;

export function readLzssSettings(options: OptionReader): LzssSettings {
  options.oneOf('engine', ['fast']);
  const lookahead = options.integer('lookahead', 2, MAX_LOOKAHEAD) ?? 256;
  return {
    windowSize: options.powerOfTwo('windowSize', 4, MAX_WINDOW) ?? 8192,
    lookahead,
    threshold: options.integer('threshold', 1, lookahead - 1) ?? Math.min(2, lookahead - 1),
    fill: options.integer('fill', 0, 255) ?? 0,
    dictionary: options.lastBytes('dictionary', MAX_WINDOW),
    level: options.integer('level', 1, 9) ?? CIRCUIT_LEVEL,
  };
}

export const USUAL_PARAMETERS: readonly number[] = [13, 256, 2, 0];

export function toParameters({ windowSize, lookahead, threshold, fill }: LzssSettings): number[] {
  return [Math.log2(windowSize), lookahead, threshold, fill];
}

export function fromParameters(parameters: readonly number[]): Omit<LzssSettings, 'dictionary' | 'level'> | undefined {
  const [windowBits, lookahead, threshold, fill] = parameters;
  const windowSize = 2 ** windowBits;
  const isValid =
    windowSize >= 4 &&
    windowSize <= MAX_WINDOW &&
    lookahead <= MAX_LOOKAHEAD &&
    threshold >= 1 &&
    threshold < lookahead &&
    fill <= 255;
  return isValid ? { windowSize, lookahead, threshold, fill } : undefined;
}
