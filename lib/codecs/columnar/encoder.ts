// The columnar encoder. The kernels survey a block, and split each stretch of it that has a shape. This file keeps
// a split only where it is smaller than plain lzHuffman, and codes all else just as lzHuffman would.
//
// The kernels are in kernels/assembly/columnar, where the three readers are the whole decoder. The encoder's steps
// are:
//
// 1. survey.ts samples the block, and divides it into stretches of one shape. syntax.ts recognises the kinds of text.
// 2. For text, cutters.ts finds the fields, and table-writer.ts sorts them into columns. column-writer.ts makes each
//    column numbers, a dictionary, templates or text.
// 3. For records, record-writer.ts finds the fields' widths and byte orders.
// 4. integer-writer.ts predicts each list of numbers, and writes the residuals as byte planes.
// 5. body.ts here codes the result with lzHuffman.
// 6. This file codes the stretch plainly too, until the plain size so far and a low estimate of the rest
//    (estimates.ts) exceed the split size. For most tables the estimate alone does. Levels 7 to 9 trust no estimate.
//
// Blocks are 1 MiB long, because each column pays for its dictionary and its codes in every block.
import { kernels, needArenas, unlessRefused } from '../../kernels/instance.js';
import { copyPieces, totalLength } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Codec, Finding } from '../codec.js';
import type { LzHuffmanSettings } from '../lz-huffman/definition.js';
import { LzHuffmanEncoder } from '../lz-huffman/encoder.js';
import { codeBody, codePiece, Scratch, wordsAt } from './body.js';
import { blockDecoder, COLUMNAR, KINDS, LZ, PIECE_BYTES, RECORDS, TABLE } from './decoder.js';

/** A shorter block has too few rows to pay for a plan. */
const LEAST_SPLIT_BYTES = 4096;
/** Records gain nothing from longer segments, and these stay in the cache while each field is gathered. */
const RECORDS_BYTES = 4 * PIECE_BYTES;
/** But each plane costs a code, so a segment has that much for every so many bytes of a record. */
const LONG_RECORD_BYTES = 32;

/** Plain lzHuffman is taken to need at least this share of its estimate. */
const SURE_SHARE = 0.8;
/** Records are given up if they should take more than this share of it. */
const HOPELESS_SHARE = 1.35;
/** Cutting a plain piece in two costs about this much, for its second set of Huffman codes. */
const CUT_BYTES = 150;

/** By a shape's lowest byte, as assembly/columnar/syntax.ts has it. */
const SYNTAXES = ['', 'records', 'csv', 'rows', 'json', 'json', 'log', 'xml'] as const;

/** A part of a block. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly shape: number;
  /** For each of its equal parts, about what plain lzHuffman would make of it. */
  readonly estimates: Int32Array;
}

/** One block on its way to a payload. */
interface Draft {
  readonly plain: Uint8Array;
  readonly scratch: Scratch;
  readonly parts: Uint8Array[];
  /** The plain bytes that those parts stand for, and how many of them have entered the window. */
  codedBytes: number;
  windowBytes: number;
  /** Whether the kernels still have the block, as the survey left it. */
  isLoaded: boolean;
}

function holdsRecords(shape: number): boolean {
  return SYNTAXES[shape & 0xff] === 'records';
}

function findingOf({ start, end, shape }: Stretch, count: number): Finding {
  const bytes = end - start;
  if (holdsRecords(shape)) return { kind: 'records', detail: ` of ${count} ${count === 1 ? 'byte' : 'bytes'}`, bytes };
  const [delimiter, quote] = String.fromCharCode((shape >> 8) & 0xff, (shape >> 16) & 0xff);
  const kind = delimiter === '\t' ? 'tsv' : quote === "'" ? 'sql' : SYNTAXES[shape & 0xff];
  return { kind, detail: `, ${count} ${count === 1 ? 'column' : 'columns'}`, bytes };
}

