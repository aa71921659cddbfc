// The columnar codec's definition and decoder. A payload is a list of segments (docs/format.md). A plain segment is
// lzHuffman's. A split one has a body of lzHuffman payloads, from which the kernels rebuild a table or records.
import { kernels, needArenas, unlessRefused } from '../../kernels/instance.js';
import { BLOCK_BYTES, LONG_BLOCK_BYTES } from '../../support/block-size.js';
import { ByteCursor } from '../../support/byte-cursor.js';
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder, Codec } from '../codec.js';
import { LzHuffmanDecoder } from '../lz-huffman/decoder.js';
import { LZ_HUFFMAN, type LzHuffmanSettings, WINDOW_SIZE } from '../lz-huffman/definition.js';

/** The most that one lzHuffman payload holds. */
export const PIECE_BYTES: number = BLOCK_BYTES;

/** A segment begins with its plain size times KINDS, plus its kind. The first two kinds are the pieces. */
export const KINDS: number = 8;
export const STORED: number = 0;
export const LZ: number = 1;
export const TABLE: number = 2;
export const RECORDS: number = 3;

/** A body is at most this many times as long as its segment. */
export const BODY_GROWTH: number = 2;

export const COLUMNAR: Codec<LzHuffmanSettings> = {
  ...LZ_HUFFMAN,
  name: 'columnar',
  id: 9,
  noCircuit: 'columnar is designed for processors, and no paper gives a circuit for it',
  noRawFormat: "columnar's blocks need the sizes that only a frame records",
  maxBlockBytes: LONG_BLOCK_BYTES,
};

interface Head {
  readonly kind: number;
  readonly bytes: number;
}

/** Undefined unless the segment fits in `room` plain bytes. The size 0 stands for the longest piece that does. */
function readHead(cursor: ByteCursor, room: number): Head | undefined {
  const number = cursor.varint();
  const bytes = Math.floor(number / KINDS) || Math.min(room, PIECE_BYTES);
  return bytes <= room ? { kind: number % KINDS, bytes } : undefined;
}

/** What follows a piece's head: its bytes, or their payload. Undefined if the segment is no valid piece. */
function readPiece(cursor: ByteCursor, { kind, bytes }: Head): Uint8Array | undefined {
  const length = kind === STORED ? bytes : cursor.varint();
  const start = cursor.at;
  cursor.at += length;
  return kind > LZ || bytes > PIECE_BYTES || length > bytes || cursor.ranOut
    ? undefined
    : cursor.bytes.subarray(start, cursor.at);
}

/** Decodes the pieces of a body, whose matches stay within it. */
function readBody(cursor: ByteCursor, bodyBytes: number): boolean {
  const { call, memory, packed } = kernels();
  const body = call.COLUMNAR_BODY.value;
  for (let at = 0; at < bodyBytes; ) {
    const head = readHead(cursor, bodyBytes - at);
    const piece = head && readPiece(cursor, head);
    if (!piece) return false;
    memory.set(piece, head.kind === STORED ? body + at : packed);
    if (head.kind === LZ && !call.readLzHuffmanPayload(piece.length, head.bytes, WINDOW_SIZE.greatest, body + at, body))
      return false;
    at += head.bytes;
  }
  return true;
}

function readSplit(cursor: ByteCursor, { kind, bytes }: Head, address: number): boolean {
  const { call } = kernels();
  const [planBytes, textBytes, planeBytes] = [cursor.varint(), cursor.varint(), cursor.varint()];
  const bodyBytes = planBytes + textBytes + planeBytes;
  if (bodyBytes > BODY_GROWTH * bytes || !readBody(cursor, bodyBytes)) return false;
  const read = kind === TABLE ? call.readTable : call.readRecords;
  return unlessRefused(() => read(planBytes, textBytes, planeBytes, address, bytes)) !== undefined;
}

class Decoder extends LzHuffmanDecoder {
  override *decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    const isShort = plainBytes <= PIECE_BYTES;
    // No lzHuffman payload begins with two zeros, so a short block needs nothing to say that it is one.
    if (isShort && (payload[0] !== 0 || payload[1] !== 0)) return this.decodePayload(payload, plainBytes);
    const { call } = kernels();
    needArenas(call.reserveColumnar);
    const block = call.COLUMNAR_BLOCK.value;
    const cursor = new ByteCursor(payload, isShort ? 2 : 0);
    // Split bytes enter the window only when a piece or the block's end needs them, as few of them may still be in reach.
    let windowBytes = 0;
    for (let at = 0; at < plainBytes; ) {
      const head = readHead(cursor, plainBytes - at);
      if (!head) return undefined;
      if (head.kind === TABLE || head.kind === RECORDS) {
        if (!readSplit(cursor, head, block + at)) return undefined;
      } else {
        this.#noteResident(block + windowBytes, at - windowBytes);
        if (!this.#readPlain(cursor, head, block + at)) return undefined;
        windowBytes = at + head.bytes;
      }
      at += head.bytes;
    }
    this.#noteResident(block + windowBytes, plainBytes - windowBytes);
    return cursor.at === payload.length ? kernels().memory.subarray(block, block + plainBytes) : undefined;
  }

  /** Adds bytes in the kernels' memory to the window. */
  #noteResident(address: number, bytes: number): void {
    this.window.note(bytes, (start, from, to) => kernels().memory.copyWithin(start, address + from, address + to));
  }

  #readPlain(cursor: ByteCursor, head: Head, address: number): boolean {
    const piece = readPiece(cursor, head);
    const plain = piece && head.kind === LZ ? this.decodePayload(piece, head.bytes) : piece;
    if (!plain) return false;
    kernels().memory.set(plain, address);
    if (head.kind === STORED) this.window.noteStored(plain);
    return true;
  }
}

export function blockDecoder(settings: LzHuffmanSettings): BlockDecoder {
  return new Decoder(settings);
}
