// The frequency processor of 3.1: nine elements in a row, each of which touches one node a symbol.
import { Memory } from '../kit/arrays.js';
import { Part } from '../kit/clock.js';
import { Flag, Register } from '../kit/register.js';
import { NodeMemory, saveCells } from './node-memory.js';
import { INCREMENT, MAX_TOTAL, type RangeSettings } from './settings.js';

/** A symbol on its way down the tree. `below` and `frequency` are those of the subtree that it has reached. */
export interface Descent {
  lane: number;
  model: number;
  /** An encoder's whole symbol, or the bits that a decoder has found so far, at the top. */
  symbol: number;
  /** Where a decoder's code lies among the frequencies. */
  target: number;
  below: number;
  frequency: number;
  total: number;
  /** 1 if the model is halved after this symbol. */
  halve: number;
}

const WIDTHS: Descent = { lane: 5, model: 3, symbol: 8, target: 16, below: 16, frequency: 16, total: 16, halve: 1 };

/** The registers between two elements. */
export class Latch extends Part {
  readonly valid: Flag = new Flag(this, 'valid');
  readonly #fields = Object.fromEntries(
    Object.entries(WIDTHS).map(([name, width]) => [name, new Register(this, name, width)]),
  ) as Record<keyof Descent, Register>;

  get lane(): number {
    return this.#fields.lane.value;
  }

  get(): Descent | undefined {
    if (!this.valid.isSet) return undefined;
    const { lane, model, symbol, target, below, frequency, total, halve } = this.#fields;
    return {
      lane: lane.value,
      model: model.value,
      symbol: symbol.value,
      target: target.value,
      below: below.value,
      frequency: frequency.value,
      total: total.value,
      halve: halve.value,
    };
  }

  set(descent: Descent | undefined): void {
    this.valid.setTo(descent !== undefined);
    if (!descent) return;
    const fields = this.#fields;
    fields.lane.set(descent.lane);
    fields.model.set(descent.model);
    fields.symbol.set(descent.symbol);
    fields.target.set(descent.target);
    fields.below.set(descent.below);
    fields.frequency.set(descent.frequency);
    fields.total.set(descent.total);
    fields.halve.set(descent.halve);
  }
}

/** PE0 holds each model's whole count. It needs no symbol, so a decoder can run it ahead of the coders. */
export class RootElement extends Part {
  readonly nodes: Memory;

  constructor(parent: Part, models: number) {
    super(parent, 'pe0');
    this.nodes = new Memory(this, 'nodes', 16, models);
  }

  save(): () => void {
    return saveCells([this.nodes]);
  }

  begin(lane: number, model: number, symbol: number): Descent {
    const count = this.nodes.cells[model];
    const total = count + 256;
    const halve = Number(total + INCREMENT > MAX_TOTAL);
    this.nodes.write(model, (count + INCREMENT) >> halve);
    return { lane, model, symbol, target: 0, below: 0, frequency: total, total, halve };
  }
}

/** PE1 to PE8 each decide one bit. Of two siblings only the lower one's count is stored. */
export class Element extends Part {
  readonly nodes: NodeMemory;
  /** The symbols under a child, each with a frequency of its count plus one. Also this element's bit. */
  readonly #leaves: number;

  constructor(parent: Part, depth: number, settings: RangeSettings) {
    super(parent, `pe${depth}`);
    this.#leaves = 256 >> depth;
    this.nodes = new NodeMemory(this, 1 << (depth - 1), settings);
  }

  step(descent: Descent | undefined, isDecoding: boolean): Descent | undefined {
    const { nodes } = this;
    if (!descent) {
      nodes.refreshNext();
      return undefined;
    }
    const node = Math.floor(descent.symbol / (2 * this.#leaves));
    const count = nodes.read(descent.model, node);
    const lower = count + this.#leaves;
    const isUpper = isDecoding ? descent.target >= descent.below + lower : (descent.symbol & this.#leaves) !== 0;
    if (isUpper) {
      descent.symbol |= this.#leaves;
      descent.below += lower;
      descent.frequency -= lower;
    } else {
      nodes.write(descent.model, node, count + INCREMENT);
      descent.frequency = lower;
    }
    if (descent.halve) nodes.halve(descent.model);
    return descent;
  }
}
