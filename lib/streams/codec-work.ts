import { Trace } from '../codecs/circuit-monitor.js';
import type { Boundary, Command, Damage, Sink } from '../codecs/codec.js';
import { FLUSH_INTERVAL } from '../core/common-options.js';
import type { TraceDestination } from '../core/options.js';
import { Session, type SessionSetup } from '../core/session.js';
import type { OptionReader } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { ThreadedRunner } from '../threads/threaded-runner.js';
import { TraceWriter } from './trace-writer.js';

/** Whatever drives the work. */
interface Owner {
  /** Asks for a turn with no input, because a worker has something to hand on. */
  wake(): void;
  /** Called if a trace cannot be written. */
  fail(error: Error): void;
  onDamage(damage: Damage): void;
  /** Set by the command, which may use every core. */
  readonly ownsProcess?: boolean;
}

/** A session with its threads and its traces. A Transform drives one, and so does the command, which loads no stream. */
export class CodecWork {
  readonly session: Session;
  /** The owner keeps the timer. */
  readonly flushInterval: number | undefined;
  readonly #traces: TraceWriter;
  #runner: ThreadedRunner<never> | undefined;

  constructor(options: OptionReader, setup: SessionSetup, sink: Sink, { wake, fail, onDamage, ownsProcess }: Owner) {
    const traces = new TraceWriter(fail);
    const services: Partial<SessionSetup> = {
      onDamage,
      openTrace: (destination, name) => new Trace(traces.open(destination as TraceDestination, name)),
      startRunner: (threads) => {
        this.#runner = new ThreadedRunner(threads, wake, ownsProcess);
        return this.#runner;
      },
    };
    this.#traces = traces;
    this.session = new Session(options, Object.assign(services, setup), sink);
    this.flushInterval = setup.coding.direction === 'encode' ? options.read(FLUSH_INTERVAL) : undefined;
    if (!this.session.plan.canFlush) options.forbid(FLUSH_INTERVAL.name, 'needs a format that can flush');
  }

  code(input: Uint8Array, boundary: Boundary): Steps {
    return this.#traces.pacing(this.session.code(input, boundary));
  }

  obey(command: Command): Steps {
    return this.#traces.pacing(this.session.obey(command));
  }

  /** Gives up any work on other threads. */
  cancel(): void {
    this.#runner?.cancel();
  }
}
