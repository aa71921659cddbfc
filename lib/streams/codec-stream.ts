import { readerOf } from '../core/common-options.js';
import type { SessionSetup } from '../core/session.js';
import { NO_BYTES, toBytes } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import { keepContext } from './base.js';
import { CodecWork } from './codec-work.js';
import { FlushTimer } from './flush-timer.js';
import { emitDamage, sinkInto } from './outlet.js';
import { SteppedStream } from './stepped-stream.js';
import { passedThrough } from './stream-options.js';

/** The Transform behind every encoder and decoder. */
export class CodecStream extends SteppedStream {
  /** @internal */
  constructor(options: unknown, setup: SessionSetup) {
    const reader = readerOf(options);
    const output: unknown[] = [];
    const work = new CodecWork(reader, setup, sinkInto(output), {
      wake: keepContext(() => this.wake()),
      fail: (error) => this.destroy(error),
      onDamage: (damage) => emitDamage(this, damage),
    });
    const { session, flushInterval } = work;
    let timer: FlushTimer | undefined;
    super(passedThrough(reader), {
      output,
      canFlush: session.plan.canFlush,
      stats: () => session.stats,
      obey: session.plan.coder.obey && ((command) => work.obey(command)),
      hasEnded: () => session.plan.coder.hasEnded,
      cancel: () => work.cancel(),
      begin(chunk, boundary): Steps {
        timer?.note(boundary);
        return work.code(chunk === undefined ? NO_BYTES : toBytes(chunk, 'chunk'), boundary);
      },
    });
    if (flushInterval !== undefined) timer = new FlushTimer(this, flushInterval);
  }
}
