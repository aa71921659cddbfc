/** Why data was refused. docs/api.md says when each code is given. */
export type LatchpackErrorCode =
  | 'ERR_LATCHPACK_FORMAT'
  | 'ERR_LATCHPACK_TRUNCATED'
  | 'ERR_LATCHPACK_CORRUPT'
  | 'ERR_LATCHPACK_MISMATCH'
  | 'ERR_LATCHPACK_UNSUPPORTED'
  | 'ERR_BUFFER_TOO_LARGE';

/** An option that bears on a fault, and what that option does. */
type Advice = readonly [option: string, effect: string];

/** What an error's message is made of, so that it can be worded again. */
interface Fault {
  readonly cause: string;
  readonly offset: number | undefined;
  readonly advice: Advice | undefined;
}

/** `spell` gives an option's name as the reader knows it. */
export function wordingOf({ cause, offset, advice }: Fault, spell: (option: string) => string): string {
  const remedy = advice ? `; ${spell(advice[0])} ${advice[1]}` : '';
  return offset === undefined ? cause + remedy : `${cause}${remedy} (at input offset ${offset})`;
}

/** A fault in the data, or a limit that it passed. Bad options throw a TypeError or RangeError instead. */
export class LatchpackError extends Error {
  override readonly name: string = 'LatchpackError';
  readonly code: LatchpackErrorCode;
  /** The byte of the input where the faulty header, block or token starts, if the input is at fault. */
  readonly offset: number | undefined;
  /** The option that the message points to, such as a limit that was passed. */
  readonly option: string | undefined;
  readonly #fault: Fault;

  constructor(code: LatchpackErrorCode, cause: string, offset?: number, advice?: Advice) {
    const fault = { cause, offset, advice };
    super(wordingOf(fault, (option) => `"options.${option}"`));
    this.code = code;
    this.offset = offset;
    this.option = advice?.[0];
    this.#fault = fault;
  }

  /** @internal */
  get parts(): Fault {
    return this.#fault;
  }
}

export function wrongFormat(cause: string, offset: number): LatchpackError {
  return new LatchpackError('ERR_LATCHPACK_FORMAT', cause, offset);
}

export function truncated(where: string, offset: number): LatchpackError {
  return new LatchpackError('ERR_LATCHPACK_TRUNCATED', `The input ends ${where}`, offset);
}

export function corrupt(cause: string, offset: number): LatchpackError {
  return new LatchpackError('ERR_LATCHPACK_CORRUPT', `Corrupt data: ${cause}`, offset);
}

export function mismatch(cause: string, offset: number): LatchpackError {
  return new LatchpackError('ERR_LATCHPACK_MISMATCH', cause, offset);
}

export function unsupported(cause: string, offset?: number): LatchpackError {
  return new LatchpackError('ERR_LATCHPACK_UNSUPPORTED', cause, offset);
}

export function cannotFlush(): LatchpackError {
  return unsupported('This format cannot flush; a frame can');
}

/** `option` is the one that sets the limit, if any does. */
export function tooLarge(cause: string, offset: number, option?: string): LatchpackError {
  return new LatchpackError('ERR_BUFFER_TOO_LARGE', cause, offset, option ? [option, 'sets that limit'] : undefined);
}

/** The same fault with advice, or with more words. */
export function restated(error: LatchpackError, advice: Advice | undefined, more = ''): LatchpackError {
  const fault = error.parts;
  return new LatchpackError(error.code, fault.cause + more, fault.offset, advice ?? fault.advice);
}

export function hasCode(error: unknown, code: LatchpackErrorCode): error is LatchpackError {
  return error instanceof LatchpackError && error.code === code;
}

/** Gives undefined for whatever goes wrong. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whether a sandbox or a file system says that it does not sync. Any other error may mean lost data. */
export function cannotSync(error: unknown): boolean {
  return ['ERR_ACCESS_DENIED', 'EINVAL', 'ENOSYS', 'ENOTSUP', 'EPERM'].includes((error as { code: string }).code);
}
