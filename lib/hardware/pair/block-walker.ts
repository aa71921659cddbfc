import { Part } from '../kit/clock.js';
import { Counter, type Register } from '../kit/register.js';

export const HEADER: number = 0;
export const SIZE_BYTES: number = 4;

/** Walks over a block's bytes, for the framer and for the header parser: the header, and then each series. */
export class BlockWalker extends Part {
  /** The header is section 0, and the series follow. */
  readonly section: Counter = new Counter(this, 'section', 4);
  /** The byte's place in its section. */
  readonly address: Counter = new Counter(this, 'address', 17);
  readonly #sizes: readonly Register[];

  /** `sizes` has the bits in each series. */
  constructor(parent: Part, sizes: readonly Register[]) {
    super(parent, 'walker');
    this.#sizes = sizes;
  }

  /** The section's bits from this byte on. */
  get bitsLeft(): number {
    const section = this.section.value;
    const bits = section === HEADER ? 8 * SIZE_BYTES * this.#sizes.length : this.#sizes[section - 1].value;
    return bits - 8 * this.address.value;
  }

  /** Moves to the next byte. Returns whether that ends the block. */
  step(): boolean {
    const endsSection = this.bitsLeft <= 8;
    const endsBlock = endsSection && this.section.value === this.#sizes.length;
    this.address.set(endsSection ? 0 : this.address.value + 1);
    if (endsSection) this.section.set(endsBlock ? HEADER : this.section.value + 1);
    return endsBlock;
  }
}
