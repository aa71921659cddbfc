// One string at a time: from text to wide symbols, and from packed symbols back to text.
/// <reference lib="es2024.string" />
import { type PieceCoder, pieceCoderOf } from '../codecs/pair/groups.js';
import { MAX_CODE_BYTES, type PairStage, readStages } from '../codecs/pair/stage.js';
import { CELL_BYTES, SPAN_BITS, spellingsOf } from '../codecs/pair/wide.js';
import { invalidType, invalidValue, refused } from '../support/argument-errors.js';
import { type BytesLike, toBytes } from '../support/bytes.js';
import { corrupt, tooLarge, truncated } from '../support/errors.js';
import { isWide, packSymbols, type Stage } from '../support/pair-table.js';

/** Codes single strings. The bytes have no header and no checksum, and equal strings give equal bytes. */
export interface StringCodec {
  /** Refuses a lone surrogate, which UTF-8 cannot hold. */
  encode(text: string): Uint8Array;
  /** Throws a LatchpackError for bytes that `encode` cannot have written, as far as the bytes show that. */
  decode(bytes: Exclude<BytesLike, string>): string;
}

/** A symbol is read from the 4 bytes that it starts in, so packed symbols are followed by this many spare ones. */
export const SPARE_BYTES: number = 3;

/** Strings up to this size use arrays that the coder keeps. Allocating one costs more than coding a short string. */
const SHORT_BYTES = 1024;
/** Engines refuse longer strings. */
const MAX_TEXT_BYTES = 2 ** 31 - 2 * CELL_BYTES;
const LENGTH_MASK = (1 << SPAN_BITS) - 1;

const ENCODER = new TextEncoder();
const DECODER = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function checkText(text: unknown, name: string): asserts text is string {
  if (typeof text !== 'string') throw invalidType(name, 'a string', text);
  if (!text.isWellFormed())
    throw refused(`"${name}" has a lone surrogate at index ${text.search(/\p{Surrogate}/u)}, which UTF-8 cannot hold`);
}

export function readWideStages(values: unknown, path: string): Stage[] {
  const stages = readStages(values, path);
  if (isWide(stages[0])) return stages;
  throw invalidValue(`${path}[0].symbolBits`, '9 to 12, as only wide stages can code every string', 8);
}

/** The symbol that starts at `bit`. */
export function symbolAt(packed: DataView, bit: number, symbolBits: number): number {
  return (packed.getInt32(bit >>> 3) << (bit & 7)) >>> (32 - symbolBits);
}

export class TextToSymbols {
  readonly #stages: readonly PieceCoder[];
  readonly #bytes = new Uint8Array(SHORT_BYTES);
  readonly #banks = [new Uint16Array(SHORT_BYTES), new Uint16Array(SHORT_BYTES)];

  constructor(stages: readonly Stage[]) {
    this.#stages = stages.map((stage) => pieceCoderOf(stage));
  }

  /** The text must be well-formed. The result is valid until the next call. */
  symbolsOf(text: string): Uint16Array {
    const isShort = 3 * text.length <= SHORT_BYTES;
    const bytes = isShort ? this.#bytes : ENCODER.encode(text);
    let count = isShort ? ENCODER.encodeInto(text, bytes).written : bytes.length;
    let [symbols, next] = isShort ? this.#banks : [new Uint16Array(count), new Uint16Array(count)];
    for (let at = 0; at < count; at++) symbols[at] = bytes[at];
    for (const stage of this.#stages) {
      count = stage(symbols, 0, count, next, 0);
      [symbols, next] = [next, symbols];
    }
    return symbols.subarray(0, count);
  }
}

export class SymbolsToText {
  readonly #symbolBits: number;
  readonly #spans: Uint32Array;
  /**
   * The codes' bytes, as the widest numbers that JavaScript copies quickly. An engine may change the bits of a NaN,
   * but no piece of valid UTF-8 is one: its last two bytes would be one of 0xf0 and up, and then 0x7f or 0xff.
   */
  readonly #cells: Float64Array;
  readonly #short = new DataView(new ArrayBuffer(SHORT_BYTES + MAX_CODE_BYTES));
  /** Views of the first bytes of `#short`, by their count. Making one for each string would take a third of the time. */
  readonly #starts = new Array<Uint8Array | undefined>(SHORT_BYTES + 1);

