// The deflate coders behind the rules of node:zlib, which streams and one-shot calls share.
import {
  type BlockRunner,
  type BlockWork,
  LEAST_THREADED_BLOCK,
  LocalRunner,
  type ResultTaker,
} from '../codecs/block-runner.js';
import { type Boundary, type Sink, Z_FINISH, Z_FULL_FLUSH, Z_NO_FLUSH } from '../codecs/codec.js';
import type { Deflated } from '../codecs/deflate/block-coder.js';
import { DeflateDecoder } from '../codecs/deflate/decoder.js';
import { afterFinish, DeflateEncoder, levelsOf, storedHead } from '../codecs/deflate/encoder.js';
import { DeflateError, type Fault } from '../codecs/deflate/faults.js';
import { dictionaryOf, GZIP, RAW, readGzipOrZlibHeader, type Wrapper, ZLIB } from '../codecs/deflate/wrapper.js';
import { NO_BYTES } from '../support/bytes.js';
import { runToEnd, type Steps } from '../support/steps.js';
import type { ThreadedRunner } from '../threads/threaded-runner.js';
import { type ModeName, RETURN_CODES, type Settings, withCode } from './options.js';

const USUAL_LEVEL = 6;
/** The kinds of flush, from the weakest to the strongest. */
const BY_STRENGTH: readonly number[] = [0, 5, 1, 2, 3, 4];

export function strongerFlush(first: number, second: number): number {
  return BY_STRENGTH.indexOf(first) > BY_STRENGTH.indexOf(second) ? first : second;
}

export interface Engine {
  /** Whether it is an encoder that has not finished. */
  readonly isCompressing: boolean;
  readonly bytesWritten: number;
  /** Whether bytes have come after the end of the data. They are ignored. */
  readonly hasExtra: boolean;
  /** Does what one call of zlib's deflate() or inflate() does, given room for all the output. */
  process(input: Uint8Array, flush: number, sink: Sink): Steps;
  /** Hands on what worker threads have finished. */
  collect?(sink: Sink): Steps;
  /** Comes after a flush. */
  params?(level: number, strategy: number, sink: Sink): void;
  reset(sink: Sink): void;
  /** Gives up any work on other threads. */
  cancel?(): void;
}

let Threaded: typeof ThreadedRunner | undefined;
/** The pool's code is loaded once this much has been coded that could have gone to it. A few calls never load it. */
let bytesBeforeLoading = 2 ** 19;

function noteMovableWork(bytes: number): void {
  bytesBeforeLoading -= bytes;
  if (bytesBeforeLoading > 0) return;
  bytesBeforeLoading = Infinity;
  // A browser bundle has an empty module in its place. Without it, all work stays on this thread.
  import('../threads/threaded-runner.js').then(
    (threads) => {
      Threaded = threads.ThreadedRunner;
    },
    () => {},
  );
}

/** Codes on the calling thread until the pool's code has been loaded, and then leaves the choice to that. */
class LateThreadedRunner implements BlockRunner<Deflated> {
  readonly #wake: () => void;
  #runner: LocalRunner<Deflated> | ThreadedRunner<Deflated>;
  #work!: BlockWork<Deflated>;

  constructor(wake: () => void) {
    this.#wake = wake;
    this.#runner = Threaded ? new Threaded('auto', wake) : new LocalRunner();
  }

  begin(work: BlockWork<Deflated>): void {
    this.#work = work;
    this.#runner.begin(work);
  }

