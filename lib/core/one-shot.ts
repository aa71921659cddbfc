// The calls that code a whole input at once. Each entry point gives them its own kind of bytes and its codecs.
import { invalidType, OptionName } from '../support/argument-errors.js';
import { toBytes } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import { runToEnd, type Steps } from '../support/steps.js';
import { type Allocator, Collector } from './collector.js';
import { readerOf } from './common-options.js';
import { Driver, drive } from './driver.js';
import type { AsyncCall, Info, SyncCall } from './results.js';
import { Session, type SessionSetup } from './session.js';

export const DEFAULT_MAX_OUTPUT: number = 2 ** 30;
/** LZSS at its defaults expands a payload 82 times at most. Greater claims are not believed in advance. */
const TRUSTED_EXPANSION = 128;

/** Checks the arguments at once, and gives the steps that make the result. */
function begin<Bytes extends Uint8Array>(
  allocate: Allocator<Bytes>,
  setup: SessionSetup,
  data: unknown,
  options: OptionReader,
): { session: Session; steps: Steps<Bytes | Info<Bytes>> } {
  const input = toBytes(data, 'data');
  const collector = new Collector(allocate, input.length * TRUSTED_EXPANSION);
  const session = new Session(options, setup, collector, DEFAULT_MAX_OUTPUT);
  return { session, steps: collect(session, session.code(input, 'end'), collector) };
}

function* collect<Bytes extends Uint8Array>(
  session: Session,
  steps: Steps,
  collector: Collector<Bytes>,
): Steps<Bytes | Info<Bytes>> {
  yield* steps;
  const buffer = yield* collector.result();
  return session.wantsInfo ? { buffer, stats: session.stats } : buffer;
}

export function syncCall<Options, Bytes extends Uint8Array>(
  allocate: Allocator<Bytes>,
  setup: SessionSetup,
): SyncCall<Options, Bytes> {
  const call = (data: unknown, options?: unknown): unknown =>
    runToEnd(begin(allocate, setup, data, readerOf(options)).steps);
  return call as SyncCall<Options, Bytes>;
}

function readSignal({ values: { signal } }: OptionReader): AbortSignal | undefined {
  const isSignal = typeof signal === 'object' && signal !== null && 'aborted' in signal;
  if (signal === undefined || isSignal) return signal as AbortSignal | undefined;
  throw invalidType(new OptionName('signal'), 'an AbortSignal', signal);
}

function abortError(signal: AbortSignal | undefined): Error {
  const error = new Error('The operation was aborted', { cause: signal?.reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

export function asyncCall<Options, Bytes extends Uint8Array>(
  allocate: Allocator<Bytes>,
  setup: SessionSetup,
): AsyncCall<Options, Bytes> {
  async function call(data: unknown, values?: unknown): Promise<unknown> {
    const options = readerOf(values);
    const signal = readSignal(options);
    if (signal?.aborted) throw abortError(signal);
    const { steps } = begin(allocate, setup, data, options);
    const driver = new Driver<never>();
    const abort = (): void => driver.cancel(abortError(signal));
    signal?.addEventListener?.('abort', abort);
    try {
      const result = await drive(steps, driver);
      if (signal?.aborted) throw abortError(signal);
      return result;
    } finally {
      signal?.removeEventListener?.('abort', abort);
    }
  }
  return call as AsyncCall<Options, Bytes>;
}
