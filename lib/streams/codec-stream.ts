import { Trace, type TraceOpener } from '../codecs/circuit-monitor.js';
import type { Damage } from '../codecs/codec.js';
import { FLUSH_INTERVAL, readerOf } from '../core/common-options.js';
import type { TraceDestination } from '../core/options.js';
import { Session, type SessionSetup } from '../core/session.js';
import { NO_BYTES, toBytes } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import { ThreadedRunner } from '../threads/threaded-runner.js';
import { keepContext } from './base.js';
import { FlushTimer } from './flush-timer.js';
import { emitDamage, sinkInto } from './outlet.js';
import { SteppedStream } from './stepped-stream.js';
import { passedThrough } from './stream-options.js';
import { TraceWriter } from './trace-writer.js';

/** @internal */
interface Resources {
  /** Gives the memory of each chunk, for a reader that hands that memory back. */
  readonly allocate?: (length: number) => Uint8Array;
  /** Set by the command, which may use every core. */
  readonly ownsProcess?: boolean;
}

/** The Transform behind every encoder and decoder. */
export class CodecStream extends SteppedStream {
  /** @internal */
  constructor(options: unknown, setup: SessionSetup, { allocate, ownsProcess }: Resources = {}) {
    const reader = readerOf(options);
    const output: unknown[] = [];
    const traces = new TraceWriter((error) => this.destroy(error));
    const openTrace: TraceOpener = (destination, name) => new Trace(traces.open(destination as TraceDestination, name));
    const onDamage = (damage: Damage): void => emitDamage(this, damage);
    let runner: ThreadedRunner<never> | undefined;
    const wake = keepContext(() => this.wake());
    const startRunner = (threads: 'auto' | number): ThreadedRunner<never> => {
      runner = new ThreadedRunner(threads, wake, ownsProcess);
      return runner;
    };
    const session = new Session(
      reader,
      Object.assign({ openTrace, onDamage, startRunner }, setup),
      sinkInto(output, allocate),
    );
    const interval = setup.coding.direction === 'encode' ? reader.read(FLUSH_INTERVAL) : undefined;
    if (!session.canFlush) reader.forbid(FLUSH_INTERVAL.name, 'needs a format that can flush');
    let timer: FlushTimer | undefined;
    super(passedThrough(reader), {
      output,
      canFlush: session.canFlush,
      stats: () => session.stats,
      obey: session.coder.obey && ((command) => traces.pacing(session.obey(command))),
      hasEnded: () => session.coder.hasEnded,
      cancel: () => runner?.cancel(),
      begin(chunk, boundary): Steps {
        timer?.note(boundary);
        return traces.pacing(session.code(chunk === undefined ? NO_BYTES : toBytes(chunk, 'chunk'), boundary));
      },
    });
    if (interval !== undefined) timer = new FlushTimer(this, interval);
  }
}
