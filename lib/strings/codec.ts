// One string at a time: from text to wide symbols, and from packed symbols back to text.
/// <reference lib="es2024.string" />
import { type PieceCoder, pieceCoderOf } from '../codecs/pair/groups.js';
import { MAX_CODE_BYTES, type PairStage, readStages } from '../codecs/pair/stage.js';
import { spellingsOf } from '../codecs/pair/wide.js';
import { kernels } from '../kernels/instance.js';
import { invalidType, invalidValue, type Name, refused } from '../support/argument-errors.js';
import { type BytesLike, concat, copyPieces, NO_BYTES, toBytes, totalLength } from '../support/bytes.js';
import { corrupt, type LatchpackError, tooLarge, truncated } from '../support/errors.js';
import { isWide, MAX_SYMBOLS, packSymbols, type Stage } from '../support/pair-table.js';

/** Codes single strings. The bytes have no header and no checksum, and equal strings give equal bytes. */
export interface StringCodec {
  /** Refuses a lone surrogate, which UTF-8 cannot hold. */
  encode(text: string): Uint8Array<ArrayBuffer>;
  /** Throws a LatchpackError for bytes that `encode` cannot have written, as far as the bytes show that. */
  decode(bytes: Exclude<BytesLike, string>): string;
}

/** Strings up to this size use arrays that the coder keeps. Allocating one costs more than coding a short string. */
const SHORT_BYTES = 1024;
/** Engines refuse longer strings. */
const MAX_TEXT_BYTES = 2 ** 31 - 1;

const ENCODER = new TextEncoder();

export function checkText(text: unknown, name: string): asserts text is string {
  if (typeof text !== 'string') throw invalidType(name, 'a string', text);
  if (!text.isWellFormed())
    throw refused(`"${name}" has a lone surrogate at index ${text.search(/\p{Surrogate}/u)}, which UTF-8 cannot hold`);
}

export function readWideStages(values: unknown, path: Name): readonly Stage[] {
  const stages = readStages(values, path);
  if (isWide(stages[0])) return stages;
  throw invalidValue(`${path}[0].symbolBits`, '9 to 12, as only wide stages can code every string', 8);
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

/** The most symbols that one call spells. Even of the longest codes, they make one block. */
const RUN_SYMBOLS = MAX_SYMBOLS / MAX_CODE_BYTES;

/** The first bytes of the kernels' output, by their count. Making a view for each string would take a third of the time. */
const outputs: (Uint8Array | undefined)[] = Array(SHORT_BYTES).fill(undefined);

/** Gives the text of `count` packed symbols, from the one with the number `first`. */
export type TextReader = (packed: Int32Array, first: number, count: number) => string;

/**
 * Checking that the bytes are UTF-8 takes a tenth of the time, and is needless under a checksum.
 * This is a closure because reading a dozen fields for each string would take another tenth.
 */
export function textReaderOf(stages: readonly Stage[], checksUtf8: boolean): TextReader {
  const instance = kernels();
  const { spellPackedSymbols } = instance.call;
  const [{ symbolBits }] = stages;
  const spellings = spellingsOf(stages);
  const decoder = new TextDecoder('utf-8', { fatal: checksUtf8, ignoreBOM: true });
  let input: Int32Array = new Int32Array(0);

  /** The result is a view of the kernels' memory. */
  const spell = (packed: Int32Array, first: number, count: number): Uint8Array => {
    const table = spellings.load();
    // A view is empty once the memory has grown.
    if (input.length === 0) input = new Int32Array(instance.memory.buffer, instance.packed);
    const bit = Math.imul(first, symbolBits);
    const words = ((bit & 31) + Math.imul(count, symbolBits) + 31) >> 5;
    // Most strings then take one turn, which the processor can predict.
    for (let word = 0, from = bit >>> 5, to = input; word < words; word += 4, from += 4) {
      to[word] = packed[from];
      to[word + 1] = packed[from + 1];
      to[word + 2] = packed[from + 2];
      to[word + 3] = packed[from + 3];
    }
    const size = spellPackedSymbols(table, count, bit & 31, symbolBits);
    if (size < 0) throw corrupt('a code is in none of the tables', 0);
    const known = size < outputs.length ? outputs[size] : undefined;
    if (known?.length === size) return known;
    const output = size > 0 ? instance.memory.subarray(instance.plain, instance.plain + size) : NO_BYTES;
    if (size < outputs.length) outputs[size] = output;
    return output;
  };

  const spellLong = (packed: Int32Array, first: number, count: number): Uint8Array => {
    const pieces: Uint8Array[] = [];
    for (let done = 0, size = 0; done < count; done += RUN_SYMBOLS) {
      const piece = spell(packed, first + done, Math.min(count - done, RUN_SYMBOLS));
      size += piece.length;
      if (size > MAX_TEXT_BYTES) throw tooLong(size);
      pieces.push(piece.slice());
    }
    return concat(pieces);
  };

  return (packed, first, count) => {
    const bytes = count <= RUN_SYMBOLS ? spell(packed, first, count) : spellLong(packed, first, count);
    try {
      return decoder.decode(bytes);
    } catch (error) {
      throw (error as Error).name === 'TypeError' ? corrupt('the codes do not spell UTF-8', 0) : tooLong(bytes.length);
    }
  };
}

/** Packed symbols are copied 4 words at a time, so spare ones follow them. */
export function wordsOf(pieces: readonly Uint8Array[]): Int32Array {
  const words = new Int32Array(Math.ceil(totalLength(pieces) / 4) + 3);
  copyPieces(pieces, new Uint8Array(words.buffer), 0);
  return words;
}

function tooLong(bytes: number): LatchpackError {
  return tooLarge(`A string of ${bytes} bytes is longer than this engine allows`, 0);
}

/** Codes single strings with wide stages, such as those of `packStrings` or `trainPairStages`. */
export function createStringCodec(stages: readonly PairStage[]): StringCodec {
  const checked = readWideStages(stages, 'stages');
  const [{ symbolBits }] = checked;
  const [writer, textOf] = [new TextToSymbols(checked), textReaderOf(checked, true)];
  const shortWords = wordsOf([new Uint8Array(SHORT_BYTES)]);
  const short = new Uint8Array(shortWords.buffer);
  return {
    encode(text) {
      checkText(text, 'text');
      return packSymbols(writer.symbolsOf(text), symbolBits) as Uint8Array<ArrayBuffer>;
    },
    decode(input) {
      if (typeof input === 'string') throw invalidType('bytes', 'a Buffer, TypedArray, DataView or ArrayBuffer', input);
      const bytes = input instanceof Uint8Array && input.length > 0 ? input : toBytes(input, 'bytes');
      const { length } = bytes;
      if (8 * length >= 2 ** 31) throw tooLarge(`${length} bytes are too many for one string`, 0);
      const spareBits = (8 * length) % symbolBits;
      if (spareBits >= 8 || (bytes[length - 1] & ((1 << spareBits) - 1)) !== 0)
        throw truncated('inside a code', length);
      if (length <= SHORT_BYTES) short.set(bytes);
      return textOf(length <= SHORT_BYTES ? shortWords : wordsOf([bytes]), 0, (8 * length - spareBits) / symbolBits);
    },
  };
}
