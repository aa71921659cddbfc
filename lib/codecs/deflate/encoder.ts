// Encodes gzip, deflate or deflate-raw: a header, runs of blocks, and a trailer. A run is all the blocks that share a
// history, so a full flush, a change of level and a reset each begin a new one.

import { BLOCK_BYTES } from '../../support/block-size.js';
import { pushUint32 } from '../../support/byte-cursor.js';
import { NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import { BlockCutter } from '../block-cutter.js';
import { type BlockRunner, LocalRunner } from '../block-runner.js';
import { type Boundary, type Coder, type Command, type Sink, Z_FINISH, Z_FULL_FLUSH, Z_NO_FLUSH } from '../codec.js';
import { type Deflated, deflateWork, type Tuning, Z_HUFFMAN_ONLY } from './block-coder.js';
import { DeflateError } from './faults.js';
import { type Dictionary, type HeaderSettings, Tally, WINDOW_BYTES, type Wrapper } from './wrapper.js';

export interface WritingSettings extends Tuning, HeaderSettings {}

const EMPTY_LAST_BLOCK = new Uint8Array([3, 0]);
const MAX_STORED_BYTES = 65535;

/** The head of a stored block that starts on a byte. A flush ends in an empty one. */
export function storedHead(length: number, isLast: boolean): Uint8Array {
  return new Uint8Array([Number(isLast), length, length >> 8, ~length, ~length >> 8]);
}

/** Puts a header and a trailer around coded blocks. This is the only part of encoding that must be done in order. */
export class StreamWriter {
  /** It must be given all the plain bytes. */
  readonly tally: Tally;
  /** Nothing is written after the trailer or a reset. */
  isClosed = false;
  writeCount = 0;
  #header: Uint8Array;

  constructor(wrapper: Wrapper, header: Uint8Array) {
    this.tally = new Tally(wrapper);
    this.#header = header;
  }

  write(sink: Sink, isLast: boolean, ...coded: Uint8Array[]): void {
    if (this.isClosed) return;
    const header = this.#header;
    this.#header = NO_BYTES;
    this.isClosed = isLast;
    this.writeCount++;
    sink.write(header, ...coded, isLast ? this.#trailer() : NO_BYTES);
  }

  #trailer(): Uint8Array {
    const bytes: number[] = [];
    for (const field of this.tally.trailer()) pushUint32(bytes, field);
    return new Uint8Array(bytes);
  }
}

/** Level 0. */
class StoredRun implements Coder {
  readonly #cutter = new BlockCutter(MAX_STORED_BYTES);
  readonly #writer: StreamWriter;
  #isFlushed = false;

  constructor(writer: StreamWriter) {
    this.#writer = writer;
  }

  get bytesIn(): number {
    return this.#cutter.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    yield* this.#cutter.cut(input, boundary, (block) => this.#add(block, boundary, sink));
    if (boundary === 'more' || (boundary === 'flush' && this.#isFlushed)) return;
    this.#isFlushed = true;
    this.#writer.write(sink, boundary === 'end', storedHead(0, boundary === 'end'));
  }

  *#add(block: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    // zlib's streams send a window's worth on at once, so they never mark a block of that size as the last.
    const isLast = boundary === 'end' && block.length < WINDOW_BYTES;
    this.#isFlushed = false;
    this.#writer.tally.add(block);
    this.#writer.write(sink, isLast, storedHead(block.length, isLast), block);
  }
}

/** Levels 1 to 9. Every 64 KiB ends as a flush does, so a flush only has to cut the input. */
class CodedRun implements Coder {
  readonly #cutter = new BlockCutter();
  readonly #runner: BlockRunner<Deflated>;
  readonly #writer: StreamWriter;
  #isFlushed = false;

  /** The runner has begun its work. */
  constructor(writer: StreamWriter, runner: BlockRunner<Deflated>) {
    this.#writer = writer;
    this.#runner = runner;
  }

  get bytesIn(): number {
    return this.#cutter.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    this.#runner.expect?.(input.length);
    yield* this.#cutter.cut(input, boundary, (block) => this.#add(block, boundary, sink));
    yield* this.#runner.settle(boundary);
    if (boundary === 'end') this.#writer.write(sink, true, EMPTY_LAST_BLOCK);
    if (boundary !== 'flush' || this.#isFlushed) return;
    this.#isFlushed = true;
    this.#writer.write(sink, false, storedHead(0, false));
  }

  #add(block: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    // A full block is never marked as the last, because whether that is known yet depends on the chunks.
    const isLast = boundary === 'end' && block.length < BLOCK_BYTES;
    const plainBytes = block.length;
    this.#isFlushed = true;
    return this.#runner.add(block, ({ bytes, endingBytes, lastBlockBit, checksum }) => {
      this.#writer.tally.join(checksum, plainBytes);
      if (isLast) bytes[lastBlockBit >> 3] |= 1 << (lastBlockBit & 7);
      this.#writer.write(sink, isLast, isLast ? bytes.subarray(0, endingBytes) : bytes);
    });
  }
}