  constructor(stages: readonly Stage[]) {
    const { spans, bytes } = spellingsOf(stages);
    this.#symbolBits = stages[0].symbolBits;
    this.#spans = spans;
    this.#cells = new Float64Array(bytes.buffer);
  }

  /** The text of the symbols from bit `from` up to bit `to`. */
  textOf(packed: DataView, from: number, to: number): string {
    const count = this.#spell(packed, from, to, this.#short, SHORT_BYTES);
    if (count <= SHORT_BYTES) {
      this.#starts[count] ??= new Uint8Array(this.#short.buffer, 0, count);
      return decodeText(this.#starts[count]);
    }
    let size = 0;
    for (let bit = from; bit < to; bit += this.#symbolBits)
      size += this.#spans[symbolAt(packed, bit, this.#symbolBits)] & LENGTH_MASK;
    if (size > MAX_TEXT_BYTES) throw tooLarge(`A string of ${size} bytes is too long`, 0);
    const long = new ArrayBuffer(size + CELL_BYTES);
    return decodeText(new Uint8Array(long, 0, this.#spell(packed, from, to, new DataView(long), size)));
  }

  /** Returns the count of bytes that it wrote. It stops once that is more than `limit`. */
  #spell(packed: DataView, from: number, to: number, out: DataView, limit: number): number {
    const symbolBits = this.#symbolBits;
    const spans = this.#spans;
    const cells = this.#cells;
    let count = 0;
    for (let bit = from; bit < to && count <= limit; bit += symbolBits) {
      const span = spans[symbolAt(packed, bit, symbolBits)];
      const length = span & LENGTH_MASK;
      const cell = span >> (SPAN_BITS + 3);
      out.setFloat64(count, cells[cell], true);
      out.setFloat64(count + 8, cells[cell + 1], true);
      if ((length - 1) >>> 0 >= CELL_BYTES) {
        if (length === 0) throw corrupt('a code is in none of the tables', (bit - from) >>> 3);
        for (let done = CELL_BYTES; done < length; done += 8)
          out.setFloat64(count + done, cells[cell + done / 8], true);
      }
      count += length;
    }
    return count;
  }
}

function decodeText(bytes: Uint8Array): string {
  try {
    return DECODER.decode(bytes);
  } catch (error) {
    throw error instanceof TypeError
      ? corrupt('the codes do not spell UTF-8', 0)
      : tooLarge(`A string of ${bytes.length} bytes is too long`, 0);
  }
}

/** Codes single strings with wide stages, such as those of `packStrings` or `trainPairStages`. */
export function createStringCodec(stages: readonly PairStage[]): StringCodec {
  const checked = readWideStages(stages, 'stages');
  const [{ symbolBits }] = checked;
  const [writer, reader] = [new TextToSymbols(checked), new SymbolsToText(checked)];
  const short = new Uint8Array(SHORT_BYTES + SPARE_BYTES);
  const shortView = new DataView(short.buffer);
  return {
    encode(text) {
      checkText(text, 'text');
      return packSymbols(writer.symbolsOf(text), symbolBits);
    },
    decode(input) {
      if (typeof input === 'string') throw invalidType('bytes', 'a Buffer, TypedArray, DataView or ArrayBuffer', input);
      const bytes = input instanceof Uint8Array && input.length > 0 ? input : toBytes(input, 'bytes');
      const { length } = bytes;
      if (8 * length >= 2 ** 32) throw tooLarge(`${length} bytes are too many for one string`, 0);
      const spareBits = (8 * length) % symbolBits;
      if (spareBits >= 8 || (bytes[length - 1] & ((1 << spareBits) - 1)) !== 0)
        throw truncated('inside a code', length);
      const padded = length <= SHORT_BYTES ? short : new Uint8Array(length + SPARE_BYTES);
      padded.set(bytes);
      return reader.textOf(padded === short ? shortView : new DataView(padded.buffer), 0, 8 * length - spareBits);
    },
  };
}