  expect(bytes: number): void {
    if (!(this.#runner instanceof LocalRunner)) this.#runner.expect(bytes);
  }

  add(block: Uint8Array, take: ResultTaker<Deflated>): Steps {
    const local = this.#runner;
    if (local instanceof LocalRunner && block.length >= LEAST_THREADED_BLOCK) {
      noteMovableWork(block.length);
      if (Threaded) {
        this.#runner = new Threaded('auto', this.#wake);
        this.#runner.begin(goingOnFrom(local.save(), this.#work));
      }
    }
    return this.#runner.add(block, take);
  }

  settle(boundary: Boundary): Steps {
    return this.#runner.settle(boundary);
  }

  cancel(): void {
    if (!(this.#runner instanceof LocalRunner)) this.#runner.cancel();
  }
}

function goingOnFrom(state: unknown, work: BlockWork<Deflated>): BlockWork<Deflated> {
  return {
    ...work,
    start() {
      const coder = work.start();
      coder.restore(state);
      return coder;
    },
  };
}

function levelOf(level: number): number {
  return level < 0 ? USUAL_LEVEL : level;
}

class Compressor implements Engine {
  readonly hasExtra = false;
  readonly #encoder: DeflateEncoder;
  readonly #runner: LateThreadedRunner | undefined;
  #lastFlush = Z_NO_FLUSH;

  constructor(wrapper: Wrapper, { level, strategy, windowBits, dictionary }: Settings, wake: (() => void) | undefined) {
    const settings = {
      level: levelOf(level),
      strategy,
      windowSize: 1 << windowBits,
      dictionary: dictionaryOf(wrapper, dictionary),
    };
    this.#runner = wake && new LateThreadedRunner(wake);
    this.#encoder = new DeflateEncoder(wrapper, settings, levelsOf(wrapper, this.#runner));
  }

  get isCompressing(): boolean {
    return !this.#encoder.isFinished;
  }

  get bytesWritten(): number {
    return this.#encoder.bytesIn;
  }

  *process(input: Uint8Array, flush: number, sink: Sink): Steps {
    const encoder = this.#encoder;
    const boundary = flush === Z_FINISH ? 'end' : flush === Z_NO_FLUSH ? 'more' : 'flush';
    if (encoder.isFinished && boundary !== 'end') throw afterFinish(boundary);
    const isStronger = strongerFlush(this.#lastFlush, flush) !== this.#lastFlush;
    const writesBefore = encoder.writeCount;
    this.#lastFlush = flush;
    yield* encoder.code(input, boundary, sink);
    // zlib marks a flush after an empty write too, and ws counts on that mark to send an empty message.
    if (boundary === 'flush' && isStronger && encoder.writeCount === writesBefore) sink.write(storedHead(0, false));
    if (flush === Z_NO_FLUSH || flush === Z_FULL_FLUSH) yield* encoder.obey({ kind: 'flush', flush }, sink);
  }

  collect(sink: Sink): Steps {
    return this.#encoder.code(NO_BYTES, 'more', sink);
  }

  params(level: number, strategy: number, sink: Sink): void {
    runToEnd(this.#encoder.obey({ kind: 'params', level: levelOf(level), strategy }, sink));
  }

  reset(sink: Sink): void {
    this.#lastFlush = Z_NO_FLUSH;
    runToEnd(this.#encoder.obey({ kind: 'reset' }, sink));
  }

  cancel(): void {
    this.#runner?.cancel();
  }
}

class Decompressor implements Engine {
  readonly isCompressing = false;
  readonly #decoder: DeflateDecoder;
  readonly #rejectsGarbage: boolean;

  constructor(wrapper: Wrapper, { windowBits, dictionary, rejectsGarbage }: Settings) {
    this.#rejectsGarbage = rejectsGarbage;
    this.#decoder = new DeflateDecoder(wrapper, {
      windowSize: 1 << windowBits,
      dictionary: dictionaryOf(wrapper, dictionary),
      afterMember: rejectsGarbage ? 'nothing' : 'members or a zero',
    });
  }

  get bytesWritten(): number {
    return this.#decoder.bytesTaken;
  }

  get hasExtra(): boolean {
    return this.#decoder.extraAt !== undefined;
  }

  *process(input: Uint8Array, flush: number, sink: Sink): Steps {
    yield* this.#decoder.code(input, flush === Z_FINISH ? 'end' : 'more', sink);
    if (!this.hasExtra || !this.#rejectsGarbage) return;
    const error = new TypeError('Trailing junk found after the end of the compressed stream');
    throw withCode(error, 'ERR_TRAILING_JUNK_AFTER_STREAM_END');
  }

  reset(): void {
    runToEnd(this.#decoder.obey({ kind: 'reset' }));
  }
}

const ENCODED: Partial<Record<ModeName, Wrapper>> = { Deflate: ZLIB, Gzip: GZIP, DeflateRaw: RAW };
const DECODED: Partial<Record<ModeName, Wrapper>> = {
  Inflate: ZLIB,
  Gunzip: GZIP,
  InflateRaw: RAW,
  Unzip: { ...ZLIB, readHeader: readGzipOrZlibHeader },
};

/** Only an engine that is given `wake` uses other threads. It calls that when it has something to collect. */
export function engineOf(mode: ModeName, settings: Settings, wake?: () => void): Engine {
  const wrapper = ENCODED[mode];
  return wrapper ? new Compressor(wrapper, settings, wake) : new Decompressor(DECODED[mode] as Wrapper, settings);
}

/** Any other fault is a Z_DATA_ERROR. */
const FAULT_CODES: Partial<Record<Fault, keyof typeof RETURN_CODES>> = {
  'Missing dictionary': 'Z_NEED_DICT',
  'Bad dictionary': 'Z_NEED_DICT',
  'unexpected end of file': 'Z_BUF_ERROR',
  'buffer error': 'Z_BUF_ERROR',
  'stream error': 'Z_STREAM_ERROR',
};

export function asNodeError(error: unknown): Error {
  if (!(error instanceof DeflateError)) return error as Error;
  const code = FAULT_CODES[error.fault] ?? 'Z_DATA_ERROR';
  return Object.assign(new Error(error.fault), { errno: RETURN_CODES[code], code });
}
