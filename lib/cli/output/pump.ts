// Moves one input through a coder and into its output. Another thread writes to a pipe while this one codes.
import type { Boundary, Direction } from '../../codecs/codec.js';
import { CODINGS } from '../../core/codecs.js';
import { readerOf } from '../../core/common-options.js';
import { Driver } from '../../core/driver.js';
import type { Stats } from '../../core/results.js';
import type { SessionSetup } from '../../core/session.js';
import { CodecWork } from '../../streams/codec-work.js';
import { FlushTimer } from '../../streams/flush-timer.js';
import { bitsFor, copyPieces, NO_BYTES, totalLength } from '../../support/bytes.js';
import type { Options } from '../codec-flags.js';
import type { Output } from './output.js';

/** The coder pauses while this much waits behind the write that is under way. */
const MAX_WAITING_BYTES = 2 * 2 ** 20;
/** A shorter chunk comes from Buffer's own pool. */
const LEAST_SLOT_BYTES = 4096;

/** Memory for output is used again once it is written, as fresh memory costs a page fault for every 4 KiB. */
const freeSlots: ArrayBufferLike[][] = [];

function allocateChunk(length: number): Uint8Array {
  if (length < LEAST_SLOT_BYTES) return Buffer.allocUnsafe(length);
  const bits = bitsFor(length);
  return new Uint8Array(freeSlots[bits]?.pop() ?? Buffer.allocUnsafeSlow(2 ** bits).buffer, 0, length);
}

/** Nothing may read the chunk afterwards. */
function releaseChunk({ buffer, length }: Uint8Array): void {
  if (length < LEAST_SLOT_BYTES) return;
  const bits = bitsFor(length);
  freeSlots[bits] ??= [];
  freeSlots[bits].push(buffer);
}

type Listeners = Pick<SessionSetup, 'onDamage' | 'onFindings'>;

export class Pump {
  readonly #driver = new Driver<Uint8Array>({ push: (chunk) => this.#queue(chunk) });
  readonly #work: CodecWork;
  readonly #waiting: Uint8Array[] = [];
  #waitingBytes = 0;
  #wasLong = true;
  #writing: Promise<void> | undefined;
  #timer: FlushTimer | undefined;
  #output!: Output;
  #fail!: (error: unknown) => void;

  /** It checks the options, and holds nothing that must be given back unless it is run. */
  constructor(options: Options, direction: Direction, { onDamage = () => {}, onFindings }: Listeners = {}) {
    const write = (...pieces: Uint8Array[]): void => this.#take(pieces);
    const wake = (): void => this.#codeNoInput('more');
    const owner = { wake, fail: (error: Error) => this.#fail(error), onDamage, ownsProcess: true };
    const setup = { coding: CODINGS[direction], isFile: true, onFindings };
    this.#work = new CodecWork(readerOf(options), setup, { write }, owner);
  }

  get stats(): Stats {
    return this.#work.session.stats;
  }

  /** It writes every good byte before an error, and does not then wait for a pipe that may stay open. */
  async run(chunks: AsyncIterable<Uint8Array>, output: Output): Promise<void> {
    const { flushInterval } = this.#work;
    const flushable = { writableEnded: false, flush: () => this.#codeNoInput('flush'), once() {} };
    if (flushInterval !== undefined) this.#timer = new FlushTimer(flushable, flushInterval);
    this.#output = output;
    try {
      await new Promise((done, fail) => {
        this.#fail = fail;
        this.#feed(chunks).then(done, fail);
      });
    } finally {
      this.#timer?.note('end');
      this.#work.cancel();
      this.#driver.cancel(undefined);
      // If a write fails, that error counts, and not the coder's.
      await this.#writing;
    }
  }

  /** It asks for the next chunk only when it is done with the last, so that the input can reuse its memory. */
  async #feed(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const chunk of chunks) {
      await this.#code(chunk, 'more');
      if (this.#work.session.plan.coder.hasEnded) return;
    }
    await this.#code(NO_BYTES, 'end');
  }

  #code(input: Uint8Array, boundary: Boundary): Promise<void> {
    if (input.length > 0 || boundary !== 'more') this.#timer?.note(boundary);
    return this.#driver.settle(this.#work.code(input, boundary));
  }

  #codeNoInput(boundary: Boundary): void {
    this.#code(NO_BYTES, boundary).catch(this.#fail);
  }

  /** Long pieces go to a file straight from the kernels' memory, unless others are ahead of them. */
  #take(pieces: readonly Uint8Array[]): void {
    const length = totalLength(pieces);
    const { output: ahead } = this.#driver;
    // A frame's short last piece must not send all that follows down the slower way.
    const isWorthACall = length >= LEAST_SLOT_BYTES || this.#wasLong;
    this.#wasLong = length >= LEAST_SLOT_BYTES;
    if (this.#output.writeNow && isWorthACall && !this.#writing && ahead.length === 0) {
      this.#output.writeNow(pieces);
    } else {
      const chunk = allocateChunk(length);
      copyPieces(pieces, chunk, 0);
      ahead.push(chunk);
    }
  }

  #queue(chunk: Uint8Array): boolean {
    this.#waiting.push(chunk);
    this.#waitingBytes += chunk.length;
    if (!this.#writing) {
      this.#writing = this.#writeWaiting();
      this.#writing.catch(this.#fail);
    }
    return this.#waitingBytes < MAX_WAITING_BYTES;
  }

  async #writeWaiting(): Promise<void> {
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.splice(0);
      this.#waitingBytes = 0;
      await this.#output.write(batch);
      for (const chunk of batch) releaseChunk(chunk);
      this.#driver.resume();
    }
    this.#writing = undefined;
  }
}
