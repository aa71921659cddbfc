import { Part } from '../kit/clock.js';
import { Flag } from '../kit/register.js';
import { BlockWalker, HEADER, SIZE_BYTES } from './block-walker.js';
import type { SeriesBuffer } from './series-buffer.js';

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
