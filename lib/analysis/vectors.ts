// Test vectors for a PAHL encoder, as files that Verilog's $readmemh loads. docs/hardware.md describes them.

import { CircuitMonitor } from '../codecs/circuit-monitor.js';
import { Simulation } from '../codecs/simulation.js';
import type { ByteInput, Circuit } from '../hardware/kit/circuit.js';
import { PahlC, PahlLzssC } from '../hardware/pahl/one-way.js';
import { type PahlLzssOptions, readLz77Settings, readLzssSettings, startingWindow } from '../hardware/pahl/settings.js';
import { type BytesLike, toBytes } from '../support/bytes.js';
import { OptionReader } from '../support/option-reader.js';
import { runToEnd, type Steps } from '../support/steps.js';

/** Options of {@link pahlVectors}. */
export interface VectorOptions extends PahlLzssOptions {
  /** Default 'lzss'. */
  codec?: 'lzss' | 'lz77' | undefined;
}

function hexFile(comment: string, words: Iterable<number>, width: number): string {
  const lines = Array.from(words, (word) => `${word.toString(16).padStart(Math.ceil(width / 4), '0')}\n`);
  return `// ${comment}\n${lines.join('')}`;
}

/** @internal */
export function* vectorSteps(data: BytesLike, values: unknown): Steps<Record<string, string>> {
  const bytes = toBytes(data, 'data');
  const options = new OptionReader(values);
  const isLzss = options.oneOf('codec', ['lzss', 'lz77']) !== 'lz77';
  const sizes = { ...options.values, codec: undefined };
  const circuit: Circuit<ByteInput, object> = isLzss
    ? new PahlLzssC(sizes as PahlLzssOptions)
    : new PahlC(sizes as PahlLzssOptions);
  const settings = (isLzss ? readLzssSettings : readLz77Settings)(options);
  const fields = Object.entries(circuit.outputWidths);

  const tokens: number[] = [];
  const clocks: number[] = [];
  yield* new Simulation(circuit, { monitor: new CircuitMonitor(), trace: undefined, tracesArrays: false }).run({
    count: bytes.length,
    input: (index) => ({ byte: bytes[index], last: index === bytes.length - 1 }),
    output(token) {
      tokens.push(
        fields.reduce((word, [name, width]) => word * 2 ** width + ((token as Record<string, number>)[name] ?? 0), 0),
      );
      clocks.push(circuit.cycles - 1);
    },
  });

  const tokenBits = fields.reduce((sum, [, width]) => sum + width, 0);
  const parameters = {
    N: settings.windowSize,
    M: settings.lookahead,
    T: isLzss ? readLzssSettings(options).threshold : 0,
    POSITION_BITS: circuit.outputWidths.position,
    LENGTH_BITS: circuit.outputWidths.length,
    TOKEN_BITS: tokenBits,
    BYTES: bytes.length,
    TOKENS: tokens.length,
    CLOCKS: circuit.cycles,
  };
  const stimulus = Array.from(bytes, (byte, index) => (index === bytes.length - 1 ? 0x100 | byte : byte));
  return {
    'parameters.vh': Object.entries(parameters)
      .map(([name, value]) => `localparam ${name} = ${value};\n`)
      .join(''),
    'window.hex': hexFile('The window at reset, oldest cell first', startingWindow(settings), 8),
    'stimulus.hex': hexFile('{last, byte}', stimulus, 9),
    'tokens.hex': hexFile(`{${fields.map(([name, width]) => `${name}[${width}]`).join(', ')}}`, tokens, tokenBits),
    'clocks.hex': hexFile("The clock, from 0, in which each token's valid is high", clocks, 32),
  };
}

/** Runs PAHL-LZSS-C or PAHL-C on `data`, and gives the text of each file of its test vectors, by name. */
export function pahlVectors(data: BytesLike, options?: VectorOptions): Record<string, string> {
  return runToEnd(vectorSteps(data, options));
}
