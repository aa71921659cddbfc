// How a stream chooses the hardware engine, and what its circuits report to.
import { VcdWriter } from '../hardware/kit/vcd.js';
import { misused, type Name } from '../support/argument-errors.js';
import type { Option, OptionReader } from '../support/option-reader.js';

const TRACE_CHUNK = 16384;

/** A waveform on its way to one destination. */
export class Trace {
  readonly writer: VcdWriter = new VcdWriter();
  readonly #write: (text: string) => void;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  /** Passes on what has been recorded, once there is a fair amount or the clock has stopped. */
  send(hasStopped: boolean): void {
    const { writer } = this;
    writer.begin();
    if (writer.text.length < (hasStopped ? 1 : TRACE_CHUNK)) return;
    this.#write(writer.text);
    writer.text = '';
  }
}

/** Checks a `trace` option, and opens a waveform that is written to it. */
export type TraceOpener = (destination: unknown, optionName: Name) => Trace;

export const ENGINE = {
  name: 'engine',
  kind: 'choice',
  choices: ['fast', 'hardware'],
  default: 'fast',
} as const satisfies Option;

/** The hardware engine, as one link's options ask for it. */
export interface Hardware {
  readonly monitor: CircuitMonitor;
  readonly trace: Trace | undefined;
  readonly tracesArrays: boolean;
  /** An encoder's `blockSize`, which sizes a circuit's queues. A decoder must be ready for any block. */
  readonly blockSize?: number | undefined;
}

/** What all the circuits of one stream report to: its counters and its waveforms. */
export class CircuitMonitor {
  /** Empty unless a link has the hardware engine. */
  readonly counters: Record<string, number | readonly number[]> = {};
  readonly #openTrace: TraceOpener | undefined;
  readonly #tallies: [hits: number, tries: number][] = [];
  #traces: Map<unknown, Trace> | undefined;

  constructor(openTrace?: TraceOpener) {
    this.#openTrace = openTrace;
  }

  /** Reads `engine` and the options that go with it. Undefined for the fast engine. */
  readEngine(options: OptionReader): Hardware | undefined {
    if (options.read(ENGINE) === 'fast') {
      options.forbid('trace', "needs engine: 'hardware'");
      return undefined;
    }
    this.add('cycles', 0);
    const destination = options.take('trace');
    if (destination === undefined) options.forbid('traceWindow', 'needs a trace');
    const trace = destination === undefined ? undefined : this.#traceTo(destination, options.nameOf('trace'));
    return { monitor: this, trace, tracesArrays: options.boolean('traceWindow') ?? false };
  }

  add(name: string, amount: number): void {
    this.counters[name] = ((this.counters[name] as number | undefined) ?? 0) + amount;
  }

  notePeak(name: string, value: number): void {
    this.counters[name] = Math.max((this.counters[name] as number | undefined) ?? 0, value);
  }

  addHits(stage: number, hits: number, tries: number): void {
    const [hitsBefore, triesBefore] = this.#tallies[stage] ?? [0, 0];
    this.#tallies[stage] = [hitsBefore + hits, triesBefore + tries];
    this.counters.hitRates = this.#tallies.map(([part, whole]) => part / (whole || 1));
  }

  /** Links that name one destination share a waveform. */
  #traceTo(destination: unknown, optionName: Name): Trace {
    if (!this.#openTrace) throw misused(optionName, 'works only in Node streams, which can wait for its reader');
    this.#traces ??= new Map();
    const trace = this.#traces.get(destination) ?? this.#openTrace(destination, optionName);
    this.#traces.set(destination, trace);
    return trace;
  }
}
