import { constants, type PathLike } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { Sink } from '../codecs/codec.js';
import { MAX_OUTPUT_LENGTH, PARTIAL, readerOf, SALVAGE } from '../core/common-options.js';
import { drive } from '../core/driver.js';
import type { DecoderOptions, LinkOptions } from '../core/options.js';
import { sinkInto } from '../streams/outlet.js';
import { SteppedStream } from '../streams/stepped-stream.js';
import { passedThrough, type StreamOptions } from '../streams/stream-options.js';
import { outOfRange } from '../support/argument-errors.js';
import { restated, tooLarge } from '../support/errors.js';
import { OptionReader } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { frameDecoder, PackedBytes, requireRegularFile, shrunk, WITHOUT_WAITING } from './packed-bytes.js';
import { Survey } from './survey.js';

/** Options of {@link PackedFile.createReadStream}. */
export interface RangeStreamOptions extends Pick<StreamOptions, 'encoding' | 'highWaterMark' | 'signal'> {
  /** The first plain byte. Default 0. */
  start?: number | undefined;
  /** The last plain byte, which is included, as in `fs.createReadStream`. By default it reads to the end. */
  end?: number | undefined;
}

/** A file of frames as it was when it was opened. */
export interface PackedFile {
  /** The plain bytes in its whole blocks, as their heads give them. A read that reaches the end verifies it. */
  readonly size: number;
  /** Decodes from the frame that holds `start`, and any before it that no link vouches for. Any number of streams may read at once. */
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

/** Newer versions of Node end the process if an open FileHandle is garbage-collected. */
const closer = new FinalizationRegistry((handle: FileHandle) => handle.close().catch(() => {}));

class OpenFile implements PackedFile {
  readonly size: number;
  readonly #handle: FileHandle;
  readonly #bytes: PackedBytes;
  readonly #survey: Survey;
  readonly #maxOutputLength: number;

  constructor(handle: FileHandle, bytes: PackedBytes, survey: Survey, maxOutputLength: number) {
    this.size = survey.plainBytes;
    this.#handle = handle;
    this.#bytes = bytes;
    this.#survey = survey;
    this.#maxOutputLength = maxOutputLength;
    closer.register(this, handle);
  }

  createReadStream(values?: RangeStreamOptions): Readable {
    const options = new OptionReader(values);
    const start = options.integer('start', 0, Number.MAX_SAFE_INTEGER) ?? 0;
    const end = options.integer('end', 0, Infinity) ?? Infinity;
    if (start > end) throw outOfRange(options.nameOf('start'), `at most "end", ${end}`, start);
    options.refuseUnasked('createReadStream', ['encoding', 'highWaterMark', 'signal']);
    return new RangeStream(passedThrough(options), (sink) => this.#read(start, end + 1, sink));
  }

  close(): Promise<void> {
    return this.#handle.close();
  }

  /** `stop` is the first plain byte that is left out. */
  *#read(start: number, stop: number, sink: Sink): Steps {
    const { frames, scanner } = this.#survey;
    const index = frames.findLastIndex(({ plainOffset }) => plainOffset <= start);
    if (index < 0) return;
    const { offset, plainOffset } = frames[index];
    if (Math.min(stop, this.size) - start > this.#maxOutputLength)
      throw tooLarge(`The range is longer than ${this.#maxOutputLength} bytes`, offset, 'maxOutputLength');
    for (let before = 0; before < index; before++) if (!frames[before].isVerified) yield* this.#survey.verify(before);

    let position = plainOffset;
    function write(plain: Uint8Array): void {
      const wanted = plain.subarray(Math.max(start - position, 0), Math.max(stop - position, 0));
      position += plain.length;
      if (wanted.length > 0) sink.write(wanted);
    }
    // A step decodes one block at most, so damage after the range is never met. A tail must be the file's true tail.
    for (const wait of this.#bytes.decode(offset, scanner.offset, { write })) {
      if (position >= stop && stop < this.size) return;
      yield wait;
    }
    if (position < this.size) throw shrunk(scanner.offset);
  }
}

/**
 * Opens a file of frames for reading at any plain offset. It finds the frames from their block heads. A file that is
 * still being written, or was cut short, is refused unless `partial` is set, and then ends after its last whole block.
 */
export async function openPackedFile(
  path: PathLike,
  options?: (DecoderOptions & { format?: 'frame' | undefined; salvage?: false | undefined }) | readonly LinkOptions[],
): Promise<PackedFile> {
  const reader = readerOf(options);
  reader.oneOf('format', ['frame']);
  if (reader.read(SALVAGE)) reader.forbid('salvage', 'cannot serve a range, as no plain offset is known after a gap');
  const maxOutputLength = reader.read(MAX_OUTPUT_LENGTH) ?? Infinity;
  const isPartial = reader.read(PARTIAL);
  const decoding = { ...reader.values, maxOutputLength: undefined, partial: undefined };
  frameDecoder(decoding);
  const handle = await open(path, constants.O_RDONLY | WITHOUT_WAITING);
  try {
    const stats = await handle.stat({ bigint: true });
    requireRegularFile(path, stats);
    const bytes = new PackedBytes(handle, Number(stats.size), decoding);
    const survey = await drive(Survey.of(bytes));
    if (survey.cut && !isPartial) throw restated(survey.cut, ['partial', 'reads a file that is unfinished']);
    return new OpenFile(handle, bytes, survey, maxOutputLength);
  } catch (error) {
    await handle.close();
    throw error;
  }
}
