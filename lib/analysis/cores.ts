// Compares the Verilog cores that fit a small FPGA, on some data.
import { readStages } from '../codecs/pair/stage.js';
import { type TrainOptions, trainPairStages } from '../codecs/pair/train.js';
import type { EncoderOptions } from '../core/options.js';
import { CORE_LATENCY, SYMBOL_BITS } from '../hardware/range/settings.js';
import { concat } from '../support/bytes.js';
import {
  type CoreCost,
  ESCAPE_COST,
  type FpgaCost,
  fitsHx8k,
  lzCost,
  pairCost,
  rangeCost,
  searchCost,
} from './fpga.js';
import type { EscapeSplits } from './splits.js';
import { codeWithStats } from './statistics.js';
import { type Design, shortlist } from './sweep.js';

/** One direction of a core. */
export interface CoreSide extends FpgaCost {
  /** For each plain byte, without the few clocks that each packet and block adds. */
  readonly clocksPerByte: number;
}

/** A Verilog core that fits an iCE40 HX8K. */
export interface CoreFigures {
  readonly name: string;
  /** The flags for `latchpack --rtl`. For a pair core, they are those for `--train`. */
  readonly flags: string;
  /** Its output for the sample. */
  readonly bytes: number;
  readonly encoder: CoreSide;
  /** Null for gzip. */
  readonly decoder: CoreSide | null;
  /** It shrinks the data, and no other core has as small an output from an encoder with as few LUTs and RAMs. */
  readonly isBest: boolean;
}

interface Trial extends Pick<CoreFigures, 'name' | 'flags' | 'bytes'> {
  readonly cost: CoreCost;
  /** The encoder's and the decoder's clocks a byte, where the ports do not set the pace. */
  readonly clocks?: readonly [number, number];
}

const PAIR_BLOCK_BYTES = 1024;
const RANGE_BLOCK_BYTES = 256;

function sizeOf(data: Uint8Array, options: object): number {
  return codeWithStats(data, { format: 'raw', ...options } as EncoderOptions).bytesOut;
}

function lzTrial({ codec, windowSize, lookahead, threshold, bytes }: Design): Trial {
  return {
    name: `${codec}, N = ${windowSize}`,
    flags: `${threshold ? '' : '--codec lz77 '}--window-size ${windowSize} --lookahead ${lookahead}${threshold ? ` --threshold ${threshold}` : ''}`,
    bytes,
    cost: lzCost(codec, windowSize, threshold ?? undefined),
  };
}

function gzipTrial(data: Uint8Array, windowSize: number): Trial {
  return {
    name: `gzip, N = ${windowSize}`,
    flags: `--format gzip --window-size ${windowSize}`,
    bytes: sizeOf(data, { format: 'gzip', parse: 'circuit', windowSize }),
    cost: { encoder: searchCost('gzip', windowSize) },
  };
}

/** A core's tables are fixed, so they are trained on every other block and tried on the rest. */
function pairTrial(data: Uint8Array, symbolBits: number): Trial {
  const step = Math.min(PAIR_BLOCK_BYTES, Math.ceil(data.length / 2));
  const blocks = Array.from({ length: Math.ceil(data.length / step) }, (_, at) =>
    data.subarray(at * step, (at + 1) * step),
  );
  const options: TrainOptions = { stages: 4, entries: 256, symbolBits };
  const stages = trainPairStages(
    blocks.filter((_, at) => at % 2 === 1),
    options,
  );
  const unseen = concat(blocks.filter((_, at) => at % 2 === 0));
  const bytes = sizeOf(unseen, { codec: 'pair', stages, blockSize: PAIR_BLOCK_BYTES });
  return {
    name: `pair, ${symbolBits} bits`,
    flags: `--stages 4 --entries 256 --symbol-bits ${symbolBits}`,
    bytes: Math.round((bytes * data.length) / unseen.length),
    cost: pairCost(readStages(stages, 'stages'))(PAIR_BLOCK_BYTES),
  };
}

function rangeTrial(data: Uint8Array, lanes: number): Trial {
  return {
    name: `range, ${lanes} ${lanes === 1 ? 'lane' : 'lanes'}`,
    flags: `--codec range --lanes ${lanes}`,
    bytes: sizeOf(data, { codec: 'range', lanes, blockSize: RANGE_BLOCK_BYTES }),
    cost: rangeCost(lanes, RANGE_BLOCK_BYTES),
    clocks: [CORE_LATENCY.encoder / lanes, (SYMBOL_BITS + CORE_LATENCY.decoder) / lanes],
  };
}

/** The core's packets lack the raw format's header. */
const ESCAPE_HEADER_BYTES = 12;

function escapeTrial(data: Uint8Array, { windowSize, allHardwareClocks, sampleBytes }: EscapeSplits): Trial {
  return {
    name: `escapeLz, N = ${windowSize}`,
    flags: `--codec escapeLz --window-size ${windowSize}`,
    bytes: sizeOf(data, { codec: 'escapeLz', windowSize }) - ESCAPE_HEADER_BYTES,
    cost: ESCAPE_COST,
    clocks: [allHardwareClocks / sampleBytes, 1],
  };
}

function beats(a: Trial, b: Trial): boolean {
  const [ours, theirs] = [a, b].map(({ bytes, cost }) => [bytes, cost.encoder.luts, cost.encoder.rams]);
  return ours.every((figure, at) => figure <= theirs[at]) && ours.some((figure, at) => figure < theirs[at]);
}

export function compareCores(data: Uint8Array, designs: readonly Design[], splits: EscapeSplits): CoreFigures[] {
  const trials = [
    ...shortlist(designs).map(lzTrial),
    ...[64, 256].map((windowSize) => gzipTrial(data, windowSize)),
    ...[8, 10, 11].map((symbolBits) => pairTrial(data, symbolBits)),
    ...[1, 2].map((lanes) => rangeTrial(data, lanes)),
    escapeTrial(data, splits),
  ].filter(({ cost }) => Object.values(cost).every(fitsHx8k));
  return trials
    .toSorted((a, b) => a.bytes - b.bytes)
    .map((trial) => {
      const { name, flags, bytes, cost, clocks = [1, 1] } = trial;
      // Each port moves a byte a clock, so data that grows is held to the pace of its packed bytes.
      const [encoding, decoding] = clocks.map((each) => Math.max(each, bytes / data.length));
      return {
        name,
        flags,
        bytes,
        encoder: { ...cost.encoder, clocksPerByte: encoding },
        decoder: cost.decoder ? { ...cost.decoder, clocksPerByte: decoding } : null,
        isBest: bytes < data.length && !trials.some((other) => beats(other, trial)),
      };
    });
}
