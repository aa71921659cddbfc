import { CODEC_NAMES } from '../core/codecs.js';
import type { EncoderOptions } from '../core/options.js';
import { invalidValue } from '../support/argument-errors.js';
import { type BytesLike, concat, toBytes } from '../support/bytes.js';
import { MAX_STAGES } from '../support/pair-table.js';
import { type CoreFigures, compareCores } from './cores.js';
import { FPGA_SOURCE } from './fpga.js';
import { type EscapeSplits, escapeSplits } from './splits.js';
import { codeWithStats, type MatchStatistics, matchStatistics } from './statistics.js';
import { COST_SOURCE, type Design, sweep } from './sweep.js';

/** Which design suits some data, and at which size. Every figure is for the sample. */
export interface Analysis {
  readonly inputBytes: number;
  /** Less than `inputBytes` where the input was sampled. */
  readonly sampleBytes: number;
  /** The Verilog cores that fit a small FPGA, smallest output first. */
  readonly cores: readonly CoreFigures[];
  readonly statistics: MatchStatistics;
  /** Where the designs' gates, area, power and delay come from. */
  readonly costSource: string;
  /** Where all LUTs and RAMs come from. */
  readonly fpgaSource: string;
  readonly designs: readonly Design[];
  readonly escapeLz: EscapeSplits;
  /** Each codec's frame at its defaults. */
  readonly codecs: readonly { readonly codec: string; readonly bytes: number }[];
  /** The pair codec's frame with up to 1, 2 and so on to 8 stages. */
  readonly pairStages: readonly { readonly stages: number; readonly bytes: number }[];
}

const SLICES = 16;
const SLICE_BYTES = 65536;
/** @internal */
export const MAX_SAMPLE_BYTES: number = SLICES * SLICE_BYTES;

/**
 * The parts of an input that are analysed: all of it, or slices spread evenly from its start to its end.
 * @internal
 */
export function sampleRanges(inputBytes: number): [start: number, end: number][] {
  if (inputBytes <= MAX_SAMPLE_BYTES) return [[0, inputBytes]];
  return Array.from({ length: SLICES }, (_, index) => {
    const start = Math.floor((index * (inputBytes - SLICE_BYTES)) / (SLICES - 1));
    return [start, start + SLICE_BYTES];
  });
}

/** @internal */
export function analyzeSample(sample: Uint8Array, inputBytes: number): Analysis {
  const sizeWith = (options: object): number => codeWithStats(sample, options as EncoderOptions).bytesOut;
  const [designs, escapeLz] = [sweep(sample), escapeSplits(sample)];
  return {
    inputBytes,
    sampleBytes: sample.length,
    cores: compareCores(sample, designs, escapeLz),
    statistics: matchStatistics(sample),
    costSource: COST_SOURCE,
    fpgaSource: FPGA_SOURCE,
    designs,
    escapeLz,
    codecs: CODEC_NAMES.map((codec) => ({ codec, bytes: sizeWith({ codec }) })),
    pairStages: Array.from({ length: MAX_STAGES }, (_, index) => ({
      stages: index + 1,
      bytes: sizeWith({ codec: 'pair', stages: index + 1 }),
    })),
  };
}

/** What `latchpack --analyze` reports. It takes some seconds, on a sample of 1 MiB at most. */
export function analyze(data: BytesLike): Analysis {
  const bytes = toBytes(data, 'data');
  if (bytes.length === 0) throw invalidValue('data', 'at least one byte long', 0);
  return analyzeSample(
    concat(sampleRanges(bytes.length).map(([start, end]) => bytes.subarray(start, end))),
    bytes.length,
  );
}
