// Codes the body that the kernels have made of a split segment, and the pieces that plain bytes and bodies are cut into.
import { kernels } from '../../kernels/instance.js';
import { LONG_BLOCK_BYTES } from '../../support/block-size.js';
import { pushVarint, varintBytes } from '../../support/byte-cursor.js';
import { Spare } from '../../support/byte-queue.js';
import type { Steps } from '../../support/steps.js';
import { WINDOW_SIZE } from '../lz-huffman/definition.js';
import { LzHuffmanEncoder } from '../lz-huffman/encoder.js';
import { BODY_GROWTH, KINDS, LZ, PIECE_BYTES, STORED } from './decoder.js';

/** The kernels' area for each section of a body, as assembly/columnar/format.ts has it. */
export const SECTION_BYTES: number = 1.25 * LONG_BLOCK_BYTES;
const PLANES_SECTION = 2;

/** Room for a body, its payloads, and those of the same bytes coded plainly. */
const SCRATCH_PER_BYTE = 3;
const spare = /* @__PURE__ */ new Spare(SCRATCH_PER_BYTE * LONG_BLOCK_BYTES);

/** Keeps copies of the kernels' bytes across a `yield`, until a block is done. Fresh arrays would cost a tenth of its time. */
export class Scratch {
  readonly #buffer: Uint8Array;
  #used = 0;

  constructor(plainBytes: number) {
    this.#buffer = spare.take(SCRATCH_PER_BYTE * plainBytes) ?? new Uint8Array(SCRATCH_PER_BYTE * plainBytes);
  }

  keep(bytes: Uint8Array): Uint8Array {
    const start = this.#used;
    if (start + bytes.length > this.#buffer.length) return bytes.slice();
    this.#buffer.set(bytes, start);
    this.#used += bytes.length;
    return this.#buffer.subarray(start, this.#used);
  }

  release(): void {
    spare.offer(this.#buffer);
  }
}

/** A view of the kernels' memory. */
export function wordsAt(address: number, count: number): Int32Array {
  return new Int32Array(kernels().memory.buffer, address, count);
}

function varints(...numbers: number[]): Uint8Array {
  const bytes: number[] = [];
  for (const number of numbers) pushVarint(bytes, number);
  return new Uint8Array(bytes);
}

/** A part of a body or of the plain bytes that gets a payload of its own. */
interface Piece {
  readonly bytes: Uint8Array;
  /** Whether it ends its block, and so needs no size. */
  readonly isLast?: boolean;
  /** Set for planes, in which short matches may not pay. */
  readonly shortestMatch?: number | undefined;
}

/** The two parts of a piece's segment: its head, and its payload or its bytes. */
export function codePiece(
  coder: LzHuffmanEncoder,
  { bytes, shortestMatch, isLast }: Piece,
  scratch: Scratch,
): Uint8Array[] {
  const payload = coder.encodePayload(bytes, bytes.length - varintBytes(bytes.length), shortestMatch);
  const head = isLast || bytes.length === PIECE_BYTES ? 0 : bytes.length * KINDS;
  return payload ? [varints(head + LZ, payload.length), scratch.keep(payload)] : [varints(head + STORED), bytes];
}

/** Cuts a section of the body where the kernels say, and a long run into equal pieces. */
function piecesOf(section: number, sectionBytes: number, cuts: Int32Array, scratch: Scratch): Piece[] {
  const { call, memory } = kernels();
  const first = section * SECTION_BYTES;
  const address = call.COLUMNAR_BODY.value + first;
  const copy = scratch.keep(memory.subarray(address, address + sectionBytes));
  const pieces: Piece[] = [];
  let start = 0;
  const addUpTo = (end: number): void => {
    for (let left = Math.ceil((end - start) / PIECE_BYTES); left > 0; left--) {
      const length = Math.ceil((end - start) / left);
      const shortestMatch = section === PLANES_SECTION ? call.shortestUsefulMatch(address + start, length) : undefined;
      pieces.push({ bytes: copy.subarray(start, start + length), shortestMatch });
      start += length;
    }
  };
  for (const cut of cuts) if (cut > first && cut < first + sectionBytes) addUpTo(cut - first);
  addUpTo(sectionBytes);
  return pieces;
}

/** The parts of a split segment whose body the kernels have just written. Undefined if the body is too long. */
export function* codeBody(
  kind: number,
  plainBytes: number,
  level: number,
  scratch: Scratch,
): Steps<Uint8Array[] | undefined> {
  const report = kernels().call.COLUMNAR_CUTS.value;
  const [planBytes, textBytes, planeBytes, cutCount] = wordsAt(report, 4);
  if (planBytes + textBytes + planeBytes > BODY_GROWTH * plainBytes) return undefined;
  const cuts = wordsAt(report + 16, cutCount);
  const pieces = [planBytes, textBytes, planeBytes].flatMap((bytes, section) =>
    piecesOf(section, bytes, cuts, scratch),
  );

  const coder = new LzHuffmanEncoder({ level, windowSize: WINDOW_SIZE.default, dictionary: undefined });
  const parts = [varints(plainBytes * KINDS + kind, planBytes, textBytes, planeBytes)];
  let bytesSinceYield = PIECE_BYTES;
  for (const piece of pieces) {
    if (bytesSinceYield >= PIECE_BYTES / 2) {
      bytesSinceYield = 0;
      yield;
    }
    parts.push(...codePiece(coder, piece, scratch));
    bytesSinceYield += piece.bytes.length;
  }
  coder.release();
  return parts;
}
