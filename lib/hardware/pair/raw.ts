// The circuits for the raw format. A block begins with its sizes, and its flags follow its symbols, so each side holds
// a whole block. Every buffer has two banks, so that one block can enter while the one before leaves.
//
//   bytes ──▶ stages ──▶ buffers: symbols and flag columns ──▶ framer ──▶ blocks
//   blocks ──▶ header parser ──▶ buffers: symbols and flag columns ──▶ stages ──▶ bytes
import type { Stage } from '../../support/pair-table.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit, requireFields } from '../kit/circuit.js';
import { Counter, Flag, widthFor } from '../kit/register.js';
import { Compressor, stepCompressors } from './compressor.js';
import { areDecompressorsReady, Decompressor, stepDecompressors } from './decompressor.js';
import { Framer, HeaderParser } from './framing.js';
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
    this.#symbols = new SeriesBuffer(this.top, 'symbols', stages[0].symbolBits, blockSize);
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
      if (index === this.stages.length - 1) this.#symbols.append(symbol.value, symbol.width);
    }
    if (this.#gathered.isSet && !this.isSending) {
      this.#framer.start();
      this.#gathered.setTo(false);
    }
    const byte = this.#framer.step();
    return byte === undefined ? undefined : { byte };
  }
}

/**
 * The header parser, the buffers and the stages on one clock, joined as in latchpack_pair_decoder.v. The stages take a
 * block when the one before has left them. The next block is read while it is decoded.
 */
export class RawDecoder extends Circuit<ByteInput, ByteOutput> {
  /** @internal */
  readonly stages: readonly Decompressor[];
  readonly #symbols: SeriesBuffer;
  readonly #parser: HeaderParser;
  readonly #blockSize: number;
  readonly #given: Counter;
  readonly #decoding = new Flag(this.top, 'decoding');
  /** The packet's last byte has been taken, and the next packet waits until this one has left. */
  readonly #ending = new Flag(this.top, 'ending');
  /** The rest of a damaged packet is taken and dropped. */
  readonly #dropping = new Flag(this.top, 'dropping');
  readonly #fault = new Flag(this.top, 'fault');

  /** @internal */
  constructor(stages: readonly Stage[], blockSize: number) {
    super('pair_decoder', BYTE_INPUT, BYTE_OUTPUT);
    this.#blockSize = blockSize;
    this.#given = new Counter(this.top, 'given', widthFor(blockSize));
    this.stages = stages.map(
      (stage, index) => new Decompressor(this.top, `stage${index}`, stage, stage.hasFlags ? blockSize : 0),
    );
    this.#symbols = new SeriesBuffer(this.top, 'symbols', stages[0].symbolBits, blockSize);
    const columns = this.stages.flatMap(({ column }) => column ?? []);
    this.#parser = new HeaderParser(this.top, [this.#symbols, ...columns], blockSize);
  }

  /** The core's `error`: true from damage until the next packet starts. */
  get hasFault(): boolean {
    return this.#fault.isSet;
  }

  /** @internal */
  get hasBlock(): boolean {
    return this.#parser.hasBlock.isSet;
  }

  get inputReady(): boolean {
    return !this.hasBlock && !this.#parser.damaged.isSet && !this.#ending.isSet;
  }

  get idle(): boolean {
    return this.inputReady && !this.#decoding.isSet;
  }

  /** @internal */
  protected evaluate(input: ByteInput | undefined): ByteOutput | undefined {
    if (input) requireFields(input, 'byte');
    const isLast = Boolean(input?.last);
    if (this.#dropping.isSet) {
      this.#dropping.setTo(!isLast);
      return undefined;
    }
    if (this.#isDamaged()) {
      this.#abandonPacket(isLast || this.#ending.isSet);
      return undefined;
    }
    if (input) {
      this.#parser.take(input.byte, isLast);
      this.#ending.setTo(isLast);
      this.#fault.setTo(false);
    }
    if (this.#decoding.isSet) return this.#decode();
    if (this.hasBlock) {
      this.#parser.swap();
      this.#given.set(0);
      this.#decoding.setTo(true);
    }
    return undefined;
  }

  #decode(): ByteOutput | undefined {
    const byte = areDecompressorsReady(this.stages) ? this.#symbols.item : undefined;
    if (byte !== undefined) this.#symbols.skipItem();
    const symbol = byte === undefined ? undefined : { byte, last: this.#symbols.isAtLastItem };
    const output = stepDecompressors(this.stages, symbol);
    if (!output) return undefined;
    this.#given.add(1);
    if (output.last) this.#decoding.setTo(false);
    // The packet is over, unless its last block has yet to be decoded or is damaged.
    if (output.last && this.#ending.isSet) this.#ending.setTo(this.hasBlock || this.#parser.damaged.isSet);
    return { byte: output.byte };
  }

  /** The parser's damage waits until the block before it has left. */
  #isDamaged(): boolean {
    if (!this.#decoding.isSet) return this.#parser.damaged.isSet;
    return this.#given.value === this.#blockSize || this.stages.some(({ fault }) => fault.isSet);
  }

  #abandonPacket(hasEnded: boolean): void {
    for (const part of [this.#parser, ...this.stages]) part.clear();
    this.#decoding.setTo(false);
    this.#ending.setTo(false);
    this.#dropping.setTo(!hasEnded);
    this.#fault.setTo(true);
  }
}
