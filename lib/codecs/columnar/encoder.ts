// The columnar encoder. The kernels survey a block, and split each stretch that has a shape into a body.
// This file codes bodies and plain bytes with lzHuffman, and keeps whichever is smaller.
import { kernels, needArenas, unlessRefused } from '../../kernels/instance.js';
import { LONG_BLOCK_BYTES } from '../../support/block-size.js';
import { pushVarint, varintBytes } from '../../support/byte-cursor.js';
import { Spare } from '../../support/byte-queue.js';
import { copyPieces, totalLength } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Codec } from '../codec.js';
import { type LzHuffmanSettings, WINDOW_SIZE } from '../lz-huffman/definition.js';
import { LzHuffmanEncoder } from '../lz-huffman/encoder.js';
import { BODY_GROWTH, blockDecoder, COLUMNAR, KINDS, LZ, PIECE_BYTES, RECORDS, STORED, TABLE } from './decoder.js';

/** A shorter block or stretch has too few rows to pay for a plan. */
const LEAST_SPLIT_BYTES = 4096;
/** Records gain nothing from longer segments, and these stay in the cache while each field is gathered. */
const RECORDS_BYTES = 4 * PIECE_BYTES;
/** The kernels' area for each section of a body. */
export const SECTION_BYTES: number = 1.25 * LONG_BLOCK_BYTES;

/** The lowest byte of a shape, as assembly/columnar/survey.ts has it. */
export const SHAPELESS: number = 0;
export const RECORD_SHAPE: number = 1;

/** A split segment that is below this share of the plain estimate needs no proof. */
const SURE_SHARE = 0.75;
/** Cutting a plain piece in two costs about this much, for its second set of Huffman codes. */
const CUT_BYTES = 150;

/** A part of a block. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly shape: number;
  /** A low estimate of what plain lzHuffman would make of it. */
  readonly plainEstimate: number;
}

/** A part of a body that gets a payload of its own. */
interface BodyPiece {
  readonly bytes: Uint8Array;
  readonly shortestMatch: number | undefined;
}

function varints(...numbers: number[]): Uint8Array {
  const bytes: number[] = [];
  for (const number of numbers) pushVarint(bytes, number);
  return new Uint8Array(bytes);
}

/** The parts of a piece's segment. They hold no view of the kernels' memory. */
function codePiece(coder: LzHuffmanEncoder, piece: Uint8Array, shortestMatch?: number): Uint8Array[] {
  const payload = coder.encodePayload(piece, piece.length - varintBytes(piece.length), shortestMatch);
  const head = piece.length * KINDS;
  return payload ? [varints(head + LZ, payload.length), payload.slice()] : [varints(head + STORED), piece.slice()];
}

/** The next multiple of `unit` after `offset`. */
function nextMultiple(offset: number, unit: number): number {
  return offset - (offset % unit) + unit;
}

const spareBody = /* @__PURE__ */ new Spare(BODY_GROWTH * LONG_BLOCK_BYTES);

/** Copies the kernels' body into `buffer`, which outlasts a `yield`, and cuts it where they say. */
function takePieces(buffer: Uint8Array, sectionBytes: readonly number[], cuts: Int32Array): BodyPiece[] {
  const { call, memory } = kernels();
  const pieces: BodyPiece[] = [];
  let used = 0;
  for (const [section, bytes] of sectionBytes.entries()) {
    const first = section * SECTION_BYTES;
    let start = first;
    for (const end of [...cuts.filter((cut) => cut > first && cut < first + bytes), first + bytes]) {
      for (let left = Math.ceil((end - start) / PIECE_BYTES); left > 0; left--) {
        const address = call.COLUMNAR_BODY.value + start;
        const length = Math.ceil((end - start) / left);
        buffer.set(memory.subarray(address, address + length), used);
        const shortestMatch = section === 2 ? call.shortestUsefulMatch(address, length) : undefined;
        pieces.push({ bytes: buffer.subarray(used, used + length), shortestMatch });
        used += length;
        start += length;
      }
    }
  }
  return pieces;
}

/** The parts of a split segment whose body the kernels have just written. Undefined if it is too long. */
function* codeBody(kind: number, plainBytes: number, level: number): Steps<Uint8Array[] | undefined> {
  const { call, memory } = kernels();
  const [planBytes, textBytes, planeBytes, cutCount] = new Int32Array(memory.buffer, call.COLUMNAR_CUTS.value, 4);
  const bodyBytes = planBytes + textBytes + planeBytes;
  if (bodyBytes > BODY_GROWTH * plainBytes) return undefined;
  const buffer = spareBody.take(bodyBytes) ?? new Uint8Array(bodyBytes);
  const cuts = new Int32Array(memory.buffer, call.COLUMNAR_CUTS.value + 16, cutCount);
  const pieces = takePieces(buffer, [planBytes, textBytes, planeBytes], cuts);

  const coder = new LzHuffmanEncoder({ level, windowSize: WINDOW_SIZE.default, dictionary: undefined });
  const parts = [varints(plainBytes * KINDS + kind, planBytes, textBytes, planeBytes)];
  let bytesSinceYield = PIECE_BYTES;
  for (const { bytes, shortestMatch } of pieces) {
    if (bytesSinceYield >= PIECE_BYTES / 2) {
      bytesSinceYield = 0;
      yield;
    }
    parts.push(...codePiece(coder, bytes, shortestMatch));
    bytesSinceYield += bytes.length;
  }
  coder.release();
  spareBody.offer(buffer);
  return parts;
}

/** One block on its way to a payload. */
class Draft {
  readonly plain: Uint8Array;
  readonly parts: Uint8Array[] = [];
  /** The bytes that those parts stand for. They have entered the window. */
  codedBytes = 0;
  hasSplit = false;

