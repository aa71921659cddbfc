// What `--rtl --tokens` writes: the PAHL thesis's circuits as it draws them.

import { tokenCost } from '../analysis/fpga.js';
import { byteInputs, outputsOf } from '../analysis/vectors/rig.js';
import { PahlC, PahlD, PahlLzssC, PahlLzssD } from '../hardware/pahl/one-way.js';
import { readLz77Settings, readLzssSettings } from '../hardware/pahl/settings.js';
import { Pahl, PahlLzss } from '../hardware/pahl/unified.js';
import { invalidValue } from '../support/argument-errors.js';
import type { OptionReader } from '../support/option-reader.js';
import { runToEnd } from '../support/steps.js';
import { type ClockedTop, clockBench, portsOf, type Stalls } from './clock-bench.js';
import { type RtlFolder, withDefaults } from './core.js';
import { readCircuitLevel, sizesOf, windowParameters } from './cores/lz.js';
import { tokenReadme } from './readme.js';
import { moduleFiles, topText } from './verilog-text.js';

/** Simulating these circuits takes time in proportion to N, so a larger window gets less of the sample. */
const SAMPLE_BYTES_TIMES_CELLS = 2 ** 21;
const MAX_CLOCKED_BYTES = 16384;

/** All three circuits fit an iCE40 HX8K with this window, and are quick to place. */
const HX8K_WINDOW = 64;

const SWITCH = { switch: true };

const FAMILIES = {
  lzss: { family: 'PAHL-LZSS', read: readLzssSettings, Encoder: PahlLzssC, Decoder: PahlLzssD, Unified: PahlLzss },
  lz77: { family: 'PAHL', read: readLz77Settings, Encoder: PahlC, Decoder: PahlD, Unified: Pahl },
};

export function tokenFolder(
  given: OptionReader,
  sample: Uint8Array,
  stalls: Stalls = { percent: 20, seed: 1 },
): RtlFolder {
  const options = withDefaults(given, { windowSize: HX8K_WINDOW });
  const codec = options.take('codec') ?? 'lzss';
  if (codec !== 'lzss' && codec !== 'lz77') {
    throw invalidValue(options.nameOf('codec'), "'lzss' or 'lz77', as the thesis's circuits are", codec);
  }
  const { family, read, Encoder, Decoder, Unified } = FAMILIES[codec];
  const settings = read(options);
  if (codec === 'lzss') readCircuitLevel(options);
  options.oneOf('format', ['raw']);
  options.refuseUnasked(family);

  // The window lives on from one block into the next.
  const short = [sample.subarray(0, 1), sample.subarray(0, 100)].flatMap(byteInputs);
  const sampleBytes = Math.min(MAX_CLOCKED_BYTES, SAMPLE_BYTES_TIMES_CELLS / settings.windowSize);
  const bytes = [...byteInputs(sample.subarray(0, sampleBytes)), ...short];
  const tokens = runToEnd(outputsOf({ circuit: new Encoder(settings), inputs: bytes, parameters: {} }));
  const roundTrip = (count: number, then: object[]): object[] => [SWITCH, ...tokens.slice(0, count), SWITCH, ...then];
  // A stall can hide a switch that ends a clock late, so there are several.
  const quickTrips = [1, 2, 3, 4, 5, 6].flatMap((count) => roundTrip(count, byteInputs(sample.subarray(0, count))));
  const bothWays = [...bytes, ...roundTrip(tokens.length, short), ...quickTrips];
  const tops: (ClockedTop & { title: string })[] = [
    { name: 'encoder', title: `${family}-C`, create: () => new Encoder(settings), inputs: bytes },
    { name: 'decoder', title: `${family}-D`, create: () => new Decoder(settings), inputs: tokens },
    { name: 'unified', title: family, create: () => new Unified(settings), inputs: bothWays },
  ];

  const sizes = sizesOf(settings);
  const parameters = { THRESHOLD: 0, ...windowParameters(settings) };
  const { inputWidths, outputWidths } = new Unified(settings);
  const allPorts = portsOf({ inputWidths: { flag: 1, ...inputWidths }, outputWidths: { flag: 1, ...outputWidths } });
  const topFiles = tops.map(({ name, title, create }) => {
    const directions = { ENCODES: Number(name !== 'decoder'), DECODES: Number(name !== 'encoder') };
    const instance = { module: 'latchpack_pahl', parameters: { ...directions, ...parameters } };
    const text = topText(`latchpack_${name}`, `${title}, ${sizes}.`, instance, portsOf(create()), allPorts);
    return [`rtl/latchpack_${name}.v`, text];
  });
  const cost = tokenCost(codec, settings.windowSize);
  const files = {
    'README.md': tokenReadme(family, sizes, outputWidths, cost),
    ...Object.fromEntries(topFiles),
    ...moduleFiles('rtl', ['latchpack_pahl']),
    ...clockBench(tops, stalls),
  };
  return { title: `${family}, ${sizes}`, cost, files };
}
