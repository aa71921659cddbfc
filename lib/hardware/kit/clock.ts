/** Anything that a user can read and a waveform can show. */
export interface Signal {
  /** Its path from the circuit's top, with dots between the parts. */
  readonly name: string;
  readonly width: number;
  /** 1 unless it is an array. */
  readonly length: number;
  at(cell: number): number;
}

/** The old and the next values of many plain registers, side by side, so that an edge is one copy. */
interface RegisterFile {
  readonly now: Float64Array;
  readonly next: Float64Array;
}

const FILE_REGISTERS = 256;

/** Parts compute next values from the old ones, in any order. An edge then commits them all at once. */
export class Clock {
  readonly signals: Signal[] = [];
  /** What the arrays that were written in this clock do at its end. */
  readonly scheduled: ((enable: boolean) => void)[] = [];
  readonly #files: RegisterFile[] = [];
  #registers = 0;

  /** Room for one more plain register. */
  allocate(): [file: RegisterFile, index: number] {
    const index = this.#registers++ % FILE_REGISTERS;
    if (index === 0)
      this.#files.push({ now: new Float64Array(FILE_REGISTERS), next: new Float64Array(FILE_REGISTERS) });
    return [this.#files[this.#files.length - 1], index];
  }

  /** With `enable` low, the next values are dropped. */
  edge(enable: boolean): void {
    for (const { now, next } of this.#files) {
      if (enable) now.set(next);
      else next.set(now);
    }
    for (let settle = this.scheduled.pop(); settle; settle = this.scheduled.pop()) settle(enable);
  }
}

/** A block of the diagram. It gives its registers their clock and the front of their names. */
export class Part {
  readonly clock: Clock;
  readonly prefix: string;

  /** Without a parent, this is the top of a circuit. */
  constructor(parent?: Part, name?: string) {
    this.clock = parent?.clock ?? new Clock();
    this.prefix = parent ? `${parent.prefix}${name}.` : '';
  }
}
