import { invalidType } from '../support/argument-errors.js';
import { toBytes } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import { runToEnd, type Steps } from '../support/steps.js';
import { Collector } from './collector.js';
import { readerOf } from './common-options.js';
import { drive, type Host } from './host.js';
import type { Info } from './results.js';
import { type Coding, Session } from './session.js';
import { WorkBudget } from './work-budget.js';

export const DEFAULT_MAX_OUTPUT: number = 2 ** 30;
/** LZSS at its defaults expands a payload 82 times at most. Greater claims are not believed in advance. */
const TRUSTED_EXPANSION = 128;

function* code<Bytes extends Uint8Array>(
  host: Host<Bytes>,
  coding: Coding,
  data: unknown,
  options: OptionReader,
): Steps<Bytes | Info<Bytes>> {
  const input = toBytes(data, 'data');
  const collector = new Collector(host.allocate, input.length * TRUSTED_EXPANSION);
  const session = new Session(options, { coding, maxOutputLength: DEFAULT_MAX_OUTPUT }, collector);
  yield* session.code(input, 'end');
  return session.wantsInfo ? { buffer: collector.result(), stats: session.stats } : collector.result();
}

export function codeSync<Bytes extends Uint8Array>(
  host: Host<Bytes>,
  coding: Coding,
  data: unknown,
  options: unknown,
): Bytes | Info<Bytes> {
  return runToEnd(code(host, coding, data, readerOf(options)));
}

function checkSignal(signal: unknown): void {
  if (signal === undefined) return;
  if (typeof signal !== 'object' || signal === null || !('aborted' in signal)) {
    throw invalidType('options.signal', 'an AbortSignal', signal);
  }
  if (!signal.aborted) return;
  const error = new Error('The operation was aborted', { cause: (signal as AbortSignal).reason });
  throw Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

export async function codeAsync<Bytes extends Uint8Array>(
  host: Host<Bytes>,
  coding: Coding,
  data: unknown,
  options: unknown,
): Promise<Bytes | Info<Bytes>> {
  const reader = readerOf(options);
  const { signal } = reader.values;
  checkSignal(signal);
  const isCancelled = (): boolean => Boolean((signal as AbortSignal | undefined)?.aborted);
  const result = await drive(code(host, coding, data, reader), { host, budget, isCancelled });
  checkSignal(signal);
  return result as Bytes | Info<Bytes>;
}

/** One for all calls, so that a loop of small awaited ones lets timers run too. */
const budget = new WorkBudget();
