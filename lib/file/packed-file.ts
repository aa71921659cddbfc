import { constants, type PathLike } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { Sink } from '../codecs/codec.js';
import { MAX_OUTPUT_LENGTH, readerOf, SALVAGE } from '../core/common-options.js';
import { drive } from '../core/driver.js';
import type { DecoderOptions, LinkOptions } from '../core/options.js';
import { sinkInto } from '../streams/outlet.js';
import { SteppedStream } from '../streams/stepped-stream.js';
import { passedThrough, type StreamOptions } from '../streams/stream-options.js';
import { outOfRange } from '../support/argument-errors.js';
import { tooLarge } from '../support/errors.js';
import { OptionReader, type RawOptions } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { decodeFrames, frameDecoder } from './decode-frames.js';
import { closeWhenDropped, openRegularFile, PackedBytes, shrunk } from './packed-bytes.js';
import { type Survey, survey } from './survey.js';

/** Options of {@link PackedFile.createReadStream}. */
export interface RangeStreamOptions extends Pick<StreamOptions, 'encoding' | 'highWaterMark' | 'signal'> {
  /** The first plain byte. Default 0. */
  start?: number | undefined;
  /** The last plain byte, which is included, as in `fs.createReadStream`. By default it reads to the end. */
  end?: number | undefined;
}

/** A file of frames as it was when it was opened. */
export interface PackedFile {
  /** The plain bytes in its whole blocks. */
  readonly size: number;
  /** Decodes only from the frame that holds `start`. Any number of streams may read at once. */
  createReadStream(options?: RangeStreamOptions): Readable;
  /** Closes the file. A stream that has yet to read from it then fails. */
  close(): Promise<void>;
}

/** A stream with no input. All of its work is its end, which begins when it is first read. */
class RangeStream extends SteppedStream {
  constructor(options: object, begin: (sink: Sink) => Steps) {
    const output: unknown[] = [];
    const stats = () => ({ bytesIn: 0, bytesOut: 0 });
    super(options, { output, canFlush: false, stats, begin: () => begin(sinkInto(output)) });
  }

  override _read(): void {
    if (!this.writableEnded) this.end();
    super._read();
  }
}

class OpenFile implements PackedFile {
  readonly size: number;
  readonly #handle: FileHandle;
  readonly #bytes: PackedBytes;
  readonly #survey: Survey;
  readonly #options: RawOptions;
  readonly #maxOutputLength: number;

  constructor(handle: FileHandle, bytes: PackedBytes, found: Survey, options: RawOptions, maxOutputLength: number) {
    this.size = found.plainBytes;
    this.#handle = handle;
    this.#bytes = bytes;
    this.#survey = found;
    this.#options = options;
    this.#maxOutputLength = maxOutputLength;
    closeWhenDropped(this, handle);
  }

  createReadStream(values?: RangeStreamOptions): Readable {
    const options = new OptionReader(values);
    const start = options.integer('start', 0, Number.MAX_SAFE_INTEGER) ?? 0;
    const end = options.integer('end', 0, Infinity) ?? Infinity;
    if (start > end) throw outOfRange(options.nameOf('start'), `at most "end", ${end}`, start);
    options.refuseUnasked('createReadStream', ['encoding', 'highWaterMark', 'signal']);
    return new RangeStream(passedThrough(options), (sink) => this.#read(start, Math.min(end + 1, this.size), sink));
  }

  close(): Promise<void> {
    return this.#handle.close();
  }

  /** `stop` is the first plain byte that is left out. */
  *#read(start: number, stop: number, sink: Sink): Steps {
    if (start >= stop) return;
    const { frames, wholeBytes } = this.#survey;
    const frame = frames.findLast(({ plainOffset }) => plainOffset <= start) ?? frames[0];
    if (stop - start > this.#maxOutputLength)
      throw tooLarge(`The range is longer than maxOutputLength, ${this.#maxOutputLength}`, frame.offset);
    let position = frame.plainOffset;
    function write(plain: Uint8Array): void {
      const wanted = plain.subarray(Math.max(start - position, 0), Math.max(stop - position, 0));
      position += plain.length;
      if (wanted.length > 0) sink.write(wanted);
    }
    // A step decodes one block at most, so damage after the range is never met.
    for (const wait of decodeFrames(this.#bytes, frame.offset, wholeBytes, this.#options, { write })) {
      if (position >= stop) return;
      yield wait;
    }
    if (position < stop) throw shrunk(wholeBytes);
  }
}

/**
 * Opens a file of frames for reading at any plain offset. It finds the frames from their block heads. A file that is
 * still being written, or was torn by a crash, ends after its last whole block.
 */
export async function openPackedFile(
  path: PathLike,
  options?: (DecoderOptions & { format?: 'frame' | undefined; salvage?: false | undefined }) | readonly LinkOptions[],
): Promise<PackedFile> {
  const reader = readerOf(options);
  reader.oneOf('format', ['frame']);
  if (reader.read(SALVAGE)) reader.forbid('salvage', 'cannot serve a range, as no plain offset is known after a gap');
  const maxOutputLength = reader.read(MAX_OUTPUT_LENGTH) ?? Infinity;
  const decoding = { ...reader.values, maxOutputLength: undefined, partial: undefined };
  frameDecoder(decoding);
  const { handle, size } = await openRegularFile(path, constants.O_RDONLY);
  try {
    const bytes = new PackedBytes(handle, size);
    return new OpenFile(handle, bytes, await drive(survey(bytes, decoding)), decoding, maxOutputLength);
  } catch (error) {
    await handle.close();
    throw error;
  }
}
