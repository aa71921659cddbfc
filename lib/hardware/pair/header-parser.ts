import { BYTE_INPUT, type ByteInput, Circuit } from '../kit/circuit.js';
import { Counter, Register } from '../kit/register.js';

/** A byte for the decoder's buffers. Series 0 is the symbols, and the flag columns follow. */
export interface SeriesByte {
  readonly series: number;
  readonly byte: number;
}

/** The header parser of 0115. It latches a block's sizes, and then deals its bytes out, one a clock. */
export class HeaderParser extends Circuit<ByteInput, SeriesByte> {
  readonly sizes: readonly Register[];
  /** 0 is the header, and each series follows. */
  readonly #section = new Counter(this.top, 'section', 4);
  readonly #address = new Counter(this.top, 'address', 17);
  readonly inputReady = true;
  readonly idle = true;

  constructor(columns: number) {
    super('pair_header_parser', BYTE_INPUT, { series: 4, byte: 8 });
    this.sizes = Array.from({ length: 1 + columns }, (_, series) => new Register(this.top, `bits${series}`, 32));
  }

  protected evaluate(input: ByteInput | undefined): SeriesByte | undefined {
    if (!input) return undefined;
    const { sizes } = this;
    const [section, address] = [this.#section.value, this.#address.value];
    const endsSection = address + 1 === (section === 0 ? 4 * sizes.length : Math.ceil(sizes[section - 1].value / 8));
    this.#address.set(endsSection ? 0 : address + 1);
    if (endsSection) this.#section.set((section + 1) % (sizes.length + 1));
    if (section > 0) return { series: section - 1, byte: input.byte };
    sizes[address >> 2].set(((sizes[address >> 2].value << 8) | input.byte) >>> 0);
    return undefined;
  }
}
