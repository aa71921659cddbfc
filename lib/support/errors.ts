/** Why data was refused. docs/api.md says when each code is given. */
export type LatchpackErrorCode =
  | 'ERR_LATCHPACK_FORMAT'
  | 'ERR_LATCHPACK_TRUNCATED'
  | 'ERR_LATCHPACK_CORRUPT'
  | 'ERR_LATCHPACK_MISMATCH'
  | 'ERR_LATCHPACK_UNSUPPORTED'
  | 'ERR_BUFFER_TOO_LARGE';

/** A fault in the data, or a limit that it passed. Bad options throw a TypeError or RangeError instead. */
export class LatchpackError extends Error {
  override readonly name: string = 'LatchpackError';
  readonly code: LatchpackErrorCode;
  /** The byte of the input where the faulty header, block or token starts, if the input is at fault. */
  readonly offset: number | undefined;

  constructor(code: LatchpackErrorCode, cause: string, offset?: number) {
    super(offset === undefined ? cause : `${cause} (at input offset ${offset})`);
    this.code = code;
    this.offset = offset;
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

export function tooLarge(cause: string, offset: number): LatchpackError {
  return new LatchpackError('ERR_BUFFER_TOO_LARGE', cause, offset);
}

/** The same fault with advice added. */
export function restated({ code, message, offset }: LatchpackError, advice: string): LatchpackError {
  const cause = message.replace(/ \(at input offset \d+\)$/, '');
  return new LatchpackError(code, cause + advice, offset);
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
