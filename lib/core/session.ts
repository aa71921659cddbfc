import { CircuitMonitor, type TraceOpener } from '../codecs/circuit-monitor.js';
import type { Boundary, Codec, Direction, Sink } from '../codecs/codec.js';
import { concat, totalLength } from '../support/bytes.js';
import { LatchpackError, tooLarge } from '../support/errors.js';
import type { OptionReader } from '../support/option-reader.js';
import { guarding, type Steps } from '../support/steps.js';
import { MAX_OUTPUT_LENGTH, PARTIAL } from './common-options.js';
import { type FramePlanner, type Plan, plan } from './plan.js';
import type { Stats } from './results.js';

/** One direction of an entry point. It is passed in, so that a bundle holds only the codecs that it names. */
export interface Coding {
  readonly direction: Direction;
  /** The first is the default. */
  readonly codecs: readonly Codec[];
  readonly planFrames: FramePlanner;
}

export interface SessionSetup {
  readonly coding: Coding;
  /** Set for a codec's own functions. */
  readonly only?: Codec | undefined;
  /** A decoder's limit where the options give none. */
  readonly maxOutputLength?: number;
  /** Set where the driver can wait for a trace's reader. */
  readonly openTrace?: TraceOpener;
}

/** One stream's coder with its limits and counts. Streams, one-shot calls and the command all drive one. */
export class Session {
  /** Whether the caller asked for stats with a one-shot call's result. */
  readonly wantsInfo: boolean;
  readonly #plan: Plan;
  readonly #monitor: CircuitMonitor;
  readonly #maxOutputLength: number = Infinity;
  readonly #allowsPartial: boolean = false;
  readonly #countingSink: Sink;
  #bytesOut = 0;

  constructor(options: OptionReader, { coding, only, maxOutputLength, openTrace }: SessionSetup, sink: Sink) {
    const { direction, codecs, planFrames } = coding;
    this.wantsInfo = options.boolean('info') ?? false;
    if (direction === 'decode') {
      this.#maxOutputLength = options.read(MAX_OUTPUT_LENGTH) ?? maxOutputLength ?? Infinity;
      this.#allowsPartial = options.read(PARTIAL);
    }
    this.#monitor = new CircuitMonitor(openTrace);
    this.#plan = plan(options, { codecs, direction, monitor: this.#monitor }, planFrames, only);
    this.#countingSink = {
      write: (...pieces) => this.#write(pieces, sink),
      expect: sink.expect && ((bytes) => sink.expect?.(Math.min(bytes, this.#maxOutputLength - this.#bytesOut))),
    };
  }

  get canFlush(): boolean {
    return this.#plan.canFlush;
  }

  get stats(): Stats {
    return { bytesIn: this.#plan.coder.bytesIn, bytesOut: this.#bytesOut, ...this.#monitor.counters };
  }

  /** After an error or the 'end' boundary, the session is over. */
  code(input: Uint8Array, boundary: Boundary): Steps {
    const steps = guarding(input, this.#plan.coder.code(input, boundary, this.#countingSink));
    return this.#allowsPartial ? forgivingTruncation(steps) : steps;
  }

  #write(pieces: Uint8Array[], sink: Sink): void {
    const length = totalLength(pieces);
    const room = this.#maxOutputLength - this.#bytesOut;
    this.#bytesOut += Math.min(length, room);
    if (length <= room) {
      if (length > 0) sink.write(...pieces);
      return;
    }
    if (room > 0) sink.write(concat(pieces).subarray(0, room));
    throw tooLarge(`The output is longer than maxOutputLength, ${this.#maxOutputLength}`, this.#plan.coder.bytesIn);
  }
}

function* forgivingTruncation(steps: Steps): Steps {
  try {
    yield* steps;
  } catch (error) {
    if (!(error instanceof LatchpackError && error.code === 'ERR_LATCHPACK_TRUNCATED')) throw error;
  }
}
