// The framer and the header parser, which write and read the raw format's blocks.
import { Part } from '../kit/clock.js';
import { Counter, Flag, Register } from '../kit/register.js';
import type { SeriesBuffer } from './series-buffer.js';

const HEADER: number = 0;
const SIZE_BYTES: number = 4;

/** Walks over a block's bytes, for the framer and for the header parser: the header, and then each series. */
class BlockWalker extends Part {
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

/** Sends a gathered block, a byte a clock: the sizes of its series, and then the series (paragraph 0114). */
export class Framer extends Part {
  readonly sending: Flag = new Flag(this, 'sending');
  readonly #buffers: readonly SeriesBuffer[];
  readonly #walker: BlockWalker;

  constructor(parent: Part, buffers: readonly SeriesBuffer[]) {
    super(parent, 'framer');
    this.#buffers = buffers;
    this.#walker = new BlockWalker(
      this,
      buffers.map(({ size }) => size),
    );
  }

  /** Takes over the block that the buffers have gathered. */
  start(): void {
    for (const buffer of this.#buffers) buffer.swap();
    this.sending.setTo(true);
  }

  /** Returns the byte that leaves in this clock. */
  step(): number | undefined {
    if (!this.sending.isSet) return undefined;
    const [section, address] = [this.#walker.section.value, this.#walker.address.value];
    if (this.#walker.step()) this.sending.setTo(false);
    if (section !== HEADER) return this.#buffers[section - 1].byteAt(address);
    const { size } = this.#buffers[Math.floor(address / SIZE_BYTES)];
    return (size.value >>> (24 - 8 * (address % SIZE_BYTES))) & 0xff;
  }
}

/**
 * Latches a block's sizes, and then deals its bytes out to the buffers, one a clock (paragraph 0115). It checks only
 * that each series fits. The stages find the sizes that disagree with one another.
 */
export class HeaderParser extends Part {
  /** A whole block waits in the buffers. */
  readonly hasBlock: Flag = new Flag(this, 'has_block');
  /** A size is impossible, or the packet ended inside a block. */
  readonly damaged: Flag = new Flag(this, 'damaged');
  readonly #buffers: readonly SeriesBuffer[];
  readonly #blockSize: number;
  readonly #sizes: readonly Register[];
  readonly #walker: BlockWalker;

  /** The buffer of the symbols is first, and those of the columns follow. */
  constructor(parent: Part, buffers: readonly SeriesBuffer[], blockSize: number) {
    super(parent, 'header_parser');
    this.#buffers = buffers;
    this.#blockSize = blockSize;
    this.#sizes = buffers.map((_, series) => new Register(this, `bits${series}`, 32));
    this.#walker = new BlockWalker(this, this.#sizes);
  }

  take(byte: number, endsPacket: boolean): void {
    const walker = this.#walker;
    if (walker.section.value === HEADER) this.#takeSize(byte, walker.address.value);
    else this.#buffers[walker.section.value - 1].append(byte, Math.min(8, walker.bitsLeft));
    if (walker.step()) this.hasBlock.setTo(true);
    else if (endsPacket) this.damaged.setTo(true);
  }

  /** Hands the block over to the stages. */
  swap(): void {
    for (const buffer of this.#buffers) buffer.swap();
    this.hasBlock.setTo(false);
  }

  clear(): void {
    for (const buffer of this.#buffers) buffer.clear();
    for (const register of [this.hasBlock, this.damaged, this.#walker.section, this.#walker.address]) register.set(0);
  }

  #takeSize(byte: number, address: number): void {
    const series = Math.floor(address / SIZE_BYTES);
    const bits = ((this.#sizes[series].value << 8) | byte) >>> 0;
    this.#sizes[series].set(bits);
    const items = series === 0 ? bits / 8 : bits;
    const fits = Number.isInteger(items) && items > 0 && items <= this.#blockSize;
    if (address % SIZE_BYTES === SIZE_BYTES - 1 && !fits) this.damaged.setTo(true);
  }
}
