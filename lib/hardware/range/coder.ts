import { Part } from '../kit/clock.js';
import { Counter, Flag, Register, widthFor } from '../kit/register.js';
import type { Descent } from './frequency-tree.js';
import { MAX_SYMBOL_DIGITS } from './settings.js';

const FULL_SPAN = 2 ** 32 - 1;
const MIN_SIZE = 2 ** 16;

/** An interval after one symbol, before its settled digits leave. */
export interface Narrowing {
  readonly low: number;
  readonly size: number;
  readonly gap: number;
  readonly digits: number;
}

function settledDigits(low: number, size: number): number {
  return Math.min(Math.clz32(low ^ (low + size - 1)) >> 3, MAX_SYMBOL_DIGITS);
}

/** One of the M coders of 3.2. Its arithmetic is too slow for one clock, so it has `latency` of them. */
export class Coder extends Part {
  readonly low: Register = new Register(this, 'low', 32);
  /** How far a decoder's code lies above `low`. */
  readonly gap: Register = new Register(this, 'gap', 32);
  /** A decoder's symbol is in the tree or in this coder, so the interval is not yet ready for the next. */
  readonly reserved: Flag = new Flag(this, 'reserved');
  readonly symbol: Register = new Register(this, 'symbol', 8);
  readonly clocksLeft: Counter;
  /** The interval's size less one. */
  readonly #span = new Register(this, 'span', 32);
  readonly #below = new Register(this, 'below', 16);
  readonly #frequency = new Register(this, 'frequency', 16);
  readonly #total = new Register(this, 'total', 16);
  readonly #latency: number;

  constructor(parent: Part, lane: number, latency: number) {
    super(parent, `coder${lane}`);
    this.#latency = latency;
    this.clocksLeft = new Counter(this, 'clocks_left', widthFor(latency));
  }

  open(code: number): void {
    this.low.set(0);
    this.#span.set(FULL_SPAN);
    this.gap.set(code);
  }

  targetIn(total: number): number {
    return Math.floor(this.gap.value / Math.floor(this.#span.value / total));
  }

  accept({ symbol, below, frequency, total }: Descent): void {
    this.symbol.set(symbol);
    this.#below.set(below);
    this.#frequency.set(frequency);
    this.#total.set(total);
    this.clocksLeft.set(this.#latency);
  }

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

  /** Shifts the settled digits out. A decoder shifts as many in. */
  finish({ low, size, gap, digits }: Narrowing, incoming: number | undefined): void {
    const scale = 1 << (8 * digits);
    this.low.set((low << (8 * digits)) >>> 0);
    this.#span.set(size * scale - 1);
    if (incoming === undefined) return;
    this.gap.set(gap * scale + incoming);
    this.reserved.setTo(false);
  }
}
