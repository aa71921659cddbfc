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

/** Regroups a stream of bits, between wide symbols and bytes. The first bit is highest. */
class Gearbox extends Part {
  readonly count: Counter = new Counter(this, 'count', 4);
  readonly #held: Register;

  constructor(parent: Part, symbolBits: number) {
    super(parent, 'gearbox');
    this.#held = new Register(this, 'held', symbolBits - 1);
  }

  /** Takes `inBits` of `word`, and gives `outBits` if it then has as many. */
  step(word: number, inBits: number, outBits: number): number | undefined {
    const count = this.count.value + inBits;
    const bits = ((this.#held.value % 2 ** this.count.value) << inBits) | word;
    const left = count >= outBits ? count - outBits : count;
    this.count.set(left);
    this.#held.set(bits % 2 ** left);
    return count >= outBits ? bits >> left : undefined;
  }
}

function gearboxFor(parent: Part, [symbols]: readonly SeriesBuffer[]): Gearbox | undefined {
  return symbols.itemBits > 8 ? new Gearbox(parent, symbols.itemBits) : undefined;
}

/** Sends a gathered block, a byte a clock: the sizes of its series, and then the series (paragraph 0114). */
export class Framer extends Part {
  readonly sending: Flag = new Flag(this, 'sending');
  readonly #buffers: readonly SeriesBuffer[];
  readonly #walker: BlockWalker;
  readonly #gearbox: Gearbox | undefined;

  constructor(parent: Part, buffers: readonly SeriesBuffer[]) {
    super(parent, 'framer');
    this.#buffers = buffers;
    this.#gearbox = gearboxFor(this, buffers);
    this.#walker = new BlockWalker(
      this,
      buffers.map(({ size }) => size),
    );
  }

  /** Takes over the block that the buffers have gathered. */
  start(): void {
    for (const buffer of this.#buffers) buffer.swap();
    this.#gearbox?.count.set(0);
    this.sending.setTo(true);
  }

  /** Returns the byte that leaves in this clock. */
  step(): number | undefined {
    if (!this.sending.isSet) return undefined;
    const [section, address] = [this.#walker.section.value, this.#walker.address.value];
    if (this.#walker.step()) this.sending.setTo(false);
    if (section !== HEADER)
      return this.#gearbox ? this.#nextWideByte(this.#gearbox) : this.#buffers[section - 1].wordAt(address);
    const { size } = this.#buffers[Math.floor(address / SIZE_BYTES)];
    return (size.value >>> (24 - 8 * (address % SIZE_BYTES))) & 0xff;
  }

  /** A symbol is read whenever the bits that are left make no byte. Zeros follow the last one. */
  #nextWideByte(gearbox: Gearbox): number | undefined {
    const [symbols] = this.#buffers;
    if (gearbox.count.value >= 8) return gearbox.step(0, 0, 8);
    symbols.skipItem();
    return gearbox.step(symbols.item ?? 0, symbols.itemBits, 8);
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
  readonly #gearbox: Gearbox | undefined;

  /** The buffer of the symbols is first, and those of the columns follow. */
  constructor(parent: Part, buffers: readonly SeriesBuffer[], blockSize: number) {
    super(parent, 'header_parser');
    this.#buffers = buffers;
    this.#gearbox = gearboxFor(this, buffers);
    this.#blockSize = blockSize;
    this.#sizes = buffers.map((_, series) => new Register(this, `bits${series}`, 32));
    this.#walker = new BlockWalker(this, this.#sizes);
  }

  take(byte: number, endsPacket: boolean): void {
    const walker = this.#walker;
    if (walker.section.value === HEADER) this.#takeSize(byte, walker.address.value);
    else if (this.#gearbox) this.#takeWideByte(this.#gearbox, byte);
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

  #takeWideByte(gearbox: Gearbox, byte: number): void {
    const [symbols] = this.#buffers;
    const symbol = gearbox.step(byte, 8, symbols.itemBits);
    if (symbol !== undefined) symbols.append(symbol, symbols.itemBits);
  }

  #takeSize(byte: number, address: number): void {
    this.#gearbox?.count.set(0);
    const series = Math.floor(address / SIZE_BYTES);
    const bits = ((this.#sizes[series].value << 8) | byte) >>> 0;
    this.#sizes[series].set(bits);
    const items = bits / this.#buffers[series].itemBits;
    const fits = Number.isInteger(items) && items > 0 && items <= this.#blockSize;
    if (address % SIZE_BYTES === SIZE_BYTES - 1 && !fits) this.damaged.setTo(true);
  }
}
