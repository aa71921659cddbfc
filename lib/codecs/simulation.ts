import type { Circuit } from '../hardware/kit/circuit.js';
import type { Recorder } from '../hardware/kit/vcd.js';
import type { Steps } from '../support/steps.js';
import type { Trace, Workbench } from './workbench.js';

/** Few enough that a step is short at the largest window. */
const TICKS_PER_STEP = 32;

/** One stretch of a circuit's work. */
export interface Run<Input, Output> {
  readonly count: number;
  input(index: number): Input;
  output(value: Output): void;
  /** More input will follow, so the clock stops when the circuit waits for it. Otherwise it runs until idle. */
  readonly isOpen?: boolean;
  /** Stops the clock early. */
  isDone?(): boolean;
}

/** Clocks one circuit for a stream. */
export class Simulation<Input, Output, Model extends Circuit<Input, Output> = Circuit<Input, Output>> {
  readonly circuit: Model;
  readonly workbench: Workbench;
  /** What its clocks are called in the stats. */
  readonly #clockName: string;
  readonly #reported: Record<string, number> = {};
  readonly #trace: Trace | undefined;
  readonly #recorder: Recorder | undefined;

  constructor(
    circuit: Model & Circuit<Input, Output>,
    { workbench, trace, tracesArrays }: Hardware,
    clockName = 'cycles',
  ) {
    this.#clockName = clockName;
    this.circuit = circuit;
    this.workbench = workbench;
    this.#trace = trace;
    this.#recorder = trace?.writer.attach(circuit, tracesArrays);
    this.#report(0);
  }

  *run(run: Run<Input, Output>): Steps {
    const progress = { taken: 0, offered: run.count > 0 ? run.input(0) : undefined };
    for (;;) {
      const ticks = this.#tickAWhile(run, progress);
      this.#report(ticks);
      this.#trace?.send(ticks < TICKS_PER_STEP);
      if (ticks < TICKS_PER_STEP) return;
      yield;
    }
  }

  #report(ticks: number): void {
    const { totals, peaks } = this.circuit;
    this.workbench.add(this.#clockName, ticks);
    for (const name in totals) {
      this.workbench.add(name, totals[name].value - (this.#reported[name] ?? 0));
      this.#reported[name] = totals[name].value;
    }
    for (const name in peaks) this.workbench.notePeak(name, peaks[name].value);
  }

  #tickAWhile(run: Run<Input, Output>, progress: { taken: number; offered: Input | undefined }): number {
    const { circuit } = this;
    let ticks = 0;
    for (; ticks < TICKS_PER_STEP && !run.isDone?.(); ticks++) {
      const { offered } = progress;
      if (offered === undefined && (run.isOpen ? circuit.inputReady : circuit.idle)) break;
      this.#recorder?.before();
      const { taken, output } = circuit.tick(offered);
      this.#recorder?.after(offered, output);
      if (output !== undefined) run.output(output);
      if (taken) progress.offered = ++progress.taken < run.count ? run.input(progress.taken) : undefined;
    }
    return ticks;
  }
}

/** The hardware engine, as one link's options ask for it. */
export interface Hardware {
  readonly workbench: Workbench;
  readonly trace: Trace | undefined;
  readonly tracesArrays: boolean;
}
