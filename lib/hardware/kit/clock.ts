/** Something that holds state between clocks. Reads give the old value until the edge. */
export abstract class Storage {
  /** Its path from the circuit's top, with dots between the parts. */
  readonly name: string;
  readonly width: number;
  /** 1 for a plain register. */
  readonly length: number;
  #isScheduled = false;
  readonly #clock: Clock;

  constructor(part: Part, name: string, width: number, length: number) {
    this.name = part.prefix + name;
    this.width = width;
    this.length = length;
    this.#clock = part.clock;
    part.clock.storage.push(this);
  }

  abstract at(cell: number): number;

  /** Ends a clock. With `enable` low, what was scheduled is dropped. */
  settle(enable: boolean): void {
    this.#isScheduled = false;
    this.onEdge(enable);
  }

  protected abstract onEdge(enable: boolean): void;

  protected schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    this.#clock.scheduled.push(this);
  }
}

/** Parts compute next values from the old ones, in any order. An edge then commits them all at once. */
export class Clock {
  readonly storage: Storage[] = [];
  readonly scheduled: Storage[] = [];

  edge(enable: boolean): void {
    for (let next = this.scheduled.pop(); next; next = this.scheduled.pop()) next.settle(enable);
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
