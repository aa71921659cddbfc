// The pair circuits behind a frame's blocks, behind a raw stream, and as latchpack/hardware exports them.
// In a frame, new tables are loaded by a reset, between two blocks.
import type { ByteInput, ByteOutput } from '../../hardware/kit/circuit.js';
import { readCircuitOptions } from '../../hardware/kit/options.js';
import type { Counter } from '../../hardware/kit/register.js';
import { PayloadDecoder, PayloadEncoder, type PayloadInput, type StageLines } from '../../hardware/pair/payload.js';
import { RawDecoder, RawEncoder } from '../../hardware/pair/raw.js';
import {
  canCollide,
  codeSetOf,
  MAX_SYMBOLS,
  newSymbols,
  type Pairing,
  packBits,
  type Stage,
  type Symbols,
} from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { CircuitMonitor, type Hardware } from '../circuit-monitor.js';
import { Simulation } from '../simulation.js';
import { type RawPairSettings, readRawSettings } from './definition.js';
import type { Applied, CodedBlock, PairDecoderEngine, PairEncoderEngine } from './engine.js';
import { type RawBlockDecoder, type RawBlockEncoder, refuseCollisions } from './raw.js';
import type { PairStage } from './stage.js';

interface PairBench {
  readonly hardware: Hardware;
  /** The tables at the start, and the most stages that later ones can have. */
  readonly stages: readonly Stage[];
  readonly slots: number;
}

/** Does the work, and adds the hits that the stages had meanwhile to the stats. */
function* countingHits(
  { monitor }: Hardware,
  stages: readonly { readonly hits: Counter; readonly lookUps: Counter }[],
  work: Steps,
): Steps {
  const before = stages.map(({ hits, lookUps }) => [hits.value, lookUps.value]);
  yield* work;
  for (const [stage, { hits, lookUps }] of stages.entries())
    monitor.addHits(stage, hits.value - before[stage][0], lookUps.value - before[stage][1]);
}

export class CircuitPairEncoder implements PairEncoderEngine {
  readonly #bench: PairBench;
  #stages: readonly Stage[];
  readonly #simulation: Simulation<ByteInput, StageLines, PayloadEncoder>;

  constructor(bench: PairBench) {
    const { hardware, stages, slots } = bench;
    this.#bench = bench;
    this.#stages = stages;
    this.#simulation = new Simulation(new PayloadEncoder(stages, slots), hardware);
    for (let stage = 0; stage < slots; stage++) hardware.monitor.addHits(stage, 0, 0);
  }

  *apply(stages: readonly Stage[], plain: Symbols): Steps<Applied[]> {
    const { hardware, slots } = this.#bench;
    if (stages !== this.#stages) this.#simulation.replace(new PayloadEncoder(stages, slots));
    this.#stages = stages;
    const written = stages.map(() => ({ symbols: [] as number[], flags: [] as number[] }));
    const run = this.#simulation.run({
      count: plain.length,
      input: (index) => ({ byte: plain[index], last: index === plain.length - 1 }),
      output({ strobes, flags, symbols }) {
        for (const [stage, record] of written.entries()) {
          if (!((strobes >> stage) & 1)) continue;
          record.symbols.push(symbols[stage]);
          record.flags.push((flags >> stage) & 1);
        }
      },
    });
    yield* countingHits(hardware, this.#simulation.circuit.stages, run);
    return written.map(({ symbols, flags }, stage) => {
      const isCode = codeSetOf(stages[stage]);
      const lookAlikes = canCollide(stages[stage])
        ? [...symbols.keys()].filter((at) => isCode[symbols[at]] > flags[at])
        : [];
      const output = newSymbols(stages[stage].symbolBits, symbols.length);
      output.set(symbols);
      return { symbols: output, hits: packBits(flags), lookAlikes };
    });
  }
}

/** The columns go into their buffers a byte a clock, and then the symbols go through the stages. */
function inputsOf({ symbols, columns }: CodedBlock): PayloadInput[] {
  const loads = columns.flatMap((column, stage) =>
    Array.from({ length: Math.ceil((column?.count ?? 0) / 8) }, (_, at) => ({
      byte: column?.bits[at] ?? 0,
      flagCount: Math.min(8, (column?.count ?? 0) - 8 * at),
      stage,
    })),
  );
  const passes = Array.from(symbols, (byte, at) => ({ byte, last: at === symbols.length - 1 }));
  return [...loads, { byte: 0, swap: true }, ...passes];
}

export class CircuitPairDecoder implements PairDecoderEngine {
  readonly #bench: PairBench;
  /** Undefined after a damaged block, which leaves the circuit in need of a reset. */
  #stages: readonly Stage[] | undefined;
  readonly #simulation: Simulation<PayloadInput, ByteOutput, PayloadDecoder>;

  constructor(bench: PairBench) {
    this.#bench = bench;
    this.#stages = bench.stages;
    this.#simulation = new Simulation(new PayloadDecoder(bench.stages, bench.slots), bench.hardware);
  }

  *undo(stages: readonly Stage[], block: CodedBlock): Steps<Uint8Array | undefined> {
    const { hardware, slots } = this.#bench;
    if (stages !== this.#stages) this.#simulation.replace(new PayloadDecoder(stages, slots));
    const { circuit } = this.#simulation;
    const inputs = inputsOf(block);
    const plain: number[] = [];
    const hasFailed = (): boolean => circuit.hasFault || plain.length > MAX_SYMBOLS;
    const run = this.#simulation.run({
      count: inputs.length,
      input: (index) => inputs[index],
      output: ({ byte }) => plain.push(byte),
      isDone: hasFailed,
    });
    yield* countingHits(hardware, circuit.stages, run);
    this.#stages = hasFailed() ? undefined : stages;
    return hasFailed() ? undefined : new Uint8Array(plain);
  }
}

// In a raw stream, each block leaves before the next is offered, so that a flushed block needs
// no further input and the counts do not depend on chunking. Driven directly, the circuits overlap two blocks.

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

/** Options of {@link PairEncoder} and {@link PairDecoder}. */
export interface PairCircuitOptions {
  /** The tables, which load at reset. */
  stages: readonly PairStage[];
  /** Where look-ups start, for stages that do not say. Default 'slide'. */
  pairing?: Pairing | undefined;
  /** The most plain bytes in a block, which sizes the buffers: 16 to 65536. Default 65536. */
  blockSize?: number | undefined;
}

function settingsOf(values: unknown): [stages: readonly Stage[], blockSize: number] {
  const { given, blockSize } = readCircuitOptions(values, readRawSettings);
  return [given, blockSize];
}

/** The pair stages and the framer. Bytes go in, and the raw pair format comes out. `last` ends a block early. */
export class PairEncoder extends RawEncoder {
  constructor(options: PairCircuitOptions) {
    super(...settingsOf(options));
  }
}

/** The header parser and the pair stages. The raw pair format goes in, and bytes come out. `last` ends a packet. */
export class PairDecoder extends RawDecoder {
  constructor(options: PairCircuitOptions) {
    super(...settingsOf(options));
  }
}