/** What differs between the levels and the circuit's parse. */
export interface Method {
  header(settings: WritingSettings): Uint8Array;
  startRun(writer: StreamWriter, tuning: Tuning, history: Uint8Array | undefined): Coder;
}

export function levelsOf(wrapper: Wrapper, runner: BlockRunner<Deflated> = new LocalRunner()): Method {
  return {
    // As in zlib, the strategies that do not search count as the quickest level.
    header: (settings) => wrapper.header(settings.strategy < Z_HUFFMAN_ONLY ? settings.level : 1, settings),
    startRun(writer, { level, strategy, windowSize }, history) {
      if (level === 0) return new StoredRun(writer);
      runner.begin(deflateWork({ kind: 'deflate', format: wrapper.name, level, strategy, windowSize }, history));
      return new CodedRun(writer, runner);
    },
  };
}

export class DeflateEncoder implements Coder {
  readonly #wrapper: Wrapper;
  readonly #method: Method;
  #settings: WritingSettings;
  #writer!: StreamWriter;
  #run!: Coder;
  /** What the run's history starts with. */
  #dictionary: Dictionary | undefined;
  #bytesBeforeRun = 0;

  constructor(wrapper: Wrapper, settings: WritingSettings, method: Method) {
    this.#wrapper = wrapper;
    this.#method = method;
    this.#settings = settings;
    this.#start();
  }

  get bytesIn(): number {
    return this.#bytesBeforeRun + this.#run.bytesIn;
  }

  /** Whether the trailer has been written. */
  get isFinished(): boolean {
    return this.#writer.isClosed;
  }

  /** It rises whenever something is written. */
  get writeCount(): number {
    return this.#writer.writeCount;
  }

  code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    if (this.isFinished && input.length > 0) throw afterFinish(boundary);
    return this.#run.code(input, boundary, sink);
  }

  *obey(command: Command, sink: Sink): Steps {
    if (command.kind === 'reset') {
      this.#writer.isClosed = true;
      this.#start();
    } else if (command.kind === 'params') {
      yield* this.#changeTuning(command, sink);
    } else if (command.flush === Z_NO_FLUSH) {
      this.#writer.write(sink, false);
    } else {
      // A sync flush does all that a partial flush or the end of a block promises.
      yield* this.#run.code(NO_BYTES, command.flush === Z_FINISH ? 'end' : 'flush', sink);
      if (command.flush === Z_FULL_FLUSH && (this.#run.bytesIn > 0 || this.#dictionary)) this.#startRun(undefined);
    }
  }

  #start(): void {
    this.#writer = new StreamWriter(this.#wrapper, this.#method.header(this.#settings));
    this.#startRun(this.#settings.dictionary);
  }

  #startRun(dictionary: Dictionary | undefined): void {
    this.#bytesBeforeRun += this.#run?.bytesIn ?? 0;
    this.#dictionary = dictionary;
    this.#run = this.#method.startRun(this.#writer, this.#settings, dictionary?.tail);
  }

  *#changeTuning({ level, strategy }: Pick<Tuning, 'level' | 'strategy'>, sink: Sink): Steps {
    if (level === this.#settings.level && strategy === this.#settings.strategy) return;
    yield* this.#run.code(NO_BYTES, 'flush', sink);
    this.#settings = { ...this.#settings, level, strategy };
    this.#startRun(this.#run.bytesIn === 0 ? this.#dictionary : undefined);
  }
}

export function afterFinish(boundary: Boundary): DeflateError {
  const fault = boundary === 'end' ? 'buffer error' : 'stream error';
  return new DeflateError(fault, 'Z_FINISH has ended the data, so no more can be written before a reset()');
}
