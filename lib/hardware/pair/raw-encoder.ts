import type { Stage } from '../../support/pair-table.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit, requireFields } from '../kit/circuit.js';
import { Counter, Flag, widthFor } from '../kit/register.js';
import { Compressor, stepCompressors } from './compressor.js';
import { Framer } from './framer.js';
import { SeriesBuffer } from './series-buffer.js';

/**
 * The stages, the buffers and the framer on one clock, joined as in latchpack_pair_encoder.v. A block is taken, drains
 * out of the stages, and waits until the framer is free. The next block is taken while it is sent.
 */
export class RawEncoder extends Circuit<ByteInput, ByteOutput> {
  /** @internal */
  readonly stages: readonly Compressor[];
  readonly #columns: readonly (SeriesBuffer | undefined)[];
  readonly #symbols: SeriesBuffer;
  readonly #framer: Framer;
  readonly #blockSize: number;
  readonly #taken: Counter;
  readonly #draining = new Flag(this.top, 'draining');
  readonly #gathered = new Flag(this.top, 'gathered');

  /** @internal */
  constructor(stages: readonly Stage[], blockSize: number) {
    super('pair_encoder', BYTE_INPUT, BYTE_OUTPUT);
    this.#blockSize = blockSize;
    this.#taken = new Counter(this.top, 'taken', widthFor(blockSize - 1));
    this.stages = stages.map((stage, index) => new Compressor(this.top, `stage${index}`, stage));
    this.#columns = stages.map(({ hasFlags }, index) =>
      hasFlags ? new SeriesBuffer(this.stages[index], 'column', 1, blockSize) : undefined,
    );
    this.#symbols = new SeriesBuffer(this.top, 'symbols', 8, blockSize);
    this.#framer = new Framer(this.top, [this.#symbols, ...this.#columns.filter((column) => column !== undefined)]);
  }

  /** Whether a stage without flags has met one of its own codes. Such a block does not decode to its input. */
  get hasFault(): boolean {
    return this.stages.some(({ collision }) => collision.isSet);
  }

  /** @internal */
  get isSending(): boolean {
    return this.#framer.sending.isSet;
  }

  get inputReady(): boolean {
    return !this.#draining.isSet && !this.#gathered.isSet;
  }

  get idle(): boolean {
    return this.inputReady && !this.isSending;
  }

  /** @internal */
  protected evaluate(input: ByteInput | undefined): ByteOutput | undefined {
    if (input) requireFields(input, 'byte');
    const endsBlock = input !== undefined && (Boolean(input.last) || this.#taken.value + 1 === this.#blockSize);
    if (input) this.#taken.set(endsBlock ? 0 : this.#taken.value + 1);
    if (endsBlock) this.#draining.setTo(true);
    if (stepCompressors(this.stages, input?.byte, endsBlock)) {
      this.#draining.setTo(false);
      this.#gathered.setTo(true);
    }

    for (const [index, { valid, flag, symbol }] of this.stages.entries()) {
      if (!valid.isSet) continue;
      this.#columns[index]?.append(flag.value << 7, 1);
      if (index === this.stages.length - 1) this.#symbols.append(symbol.value, 8);
    }
    if (this.#gathered.isSet && !this.isSending) {
      this.#framer.start();
      this.#gathered.setTo(false);
    }
    const byte = this.#framer.step();
    return byte === undefined ? undefined : { byte };
  }
}
