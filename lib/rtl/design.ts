// Finds the core for a caller's options, and pairs it with the software that it must equal.

import { invalidValue, refused } from '../support/argument-errors.js';
import { OptionReader } from '../support/option-reader.js';
import { type Core, codeInSoftware, type Design, withDefaults } from './core.js';
import { escapeCore } from './cores/escape.js';
import { gzipCore, lz77Core, lzssCore } from './cores/lz.js';
import { pairCore } from './cores/pair.js';
import { rangeCore } from './cores/range.js';

const CORES: readonly Core[] = [lzssCore, lz77Core, gzipCore, pairCore, rangeCore, escapeCore];

export type FullDesign = Design & Required<Pick<Design, 'encode' | 'decode'>>;

function formatOf(core: Core): string {
  return core.format ?? 'raw';
}

function choose(options: OptionReader, name: string, cores: readonly Core[], keyOf: (core: Core) => string): Core[] {
  const choices = [...new Set(cores.map(keyOf))];
  const value = options.take(name) ?? choices[0];
  const chosen = cores.filter((core) => keyOf(core) === value);
  if (chosen.length > 0) return chosen;
  const allowed = `${choices.map((choice) => `'${choice}'`).join(' or ')}, as no other has a Verilog core`;
  throw invalidValue(options.nameOf(name), allowed, value);
}

export function readDesign(options: OptionReader): FullDesign {
  // The message names no option, because the command writes a chain as a list in --codec.
  if (options.has('chain'))
    throw refused('A chain has no Verilog core. Write a core for each link, and join their ports');
  const ofCodec = choose(options, 'codec', CORES, ({ codec }) => codec);
  const [core] = choose(options, 'format', ofCodec, formatOf);
  const sized = withDefaults(options, core.defaults?.(new OptionReader(options.values)) ?? {});
  const design = core.design(sized);
  sized.refuseUnasked(`the ${core.format ?? core.codec} core`);
  const inSoftware = { ...sized.values, codec: core.codec, format: formatOf(core) };
  return {
    encode: (packet) => codeInSoftware('encode', packet, inSoftware),
    decode: (packet) => codeInSoftware('decode', packet, inSoftware),
    ...design,
  };
}
