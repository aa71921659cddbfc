// The pair circuits behind a stream. New tables are loaded by a reset, between two blocks.
import type { ByteInput, ByteOutput } from '../../hardware/kit/circuit.js';
import { PairDecoder } from '../../hardware/pair/decoder.js';
import { PairEncoder, type StageLines } from '../../hardware/pair/encoder.js';
import { Framer, type FramerInput } from '../../hardware/pair/framer.js';
import { HeaderParser, type SeriesByte } from '../../hardware/pair/header-parser.js';
import { bitAt, codeSetOf, MAX_SYMBOLS, packBits, type Stage } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import { bytesOf } from '../lz/circuit-coders.js';
import { Simulation } from '../simulation.js';
import type { Applied, CodedBlock, PairDecoderEngine, PairEncoderEngine } from './engine.js';
import { columnCount, joinSeries } from './patent-block.js';

export interface PairBench {
  readonly hardware: Hardware;
  /** The tables at the start, and the most stages that later ones can have. */
  readonly stages: readonly Stage[];
  readonly slots: number;
  /** Only the raw format has the patent's framing. */
  readonly isRaw: boolean;
}

export class CircuitPairEncoder implements PairEncoderEngine {
  readonly #bench: PairBench;
  readonly #framer: Simulation<FramerInput, ByteOutput> | undefined;
  #stages: readonly Stage[];
  readonly #simulation: Simulation<ByteInput, StageLines, PairEncoder>;

  constructor(bench: PairBench) {
    const { hardware, stages, slots, isRaw } = bench;
    this.#bench = bench;
    this.#stages = stages;
    this.#simulation = new Simulation(new PairEncoder(stages, slots), hardware);
    this.#framer = isRaw ? new Simulation(new Framer(columnCount(stages)), hardware, 'framerCycles') : undefined;
    for (let stage = 0; stage < slots; stage++) hardware.monitor.addHits(stage, 0, 0);
  }

  *apply(stages: readonly Stage[], plain: Uint8Array): Steps<Applied[]> {
    const { hardware, slots } = this.#bench;
    if (stages !== this.#stages) this.#simulation.replace(new PairEncoder(stages, slots));
    this.#stages = stages;
    const parts = this.#simulation.circuit.stages;
    const before = parts.map(({ hits, lookUps }) => [hits.value, lookUps.value]);
    const written = parts.map(() => ({ symbols: [] as number[], flags: [] as number[] }));
    yield* this.#simulation.run({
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
    for (const [stage, { hits, lookUps }] of parts.entries()) {
      hardware.monitor.addHits(stage, hits.value - before[stage][0], lookUps.value - before[stage][1]);
    }
    return written.map(({ symbols, flags }, stage) => {
      const isCode = codeSetOf(stages[stage]);
      const lookAlikes = stages[stage].hasFlags
        ? []
        : [...symbols.keys()].filter((at) => isCode[symbols[at]] > flags[at]);
      return { symbols: new Uint8Array(symbols), hits: packBits(flags), lookAlikes };
    });
  }

  frame({ symbols, columns }: CodedBlock): Steps<Uint8Array> {
    const present = columns.filter((column) => column !== undefined);
    const length = present[0]?.count ?? symbols.length;
    const inputs = Array.from({ length }, (_, index): FramerInput => {
      let [strobes, flags] = [Number(index < symbols.length), 0];
      for (const [column, { bits, count }] of present.entries()) {
        strobes |= Number(index < count) << (column + 1);
        flags |= bitAt(bits, index) << (column + 1);
      }
      return { strobes, flags, symbol: symbols[index] ?? 0, last: index === length - 1 };
    });
    return bytesOf(this.#framer as Simulation<FramerInput, ByteOutput>, inputs);
  }
}

export class CircuitPairDecoder implements PairDecoderEngine {
  readonly #bench: PairBench;
  readonly #parser: Simulation<ByteInput, SeriesByte, HeaderParser> | undefined;
  #stages: readonly Stage[];
  readonly #simulation: Simulation<ByteInput, ByteOutput, PairDecoder>;

  constructor(bench: PairBench) {
    const { hardware, stages, slots, isRaw } = bench;
    this.#bench = bench;
    this.#stages = stages;
    this.#simulation = new Simulation(new PairDecoder(stages, slots), hardware);
    this.#parser = isRaw ? new Simulation(new HeaderParser(columnCount(stages)), hardware, 'parserCycles') : undefined;
  }

  *deframe(stages: readonly Stage[], bytes: Uint8Array): Steps<CodedBlock> {
    const parser = this.#parser as Simulation<ByteInput, SeriesByte, HeaderParser>;
    const series = parser.circuit.sizes.map((): number[] => []);
    yield* parser.run({
      count: bytes.length,
      input: (index) => ({ byte: bytes[index] }),
      output: (output) => series[output.series].push(output.byte),
    });
    const sizes = parser.circuit.sizes.map(({ value }) => value);
    return joinSeries(
      stages,
      series.map((each) => new Uint8Array(each)),
      sizes,
    );
  }

  *undo(stages: readonly Stage[], { symbols, columns }: CodedBlock): Steps<Uint8Array | undefined> {
    const { hardware, slots } = this.#bench;
    if (stages !== this.#stages) this.#simulation.replace(new PairDecoder(stages, slots));
    this.#stages = stages;
    const { circuit } = this.#simulation;
    for (const [stage, part] of circuit.stages.entries()) part.loadColumn(columns[stage]);
    const plain: number[] = [];
    const hasFailed = (): boolean => circuit.hasFault || plain.length > MAX_SYMBOLS;
    yield* this.#simulation.run({
      count: symbols.length,
      input: (index) => ({ byte: symbols[index] }),
      output: ({ byte }) => plain.push(byte),
      isDone: hasFailed,
    });
    for (const [stage, { hits, symbolsRead }] of circuit.stages.entries()) {
      hardware.monitor.addHits(stage, hits.value, symbolsRead.value);
    }
    return hasFailed() || !circuit.stages.every((part) => part.isColumnSpent) ? undefined : new Uint8Array(plain);
  }
}
