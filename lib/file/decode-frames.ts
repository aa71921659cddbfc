import type { Sink } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { Session } from '../core/session.js';
import { NO_BYTES } from '../support/bytes.js';
import { LatchpackError, restated } from '../support/errors.js';
import { OptionReader, type RawOptions } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import type { PackedBytes } from './packed-bytes.js';

const NOWHERE: Sink = { write() {} };

/** Making one checks the options. */
export function frameDecoder(options: RawOptions, sink = NOWHERE): Session {
  return new Session(new OptionReader(options), { coding: CODINGS.decode }, sink);
}

/** Decodes from the header at `start` up to the end of a block at `end`. An error has its offset in the file. */
export function* decodeFrames(file: PackedBytes, start: number, end: number, options: RawOptions, sink: Sink): Steps {
  const decoder = frameDecoder(options, sink);
  try {
    yield* file.forEachPiece(start, end, (piece) => decoder.code(piece, 'more'));
    yield* decoder.code(NO_BYTES, 'flush');
  } catch (error) {
    throw error instanceof LatchpackError ? restated(error, '', start) : error;
  }
}

export function checkFrames(file: PackedBytes, start: number, end: number, options: RawOptions): Steps {
  return decodeFrames(file, start, end, options, NOWHERE);
}
