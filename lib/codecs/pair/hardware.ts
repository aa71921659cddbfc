// The pair circuits behind a frame's blocks. New tables are loaded by a reset, between two blocks.
import type { ByteInput, ByteOutput } from '../../hardware/kit/circuit.js';
import type { Counter } from '../../hardware/kit/register.js';
import { PayloadDecoder, type PayloadInput } from '../../hardware/pair/payload-decoder.js';
import { PayloadEncoder, type StageLines } from '../../hardware/pair/payload-encoder.js';
import { codeSetOf, MAX_SYMBOLS, packBits, type Stage } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import { Simulation } from '../simulation.js';
import type { Applied, CodedBlock, PairDecoderEngine, PairEncoderEngine } from './engine.js';

export interface PairBench {
  readonly hardware: Hardware;
  /** The tables at the start, and the most stages that later ones can have. */
  readonly stages: readonly Stage[];
  readonly slots: number;
}

/** Does the work, and adds the hits that the stages had meanwhile to the stats. */
export function* countingHits(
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

  *apply(stages: readonly Stage[], plain: Uint8Array): Steps<Applied[]> {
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
      const lookAlikes = stages[stage].hasFlags
        ? []
        : [...symbols.keys()].filter((at) => isCode[symbols[at]] > flags[at]);
      return { symbols: new Uint8Array(symbols), hits: packBits(flags), lookAlikes };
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
