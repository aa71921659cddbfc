import { RangeCircuit, type RangeInput, type RangeOutput } from '../../hardware/range/circuit.js';
import { packDigits, unpackDigits } from '../../hardware/range/digits.js';
import type { RangeSettings } from '../../hardware/range/settings.js';
import { BLOCK_BYTES } from '../../support/block-size.js';
import { concat } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import { Simulation } from '../simulation.js';
import type { RangeEngine } from './engine.js';
import type { Lanes } from './lanes.js';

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
    const symbols = concat(columns);
    const models = concat(columns.map(({ length }, model) => new Uint8Array(length).fill(model)));
    const bytes: number[] = [];
    yield* this.#simulation.run({
      count: symbols.length,
      input: (index) => ({ byte: symbols[index], model: models[index], last: index === symbols.length - 1 }),
      output: (output) => 'digits' in output && bytes.push(...unpackDigits(output)),
    });
    return new Uint8Array(bytes);
  }

  /** Gives the columns end to end, or undefined if the digits are not an encoder's. */
  *decode(bytes: Uint8Array, counts: readonly number[]): Steps<Uint8Array | undefined> {
    if (bytes.length === 0) return undefined;
    const { circuit } = this.#simulation;
    const inputs = [Object.fromEntries(counts.map((count, model) => [`count${model}`, count])), ...packDigits(bytes)];
    const symbols: number[] = [];
    yield* this.#simulation.run({
      count: inputs.length,
      input: (index) => inputs[index],
      output: (output) => 'byte' in output && symbols.push(output.byte),
      isDone: () => circuit.hasFault,
    });
    return circuit.hasFault ? undefined : new Uint8Array(symbols);
  }
}

export function circuitEngine({ lanes, coderLatency }: Lanes, hardware: Hardware): RangeEngine {
  const { blockSize = BLOCK_BYTES } = hardware;
  const coder = new CircuitRangeCoder({ lanes, coderLatency, models: 1, maxSymbols: blockSize }, hardware);
  return {
    encode: (plain) => coder.encode([plain]),
    decode: (digits, plainBytes) => coder.decode(digits, [plainBytes]),
  };
}
