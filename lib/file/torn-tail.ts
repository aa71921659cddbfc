// Damage can make a head claim more bytes than the file has left. What follows it then looks like a torn block,
// but holds whole ones, which a repair must not drop.
import { BLOCK_BYTES } from '../codecs/codec.js';
import { checksum } from '../frame/checksum.js';
import { findHeader } from '../frame/header.js';
import { type FrameScanner, tornAndFollowed } from '../frame/scanner.js';
import { ByteCursor } from '../support/byte-cursor.js';
import { NO_BYTES, tailOf } from '../support/bytes.js';
import { corrupt, hasCode } from '../support/errors.js';
import type { RawOptions } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { checkFrames } from './decode-frames.js';
import type { PackedBytes } from './packed-bytes.js';

const CHECK_BYTES = 4;
const END_MARK_BYTES = 2 + CHECK_BYTES;
/** Bytes that are no heads seldom pass for more than a few in a row. */
const STRAY_WALK_BYTES = 4 * BLOCK_BYTES;

/** Whether the bytes end in an end mark that follows from a checksum among them. */
function endsInEndMark(bytes: Uint8Array): boolean {
  const mark = new ByteCursor(tailOf(bytes, END_MARK_BYTES));
  if (mark.byte() !== 0 || mark.byte() !== 0) return false;
  const check = mark.uint32();
  for (let at = 0; at + CHECK_BYTES + END_MARK_BYTES <= bytes.length; at++)
    if (checksum(NO_BYTES, new ByteCursor(bytes, at).uint32()) === check) return true;
  return false;
}

/** Shows that the walk followed real heads up to `end`. Without the frame's dictionary, it can only look for signs. */
function* checkWalk(file: PackedBytes, frameOffset: number, end: number, options: RawOptions): Steps {
  try {
    yield* checkFrames(file, frameOffset, end, options);
  } catch (error) {
    if (!hasCode(error, 'ERR_LATCHPACK_MISMATCH')) throw error;
    const start = Math.max(frameOffset + 1, end - STRAY_WALK_BYTES);
    const { at, isWhole } = findHeader(yield* file.read(start, Math.min(end + BLOCK_BYTES, file.size)));
    if (isWhole) throw tornAndFollowed(start + at);
  }
}

/** Throws unless what lies between the scanner and the zeros is the start of one header or block. */
export function* checkTornTail(
  file: PackedBytes,
  scanner: FrameScanner,
  zerosFrom: number,
  openFrameOffset: number | undefined,
  options: RawOptions,
): Steps {
  const { offset } = scanner;
  if (offset >= zerosFrom) return;
  // An end mark's checksum may end in zeros of its own.
  const tail = yield* file.read(offset, Math.min(zerosFrom + CHECK_BYTES, file.size));
  try {
    scanner.checkEnding(tail.subarray(0, zerosFrom - offset));
  } catch (error) {
    if (!hasCode(error, 'ERR_LATCHPACK_TRUNCATED')) throw error;
  }
  if (openFrameOffset === undefined) return;
  if (endsInEndMark(tail)) throw corrupt("a block's size runs past the frame's end mark", offset);
  yield* checkWalk(file, openFrameOffset, offset, options);
}