  constructor(plain: Uint8Array) {
    this.plain = plain;
  }
}

class Encoder extends LzHuffmanEncoder {
  readonly #level: number;
  readonly #windowSize: number;
  #isWhole = true;

  constructor(settings: LzHuffmanSettings) {
    super(settings);
    this.#level = settings.level;
    this.#windowSize = settings.windowSize;
  }

  override get loaded(): Uint8Array | undefined {
    return this.#isWhole ? super.loaded : undefined;
  }

  override *encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined> {
    const stretches = plain.length < LEAST_SPLIT_BYTES ? [] : this.#survey(plain);
    this.#isWhole = stretches.length === 0 && plain.length <= PIECE_BYTES;
    if (this.#isWhole) return this.encodePayload(plain, limit);

    const draft = new Draft(plain);
    for (const stretch of stretches) yield* this.#trySplit(draft, stretch);
    yield* this.#addPlain(draft, plain.length);
    let { parts } = draft;
    if (plain.length <= PIECE_BYTES) {
      if (draft.hasSplit) parts = [new Uint8Array(2), ...parts];
      else if (parts[1].length < plain.length) parts = [parts[1]];
    }
    const payloadBytes = totalLength(parts);
    if (payloadBytes > limit) return undefined;
    const { call, memory } = kernels();
    const address = call.COLUMNAR_BODY.value;
    return memory.subarray(address, copyPieces(parts, memory, address));
  }

  /** The stretches that are worth splitting. */
  #survey(plain: Uint8Array): Stretch[] {
    const { call } = kernels();
    needArenas(call.reserveColumnar);
    const { memory } = kernels();
    const block = call.COLUMNAR_BLOCK.value;
    memory.set(plain, block);
    const found = new Int32Array(memory.buffer, call.COLUMNAR_STRETCHES.value, 2 * call.surveyShapes(plain.length));
    const stretches: Stretch[] = [];
    for (let index = 0, start = 0; index < found.length; start = found[index], index += 2) {
      const [last, shape] = found.subarray(index);
      while (shape !== SHAPELESS && last - start >= LEAST_SPLIT_BYTES) {
        const cut = nextMultiple(start + PIECE_BYTES, RECORDS_BYTES);
        const end = (shape & 0xff) === RECORD_SHAPE && cut + PIECE_BYTES <= last ? cut : last;
        if (stretches.length === 0) call.openEstimates(plain.length, this.window.copyHistory(block), this.#windowSize);
        stretches.push({ start, end, shape, plainEstimate: call.estimatePlain(start, end) });
        start = end;
      }
    }
    return stretches;
  }

  /** Codes plain pieces up to `end`. They end where lzHuffman's own blocks would, and so come out the same. */
  *#addPlain(draft: Draft, end: number): Steps {
    while (draft.codedBytes < end) {
      const start = draft.codedBytes;
      draft.codedBytes = Math.min(nextMultiple(start, PIECE_BYTES), end);
      draft.parts.push(...codePiece(this, draft.plain.subarray(start, draft.codedBytes)));
      yield;
    }
  }

  *#trySplit(draft: Draft, stretch: Stretch): Steps {
    const { start, end, shape, plainEstimate } = stretch;
    const { call, memory } = kernels();
    const bytes = end - start;
    const isRecords = (shape & 0xff) === RECORD_SHAPE;
    memory.set(draft.plain.subarray(start, end), call.COLUMNAR_BLOCK.value);
    const found = unlessRefused(() =>
      isRecords ? call.writeRecords(bytes, shape >> 8) : call.writeTable(bytes, shape),
    );
    if (found === undefined) {
      if (bytes <= RECORDS_BYTES) return;
      const middle = nextMultiple(start + (bytes >> 1) - PIECE_BYTES / 2, PIECE_BYTES);
      yield* this.#trySplit(draft, { start, end: middle, shape, plainEstimate: 0 });
      yield* this.#trySplit(draft, { start: middle, end, shape, plainEstimate: 0 });
      return;
    }
    if (isRecords && found > 1.5 * plainEstimate) return;
    const parts = yield* codeBody(isRecords ? RECORDS : TABLE, bytes, this.#level);
    if (parts) yield* this.#keepSmaller(draft, stretch, parts);
  }

  *#keepSmaller(draft: Draft, { start, end, plainEstimate }: Stretch, parts: Uint8Array[]): Steps {
    const isEdge = (offset: number): boolean => offset % PIECE_BYTES === 0 || offset === draft.plain.length;
    const cutBytes = (isEdge(start) ? 0 : CUT_BYTES) + (isEdge(end) ? 0 : CUT_BYTES);
    const splitBytes = totalLength(parts) + 2;
    const sureBytes = this.isPriced ? 0 : SURE_SHARE * plainEstimate;
    if (splitBytes + cutBytes > sureBytes && 100 * cutBytes > splitBytes) return;

    yield* this.#addPlain(draft, start);
    const partsBefore = draft.parts.length;
    const plainBytes = (): number => totalLength(draft.parts.slice(partsBefore));
    while (plainBytes() + (sureBytes * (end - draft.codedBytes)) / (end - start) <= splitBytes) {
      if (draft.codedBytes === end) return;
      yield* this.#addPlain(draft, Math.min(nextMultiple(draft.codedBytes, PIECE_BYTES), end));
    }
    draft.parts.splice(partsBefore, Infinity, ...parts);
    this.skip(draft.plain.subarray(draft.codedBytes, end));
    draft.codedBytes = end;
    draft.hasSplit = true;
  }
}

export const columnar: Codec<LzHuffmanSettings> = {
  ...COLUMNAR,
  encoder: { fast: (settings) => new Encoder(settings) },
  decoder: { fast: blockDecoder },
};
