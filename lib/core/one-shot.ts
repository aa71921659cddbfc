import type { Direction } from '../codecs/codec.js';
import { invalidType } from '../support/argument-errors.js';
import { toBytes } from '../support/bytes.js';
import type { OptionReader } from '../support/option-reader.js';
import { runToEnd, type Steps } from '../support/steps.js';
import { type Allocator, Collector } from './collector.js';
import { readerOf } from './plan.js';
import { Session } from './session.js';
import type { Info } from './types.js';
import { WorkBudget } from './work-budget.js';

/** What a platform lends to the one-shot calls. */
export interface Host<Bytes extends Uint8Array> {
  readonly allocate: Allocator<Bytes>;
  /** Resolves after timers and I/O have had their turn. */
  nextTurn(): Promise<void>;
}

const DEFAULT_MAX_OUTPUT = 2 ** 30;
/** LZSS at its defaults expands a payload 82 times at most. */
const TRUSTED_EXPANSION = 128;

function* code<Bytes extends Uint8Array>(
  host: Host<Bytes>,
  direction: Direction,
  data: unknown,
  options: OptionReader,
): Steps<Bytes | Info<Bytes>> {
  const input = toBytes(data, 'data');
  const collector = new Collector(host.allocate, input.length * TRUSTED_EXPANSION);
  const session = new Session(options, { direction, maxOutputLength: DEFAULT_MAX_OUTPUT }, collector);
  yield* session.code(input, 'end');
  return session.wantsInfo ? { buffer: collector.result(), stats: session.stats } : collector.result();
}

export function codeSync<Bytes extends Uint8Array>(
  host: Host<Bytes>,
  direction: Direction,
  data: unknown,
  options: unknown,
): Bytes | Info<Bytes> {
  return runToEnd(code(host, direction, data, readerOf(options)));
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
  direction: Direction,
  data: unknown,
  options: unknown,
): Promise<Bytes | Info<Bytes>> {
  const reader = readerOf(options);
  const steps = code(host, direction, data, reader);
  for (;;) {
    checkSignal(reader.values.signal);
    budget.start();
    for (let isSpent = false; !isSpent; ) {
      const step = steps.next();
      isSpent = budget.isSpent();
      if (!step.done) continue;
      if (isSpent) await host.nextTurn();
      return step.value;
    }
    await host.nextTurn();
  }
}

/** One for all calls, so that a loop of small awaited ones lets timers run too. */
const budget = new WorkBudget();