/** The next multiple of `unit` after `offset`. */
function nextMultiple(offset: number, unit: number): number {
  return offset - (offset % unit) + unit;
}

/** What lzHuffman should make of a stretch from `offset` on. The dearest part may be one hard spot, and is left out. */
function plainEstimateOf({ start, end, estimates }: Stretch, offset: number): number {
  const rest = estimates.subarray(Math.ceil((estimates.length * (offset - start)) / (end - start)));
  return rest.reduce((total, bytes) => total + bytes, 0) - Math.max(0, ...rest);
}

function halvesOf({ start, end, shape, estimates }: Stretch): Stretch[] {
  const middle = nextMultiple((start + end - PIECE_BYTES) >> 1, PIECE_BYTES);
  const parts = (estimates.length * (middle - start)) / (end - start);
  return [
    { start, end: middle, shape, estimates: estimates.subarray(0, Math.floor(parts)) },
    { start: middle, end, shape, estimates: estimates.subarray(Math.ceil(parts)) },
  ];
}

/** A short block of one plain piece has lzHuffman's own payload. */
function partsOfPayload({ plain, parts }: Draft): Uint8Array[] {
  if (plain.length > PIECE_BYTES) return parts;
  const isOnePiece = parts.length === 2 && parts[0][0] % KINDS === LZ;
  return isOnePiece ? [parts[1]] : [new Uint8Array(2), ...parts];
}

class Encoder extends LzHuffmanEncoder {
  findings: Finding[] = [];
  readonly #level: number;
  readonly #windowSize: number;
  /** Whether the last block was coded at once, as one piece. */
  #wasWhole = true;

  constructor(settings: LzHuffmanSettings) {
    super(settings);
    this.#level = settings.level;
    this.#windowSize = settings.windowSize;
  }

  override get loaded(): Uint8Array | undefined {
    return this.#wasWhole ? super.loaded : undefined;
  }

  override *encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined> {
    const stretches = plain.length < LEAST_SPLIT_BYTES ? [] : this.#survey(plain);
    this.findings = [];
    this.#wasWhole = stretches.length === 0 && plain.length <= PIECE_BYTES;
    if (this.#wasWhole) return this.encodePayload(plain, limit);

    const scratch = new Scratch(plain.length);
    const draft: Draft = { plain, scratch, parts: [], codedBytes: 0, windowBytes: 0, isLoaded: true };
    for (const stretch of stretches) yield* this.#trySplit(draft, stretch);
    yield* this.#addPlain(draft, plain.length);
    this.#fillWindow(draft);

    const parts = partsOfPayload(draft);
    // Compressed data has a few matches. Storing it saves a copy in each direction, and costs next to nothing.
    const mostBytes = plain.length > PIECE_BYTES ? limit - plain.length / 512 : limit;
    const { call, memory } = kernels();
    const address = call.COLUMNAR_BODY.value;
    const payload =
      totalLength(parts) > mostBytes ? undefined : memory.subarray(address, copyPieces(parts, memory, address));
    scratch.release();
    return payload;
  }

  /** The stretches that are worth splitting. */
  #survey(plain: Uint8Array): Stretch[] {
    const { call } = kernels();
    needArenas(call.reserveColumnar);
    const block = call.COLUMNAR_BLOCK.value;
    kernels().memory.set(plain, block);
    const found = wordsAt(call.COLUMNAR_STRETCHES.value, 2 * call.surveyShapes(plain.length));
    const stretches: Stretch[] = [];
    for (let index = 0, start = 0; index < found.length; start = found[index], index += 2) {
      const [last, shape] = found.subarray(index);
      while (shape !== 0 && start < last) {
        const cut = nextMultiple(start + PIECE_BYTES, RECORDS_BYTES * Math.ceil((shape >> 8) / LONG_RECORD_BYTES));
        const end = holdsRecords(shape) && cut + PIECE_BYTES <= last ? cut : last;
        if (stretches.length === 0) call.openEstimates(plain.length, this.window.copyHistory(block), this.#windowSize);
        const estimates = wordsAt(call.COLUMNAR_ESTIMATES.value, call.estimatePlain(start, end)).slice();
        stretches.push({ start, end, shape, estimates });
        start = end;
      }
    }
    return stretches;
  }

  /** Adds the split bytes to the window. That waits until a plain piece or the block's end needs it. */
  #fillWindow(draft: Draft): void {
    if (draft.windowBytes < draft.codedBytes) this.skip(draft.plain.subarray(draft.windowBytes, draft.codedBytes));
    draft.windowBytes = draft.codedBytes;
  }

