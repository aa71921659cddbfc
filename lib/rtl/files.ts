// Everything that `latchpack --rtl` writes. docs/hardware/cores.md is its manual.
import type { EncoderOptions } from '../core/options.js';
import { invalidValue } from '../support/argument-errors.js';
import { type BytesLike, toBytes } from '../support/bytes.js';
import { OptionReader } from '../support/option-reader.js';
import { builtInSample, type RtlFolder } from './core.js';
import { readDesign } from './design.js';
import { streamReadme } from './readme.js';
import { sampleExchanges, sidesOf, streamVerilog, vectorFiles } from './stream-bench.js';
import { tokenFolder } from './token-circuits.js';

/** Options of {@link rtlFiles}: an encoder's, and these. */
export type RtlOptions = EncoderOptions & {
  /** The data that the bench's vectors are made from, of which the first 1 MiB counts. Default: a built-in 1 KB. */
  sample?: BytesLike | undefined;
  /** Gives the PAHL thesis's circuits, which have tokens at their ports, for lzss or lz77. Default false. */
  tokens?: boolean | undefined;
};

export const MAX_SAMPLE_BYTES: number = 2 ** 20;

function readSample(options: OptionReader): Uint8Array | undefined {
  const value = options.take('sample');
  if (value === undefined) return undefined;
  const sample = toBytes(value, options.nameOf('sample'));
  if (sample.length === 0) throw invalidValue(options.nameOf('sample'), 'at least one byte, as a packet is', value);
  return sample.subarray(0, MAX_SAMPLE_BYTES);
}

/** @internal */
export function rtlFolder(values?: RtlOptions): RtlFolder {
  const options = new OptionReader(values);
  const given = readSample(options);
  // Both engines write the same bytes, so one options object can serve the software and the core.
  options.oneOf('engine', ['fast', 'hardware']);
  if (options.boolean('tokens')) return tokenFolder(options, given ?? builtInSample());
  const design = readDesign(options);
  const sample = given ?? design.sample?.() ?? builtInSample();
  const vectors = sidesOf(design).map((side) => vectorFiles(side, sampleExchanges(design, side, sample)));
  const files = Object.assign({ 'README.md': streamReadme(design, sample.length) }, streamVerilog(design), ...vectors);
  return { title: design.title, cost: design.cost, files };
}

/**
 * Gives a Verilog core for the options, with a self-checking bench and a README, as the text of each file by path.
 * Sizes that are not given are those that fit an iCE40 HX8K, and not the software's defaults.
 */
export function rtlFiles(values?: RtlOptions): Record<string, string> {
  return rtlFolder(values).files;
}
