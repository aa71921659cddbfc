import type { BlockRunner } from '../codecs/block-runner.js';
import type { TraceOpener } from '../codecs/circuit-monitor.js';
import type { Boundary, Codec, Coder, Command, Damage, Direction, Finding, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import { concat, totalLength } from '../support/bytes.js';
import { hasCode, tooLarge } from '../support/errors.js';
import type { OptionReader } from '../support/option-reader.js';
import { guarding, type Steps } from '../support/steps.js';
import { MAX_OUTPUT_LENGTH, PARTIAL } from './common-options.js';
import type { Stats } from './results.js';

/** What a caller's options come to. */
export interface Plan {
  readonly coder: Coder;
  readonly canFlush: boolean;
  /** Adds advice to an error that `partial` does not forgive. */
  readonly advise?: ((error: unknown) => unknown) | undefined;
  /** What an encoder's frames hold. */
  readonly links?: readonly Link[] | undefined;
  /** The figures so far of the hardware engine and of `salvage`. */
  readonly counters?: object;
}

/** One direction of an entry point. It is passed in, so that a bundle holds only the codecs that it names. */
export interface Coding {
  readonly direction: Direction;
  /** Checks every option that the session has not read, before any data moves. */
  plan(options: OptionReader, setup: SessionSetup): Plan;
}

export interface SessionSetup {
  readonly coding: Coding;
  /** Set for a codec's own functions. */
  readonly only?: Codec | undefined;
  /** Set where the driver can wait for a trace's reader. */
  readonly openTrace?: TraceOpener;
  /** Set where the driver can wait for other threads. It is given the `threads` option, unless that is 0. */
  readonly startRunner?: (threads: 'auto' | number) => BlockRunner<never>;
  /** Whether an encoder writes a file, whose frames have a size by default. */
  readonly isFile?: boolean;
  /** Where in a file a decoder's input begins. Past the start, its first frame may continue a stream. */
  readonly startOffset?: number;
  /** Set for a socket's decoder, to what its own encoder writes. A peer may not ask for much more. */
  readonly ownLinks?: readonly Link[] | undefined;
  /** Hears of each gap that `salvage` skips. Like a sink, it runs none of the user's code. */
  readonly onDamage?: ((damage: Damage) => void) | undefined;
  /** Hears what a frame's encoder found in each block. */
  readonly onFindings?: ((findings: readonly Finding[]) => void) | undefined;
}

/** One stream's coder with its limits and counts. Streams, one-shot calls and the command all drive one. */
export class Session {
  /** Whether the caller asked for stats with a one-shot call's result. */
  readonly wantsInfo: boolean;
  /** Only the session may give its coder any input. */
  readonly plan: Plan;
  readonly #maxOutputLength: number = Infinity;
  readonly #allowsPartial: boolean = false;
  readonly #countingSink: Sink;
  #bytesOut = 0;
  #hasEnded = false;

  /** `maxOutputLength` is a decoder's limit where the options give none. */
  constructor(options: OptionReader, setup: SessionSetup, sink: Sink, maxOutputLength = Infinity) {
    const { coding } = setup;
    this.wantsInfo = options.boolean('info') ?? false;
    if (coding.direction === 'decode') {
      this.#maxOutputLength = options.read(MAX_OUTPUT_LENGTH) ?? maxOutputLength;
      this.#allowsPartial = options.read(PARTIAL);
    }
    this.plan = coding.plan(options, setup);
    this.#countingSink = {
      write: (...pieces) => this.#write(pieces, sink),
      expect: sink.expect && ((bytes) => sink.expect?.(Math.min(bytes, this.#maxOutputLength - this.#bytesOut))),
    };
  }

  get stats(): Stats {
    return { bytesIn: this.plan.coder.bytesIn, bytesOut: this.#bytesOut, ...this.plan.counters };
  }

  /** After an error, the session is over. After the 'end' boundary, it does nothing. */
  code(input: Uint8Array, boundary: Boundary): Steps {
    return guarding(input, this.#code(input, boundary));
  }

  /** For a coder that takes commands. */
  *obey(command: Command): Steps {
    if (!this.#hasEnded) yield* this.plan.coder.obey?.(command, this.#countingSink) ?? [];
  }

  *#code(input: Uint8Array, boundary: Boundary): Steps {
    if (this.#hasEnded) return;
    this.#hasEnded = boundary === 'end';
    try {
      yield* this.plan.coder.code(input, boundary, this.#countingSink);
    } catch (error) {
      if (!this.#allowsPartial) throw error;
      if (!hasCode(error, 'ERR_LATCHPACK_TRUNCATED')) throw this.plan.advise?.(error) ?? error;
    }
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
    throw tooLarge(
      `The output is longer than ${this.#maxOutputLength} bytes`,
      this.plan.coder.bytesIn,
      MAX_OUTPUT_LENGTH.name,
    );
  }
}