  /** Codes plain pieces up to `end`. They end where lzHuffman's own blocks would, and so come out the same. */
  *#addPlain(draft: Draft, end: number): Steps {
    while (draft.codedBytes < end) {
      this.#fillWindow(draft);
      const bytes = draft.plain.subarray(draft.codedBytes, Math.min(nextMultiple(draft.codedBytes, PIECE_BYTES), end));
      draft.codedBytes += bytes.length;
      draft.parts.push(...codePiece(this, { bytes, isLast: draft.codedBytes === draft.plain.length }, draft.scratch));
      draft.windowBytes = draft.codedBytes;
      yield;
    }
  }

  *#trySplit(draft: Draft, stretch: Stretch): Steps {
    const { start, end, shape } = stretch;
    const { call, memory } = kernels();
    const bytes = end - start;
    if (start > 0 || !draft.isLoaded) memory.set(draft.plain.subarray(start, end), call.COLUMNAR_BLOCK.value);
    draft.isLoaded = false;
    const isRecords = holdsRecords(shape);
    const mostBytes = HOPELESS_SHARE * plainEstimateOf(stretch, start);
    const count = unlessRefused(() =>
      isRecords ? call.writeRecords(bytes, shape >> 8, mostBytes) : call.writeTable(bytes, shape),
    );
    if (count === undefined) {
      yield;
      // Text is refused only if it has more fields than the kernels have room for.
      if (!isRecords && bytes > RECORDS_BYTES) for (const half of halvesOf(stretch)) yield* this.#trySplit(draft, half);
      return;
    }
    const parts = yield* codeBody(isRecords ? RECORDS : TABLE, bytes, this.#level, draft.scratch);
    if (parts && (yield* this.#keepIfSmaller(draft, stretch, parts))) this.findings.push(findingOf(stretch, count));
  }

  /** Codes the stretch plainly too, but only until it is clear that the split `parts` are smaller. */
  *#keepIfSmaller(draft: Draft, stretch: Stretch, parts: Uint8Array[]): Steps<boolean> {
    const { start, end } = stretch;
    // The priced parses find much that the estimate does not.
    const surelyLeft = (offset: number): number => (this.isPriced ? 0 : SURE_SHARE * plainEstimateOf(stretch, offset));
    const cuts = [start, end].filter((offset) => offset % PIECE_BYTES !== 0 && offset !== draft.plain.length);
    const splitBytes = totalLength(parts) + 2 + CUT_BYTES * cuts.length;
    // The cuts are made even if the split loses, and must then cost well under a hundredth.
    if (splitBytes > surelyLeft(start) && splitBytes < 150 * CUT_BYTES * cuts.length) return false;

    yield* this.#addPlain(draft, start);
    const partsBefore = draft.parts.length;
    while (totalLength(draft.parts.slice(partsBefore)) + surelyLeft(draft.codedBytes) <= splitBytes) {
      if (draft.codedBytes === end) return false;
      yield* this.#addPlain(draft, Math.min(nextMultiple(draft.codedBytes, PIECE_BYTES), end));
    }
    draft.parts.splice(partsBefore, Infinity, ...parts);
    draft.codedBytes = end;
    return true;
  }
}

export const columnar: Codec<LzHuffmanSettings> = {
  ...COLUMNAR,
  encoder: { fast: (settings) => new Encoder(settings) },
  decoder: { fast: blockDecoder },
};
