import { RangeCircuit, type RangeInput, type RangeOutput } from '../../hardware/range/circuit.js';
import { INTERVAL_DIGITS, type RangeSettings } from '../../hardware/range/settings.js';
import { concat, totalLength } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import { BLOCK_BYTES } from '../codec.js';
import { Simulation } from '../simulation.js';
import type { Lanes } from './definition.js';
import type { RangeEngine } from './engine.js';

function startOf(counts: readonly number[], decode: boolean): RangeInput {
  return { decode, ...Object.fromEntries(counts.map((count, model) => [`count${model}`, count])) };
}

/** Runs blocks through the range circuit. A block is a column of symbols for each model. */
export class CircuitRangeCoder {
  readonly #simulation: Simulation<RangeInput, RangeOutput, RangeCircuit>;

  constructor(settings: RangeSettings, hardware: Hardware) {
    this.#simulation = new Simulation(new RangeCircuit(settings), hardware);
  }

  /** Gives what puts the models back as they are now. */
  saveModels(): () => void {
    return this.#simulation.circuit.pipeline.saveModels();
  }

  *encode(columns: readonly Uint8Array[]): Steps<Uint8Array> {
    const start = startOf(
      columns.map((column) => column.length),
      false,
    );
    const symbols = concat(columns);
    const bytes: number[] = [];
    yield* this.#simulation.run({
      count: 1 + totalLength(columns),
      input: (index) => (index === 0 ? start : { symbol: symbols[index - 1] }),
      output(output) {
        if (!('digits' in output)) return;
        for (let left = output.size - 1; left >= 0; left--) bytes.push((output.digits >>> (8 * left)) & 0xff);
      },
    });
    return new Uint8Array(bytes);
  }

  /** Gives the columns end to end, or undefined if the digits are not an encoder's. */
  *decode(bytes: Uint8Array, counts: readonly number[]): Steps<Uint8Array | undefined> {
    if (bytes.length === 0) return undefined;
    const { circuit } = this.#simulation;
    const words = Math.ceil(bytes.length / INTERVAL_DIGITS);
    const symbols: number[] = [];
    yield* this.#simulation.run({
      count: 1 + words,
      input(index) {
        if (index === 0) return startOf(counts, true);
        const word = bytes.subarray((index - 1) * INTERVAL_DIGITS, index * INTERVAL_DIGITS);
        return {
          digits: word.reduce((digits, byte) => digits * 256 + byte, 0),
          size: word.length,
          last: index === words,
        };
      },
      output: (output) => 'symbol' in output && symbols.push(output.symbol),
      isDone: () => circuit.hasFault,
    });
    return circuit.hasFault ? undefined : new Uint8Array(symbols);
  }
}

export function circuitEngine({ lanes, coderLatency }: Lanes, hardware: Hardware): RangeEngine {
  const coder = new CircuitRangeCoder({ lanes, coderLatency, models: 1, maxSymbols: BLOCK_BYTES }, hardware);
  return {
    encode: (plain) => coder.encode([plain]),
    decode: (digits, plainBytes) => coder.decode(digits, [plainBytes]),
  };
}
