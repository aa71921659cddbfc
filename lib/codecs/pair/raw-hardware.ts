// The pair circuits behind a raw stream. Each block leaves before the next is offered, so that a flushed block needs
// no further input and the counts do not depend on chunking. Driven directly, the circuits overlap two blocks.
import type { ByteInput, ByteOutput } from '../../hardware/kit/circuit.js';
import { RawDecoder } from '../../hardware/pair/raw-decoder.js';
import { RawEncoder } from '../../hardware/pair/raw-encoder.js';
import type { Steps } from '../../support/steps.js';
import { CircuitMonitor, type Hardware } from '../circuit-monitor.js';
import { Simulation } from '../simulation.js';
import type { RawPairSettings } from './definition.js';
import { CircuitPairEncoder, countingHits } from './hardware.js';
import { type RawBlockDecoder, type RawBlockEncoder, refuseCollisions } from './raw.js';

/** Clocks a block in until `isIn`, and then out. The two halves' clocks have their own names in the stats. */
function* pass(
  simulation: Simulation<ByteInput, ByteOutput, RawEncoder | RawDecoder>,
  block: Uint8Array,
  isIn: () => boolean,
  [inName, outName]: readonly [string, string],
  result: number[],
): Steps {
  const input = (index: number): ByteInput => ({ byte: block[index], last: index === block.length - 1 });
  const output = ({ byte }: ByteOutput): number => result.push(byte);
  yield* simulation.run({ count: block.length, input, output, isDone: isIn, clockName: inName });
  yield* simulation.run({ count: 0, input, output, clockName: outName });
}

export function circuitBlockEncoder({ given, blockSize }: RawPairSettings, hardware: Hardware): RawBlockEncoder {
  const circuit = new RawEncoder(given, blockSize);
  const simulation = new Simulation(circuit, hardware);
  hardware.monitor.add('framerCycles', 0);
  for (const stage of given.keys()) hardware.monitor.addHits(stage, 0, 0);
  return function* (plain, offset) {
    const bytes: number[] = [];
    const work = pass(simulation, plain, () => circuit.isSending, ['cycles', 'framerCycles'], bytes);
    yield* countingHits(hardware, circuit.stages, work);
    if (circuit.hasFault) {
      // The message names the byte and its place, which takes a second run that records each stage's symbols.
      const unwatched = { monitor: new CircuitMonitor(), trace: undefined, tracesArrays: false };
      const engine = new CircuitPairEncoder({ hardware: unwatched, stages: given, slots: given.length });
      refuseCollisions(given, plain, yield* engine.apply(given, plain), offset);
    }
    return new Uint8Array(bytes);
  };
}

export function circuitBlockDecoder({ given, blockSize }: RawPairSettings, hardware: Hardware): RawBlockDecoder {
  const circuit = new RawDecoder(given, blockSize);
  const simulation = new Simulation(circuit, hardware);
  hardware.monitor.add('parserCycles', 0);
  return function* (block) {
    const plain: number[] = [];
    const work = pass(simulation, block, () => circuit.hasBlock, ['parserCycles', 'cycles'], plain);
    yield* countingHits(hardware, circuit.stages, work);
    return circuit.hasFault ? undefined : new Uint8Array(plain);
  };
}
