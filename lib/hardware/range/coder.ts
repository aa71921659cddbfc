import { Part } from '../kit/clock.js';
import { Counter, Flag, Register, widthFor } from '../kit/register.js';
import type { Descent } from './frequency-tree.js';
import { MAX_SYMBOL_DIGITS } from './settings.js';

const FULL_SPAN = 2 ** 32 - 1;
const MIN_SIZE = 2 ** 16;
const MAX_TARGET = 2 ** 16 - 1;

/** An interval after one symbol, before its settled digits leave. */
interface Narrowing {
  readonly low: number;
  readonly size: number;
  readonly gap: number;
  readonly digits: number;
}

/** What a decoder divides. */
export interface Dividends {
  readonly span: number;
  readonly gap: number;
}

function settledDigits(low: number, size: number): number {
  return Math.min(Math.clz32(low ^ (low + size - 1)) >> 3, MAX_SYMBOL_DIGITS);
}

/** Damaged digits may give a target past every symbol. The narrowing that follows finds that out. */
export function targetOf({ span, gap }: Dividends, total: number): number {
  return Math.min(Math.floor(gap / Math.floor(span / total)), MAX_TARGET);
}

/**
 * One of the M coders of 3.2. Its arithmetic is too slow for one clock, so its registers hold the
 * operands still while a counter runs down, and the result is read in the last clock.
 */
export class Coder extends Part {
  readonly low: Register = new Register(this, 'low', 32);
  /** How far a decoder's code lies above `low`. */
  readonly gap: Register = new Register(this, 'gap', 32);
  /** A decoder's symbol is in this coder or in the tree, so the interval is not yet ready for the next. */
  readonly reserved: Flag = new Flag(this, 'reserved');
  readonly symbol: Register = new Register(this, 'symbol', 8);
  /** The clocks until a decoder's two divisions give its target. */
  readonly dividing: Counter;
  /** The clocks until the interval is narrowed. */
  readonly narrowing: Counter;
  /** The interval's size less one. */
  readonly #span = new Register(this, 'span', 32);
  readonly #below = new Register(this, 'below', 16);
  readonly #frequency = new Register(this, 'frequency', 16);
  readonly #total = new Register(this, 'total', 16);
  readonly #model = new Register(this, 'model', 3);
  readonly #halve = new Register(this, 'halve', 1);
  readonly #lane: number;

  constructor(parent: Part, lane: number, latency: number) {
    super(parent, `coder${lane}`);
    this.#lane = lane;
    this.dividing = new Counter(this, 'dividing', widthFor(latency));
    this.narrowing = new Counter(this, 'narrowing', widthFor(latency));
  }

  get dividends(): Dividends {
    return { span: this.#span.value, gap: this.gap.value };
  }

  open(code: number): void {
    this.low.set(0);
    this.#span.set(FULL_SPAN);
    this.gap.set(code);
  }

  countDown(): void {
    if (this.dividing.value > 0) this.dividing.add(-1);
    if (this.narrowing.value > 0) this.narrowing.add(-1);
  }

  /** A decoder takes its next total from the root before the symbol is known. */
  startDividing({ model, total, halve }: Descent, clocks: number): void {
    this.#model.set(model);
    this.#total.set(total);
    this.#halve.set(halve);
    this.reserved.setTo(true);
    this.dividing.set(clocks);
  }

  /** What the tree must search for, in the divisions' last clock. */
  search(): Descent {
    const total = this.#total.value;
    const target = targetOf(this.dividends, total);
    const [model, halve] = [this.#model.value, this.#halve.value];
    return { lane: this.#lane, model, symbol: 0, target, below: 0, frequency: total, total, halve };
  }

  startNarrowing({ symbol, below, frequency, total }: Descent, clocks: number): void {
    this.symbol.set(symbol);
    this.#below.set(below);
    this.#frequency.set(frequency);
    this.#total.set(total);
    this.narrowing.set(clocks);
  }

  /** In a decoder, `step` is the first division's quotient, whose operands have not changed since. */
  narrow(): Narrowing {
    const step = Math.floor(this.#span.value / this.#total.value);
    const skipped = step * this.#below.value;
    const low = this.low.value + skipped;
    let size = step * this.#frequency.value;
    const scale = 1 << (8 * settledDigits(low, size));
    if (size * scale <= MIN_SIZE) {
      // Stuck on a digit's boundary. Giving up the part above it means that no carry can ever arise.
      const unit = 2 ** 24 / scale;
      size = unit - (low % unit);
    }
    return { low, size, gap: this.gap.value - skipped, digits: settledDigits(low, size) };
  }

  /** Shifts the settled digits out, and gives the new span. */
  shiftOut({ low, size, digits }: Narrowing): number {
    const span = size * (1 << (8 * digits)) - 1;
    this.low.set((low << (8 * digits)) >>> 0);
    this.#span.set(span);
    return span;
  }

  /** A decoder shifts in as many digits as it shifts out. */
  shiftIn(narrowing: Narrowing, incoming: number): Dividends {
    const gap = narrowing.gap * (1 << (8 * narrowing.digits)) + incoming;
    this.gap.set(gap);
    this.reserved.setTo(false);
    return { span: this.shiftOut(narrowing), gap };
  }
}
