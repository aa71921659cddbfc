// Test vectors for a circuit, as files that Verilog's $readmemh loads. docs/hardware/circuits.md describes them.
import { bitsOf, type PortWidths } from '../hardware/kit/circuit.js';
import type { PahlLzssOptions } from '../hardware/pahl/settings.js';
import { type BytesLike, toBytes } from '../support/bytes.js';
import { OptionReader } from '../support/option-reader.js';
import { runToEnd, type Steps } from '../support/steps.js';
import { type Crossing, hexFile, type Recording, randomWords, record } from './vectors/rig.js';
import { RIGS } from './vectors/rigs.js';

/** Options of {@link pahlVectors}. */
export interface VectorOptions extends PahlLzssOptions {
  /** Default 'lzss'. */
  codec?: 'lzss' | 'lz77' | undefined;
  /** Default 'encoder'. 'search' is LzssSearch, which only 'lzss' has. */
  circuit?: 'encoder' | 'decoder' | 'unified' | 'search' | undefined;
  /** The percentage of clocks in which each port stalls: 0 to 99. Default 0. */
  stalls?: number | undefined;
}

const CLOCK_BITS = 32;

/** The fields stand in the port's order, but `last` is always on top. */
function wordFile(widths: PortWidths, crossings: readonly Crossing[]): string {
  const fields = Object.entries(widths).sort(([a], [b]) => Number(b === 'last') - Number(a === 'last'));
  const pack = ({ word }: Crossing): bigint =>
    fields.reduce((bits, [name, width]) => (bits << BigInt(width)) | BigInt(Reflect.get(word, name) ?? 0), 0n);
  return hexFile(
    `{${fields.map(([name, width]) => `${name}[${width}]`).join(', ')}}`,
    crossings.map(pack),
    bitsOf(widths),
  );
}

function clockFile(event: string, crossings: readonly Crossing[], moment: 'validAt' | 'crossedAt'): string {
  const clocks = crossings.map((crossing) => crossing[moment]);
  return hexFile(`The clock, from 0, in which ${event}`, clocks, CLOCK_BITS);
}

function stallFiles({ inputs, outputs }: Recording): Record<string, string> {
  return {
    'offered.hex': clockFile('each input becomes valid', inputs, 'validAt'),
    'taken.hex': clockFile('each input is taken', inputs, 'crossedAt'),
    'ready.hex': clockFile('each token leaves', outputs, 'crossedAt'),
  };
}

/** @internal */
export function* vectorSteps(data: BytesLike, values: unknown): Steps<Record<string, string>> {
  const plain = toBytes(data, 'data');
  const options = new OptionReader(values);
  const rigs = RIGS[options.oneOf('codec', Object.keys(RIGS)) ?? 'lzss'];
  const makeRig = rigs[options.oneOf('circuit', Object.keys(rigs)) ?? 'encoder'];
  const stalls = options.integer('stalls', 0, 99) ?? 0;
  const rig = yield* makeRig(plain, Object.fromEntries(options.unasked().map((name) => [name, options.values[name]])));
  // The seed is fixed, so the same call always writes the same files.
  const random = randomWords(1);
  const recording = yield* record(rig, () => random() % 100 < stalls);

  const { inputs, outputs } = recording;
  const { inputWidths, outputWidths, cycles } = rig.circuit;
  const parameters = {
    ...rig.parameters,
    STIMULUS_BITS: bitsOf(inputWidths),
    TOKEN_BITS: bitsOf(outputWidths),
    BYTES: plain.length,
    STIMULI: inputs.length,
    TOKENS: outputs.length,
    CLOCKS: cycles,
  };
  return {
    'parameters.vh': Object.entries(parameters)
      .map(([name, value]) => `localparam ${name} = ${value};\n`)
      .join(''),
    ...rig.files,
    'stimulus.hex': wordFile(inputWidths, inputs),
    'tokens.hex': wordFile(outputWidths, outputs),
    'clocks.hex': clockFile('each token becomes valid', outputs, 'validAt'),
    ...(stalls > 0 && stallFiles(recording)),
  };
}

/** Runs a PAHL circuit on `data`, and gives the text of each file of its test vectors, by name. */
export function pahlVectors(data: BytesLike, options?: VectorOptions): Record<string, string> {
  new OptionReader(options).oneOf('codec', ['lzss', 'lz77']);
  return runToEnd(vectorSteps(data, options));
}
