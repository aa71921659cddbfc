import type { Circuit } from '../hardware/kit/circuit.js';
import type { Recorder } from '../hardware/kit/vcd.js';
import type { Steps } from '../support/steps.js';
import type { Hardware } from './circuit-monitor.js';

/** Few enough that a step is short at the largest window. */
export const TICKS_PER_STEP: number = 32;

/** One stretch of a circuit's work. */
export interface Run<Input, Output> {
  readonly count: number;
  input(index: number): Input;
  output(value: Output): void;
  /** More input will follow, so the clock stops when the circuit waits for it. Otherwise it runs until idle. */
  readonly isOpen?: boolean;
  /** What these clocks are called in the stats. Default 'cycles'. */
  readonly clockName?: string;
  /** Stops the clock early. */
  isDone?(): boolean;
}

/** Clocks one circuit for a stream. */
export class Simulation<Input, Output, Model extends Circuit<Input, Output> = Circuit<Input, Output>> {
  circuit: Model;
  readonly #hardware: Hardware;
  #reported: Record<string, number> = {};
  #recorder: Recorder | undefined;

  constructor(circuit: Model & Circuit<Input, Output>, hardware: Hardware) {
    this.circuit = circuit;
    this.#hardware = hardware;
    this.replace(circuit);
    this.#report(0);
  }

  /** A reset with other tables. The waveform goes on under the same names. */
  replace(circuit: Model): void {
    const { trace, tracesArrays } = this.#hardware;
    this.circuit = circuit;
    this.#reported = {};
    this.#recorder = trace?.writer.attach(circuit, tracesArrays, this.#recorder?.scope);
  }

  *run(run: Run<Input, Output>): Steps {
    const progress = { taken: 0, offered: run.count > 0 ? run.input(0) : undefined };
    for (;;) {
      const ticks = this.#tickAWhile(run, progress);
      this.#report(ticks, run.clockName);
      this.#hardware.trace?.send(ticks < TICKS_PER_STEP);
      if (ticks < TICKS_PER_STEP) return;
      yield;
    }
  }

  #report(ticks: number, clockName = 'cycles'): void {
    const { totals, peaks } = this.circuit;
    const { monitor } = this.#hardware;
    monitor.add(clockName, ticks);
    for (const name in totals) {
      monitor.add(name, totals[name].value - (this.#reported[name] ?? 0));
      this.#reported[name] = totals[name].value;
    }
    for (const name in peaks) monitor.notePeak(name, peaks[name].value);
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
