import { Part } from '../kit/clock.js';
import { Flag, Register } from '../kit/register.js';
import { BlockWalker, HEADER, SIZE_BYTES } from './block-walker.js';
import type { SeriesBuffer } from './series-buffer.js';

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
