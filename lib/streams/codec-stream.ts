import type { Buffer } from 'node:buffer';
import { Trace } from '../codecs/trace.js';
import { readerOf } from '../core/common-options.js';
import type { TraceDestination } from '../core/options.js';
import { Session, type SessionSetup } from '../core/session.js';
import { NO_BYTES, toBytes } from '../support/bytes.js';
import { sinkInto } from './delivery.js';
import { SteppedStream } from './stepped-stream.js';
import { passedThrough } from './stream-options.js';
import { TraceWriter } from './trace-writer.js';

/** The Transform behind every encoder and decoder. */
export class CodecStream extends SteppedStream {
  /** @internal */
  constructor(options: unknown, setup: SessionSetup) {
    const reader = readerOf(options);
    const output: Buffer[] = [];
    const traces = new TraceWriter((error) => this.destroy(error));
    const openTrace = (destination: unknown, name: string): Trace =>
      new Trace(traces.open(destination as TraceDestination, name));
    const session = new Session(reader, { ...setup, openTrace }, sinkInto(output));
    super(passedThrough(reader), {
      output,
      canFlush: session.canFlush,
      stats: () => session.stats,
      begin: (chunk, boundary) => session.code(chunk === undefined ? NO_BYTES : toBytes(chunk, 'chunk'), boundary),
      waits: (resume) => traces.waits(resume),
    });
  }
}
