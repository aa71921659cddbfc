// All that can be wrong with gzip or deflate data. A fault is named by zlib's message for it, which latchpack/zlib shows.
import { LatchpackError, type LatchpackErrorCode } from '../../support/errors.js';

/** The faults within blocks, in the order of the kernel's numbers, each with its cause in plain words. */
export const BLOCK_FAULTS = {
  'invalid block type': 'a block has the reserved type',
  'invalid stored block lengths': "a stored block's length does not match its complement",
  'too many length or distance symbols': "a block's header lists too many codes",
  'invalid code lengths set': "a block's header is written in no valid code",
  'invalid bit length repeat': "a run in a block's header passes an end of its list",
  'invalid code -- missing end-of-block': 'a block has no code for its end',
  'invalid literal/lengths set': "a block's literals have no valid code",
  'invalid distances set': "a block's distances have no valid code",
  'invalid literal/length code': 'a code stands for no symbol',
  'invalid distance code': 'a distance code stands for no symbol',
  'invalid distance too far back': 'a match reaches back past the start of the data',
} as const;

export type BlockFault = keyof typeof BLOCK_FAULTS;

export type Fault =
  | BlockFault
  | 'incorrect header check'
  | 'unknown compression method'
  | 'unknown header flags set'
  | 'invalid window size'
  | 'header crc mismatch'
  | 'Missing dictionary'
  | 'Bad dictionary'
  | 'incorrect data check'
  | 'incorrect length check'
  | 'unexpected end of file'
  | 'stream error'
  | 'buffer error';

/** Any other fault is corrupt data. */
const CODES: Partial<Record<Fault, LatchpackErrorCode>> = {
  'incorrect header check': 'ERR_LATCHPACK_FORMAT',
  'unknown compression method': 'ERR_LATCHPACK_UNSUPPORTED',
  'unknown header flags set': 'ERR_LATCHPACK_UNSUPPORTED',
  'invalid window size': 'ERR_LATCHPACK_UNSUPPORTED',
  'Missing dictionary': 'ERR_LATCHPACK_MISMATCH',
  'Bad dictionary': 'ERR_LATCHPACK_MISMATCH',
  'unexpected end of file': 'ERR_LATCHPACK_TRUNCATED',
  'stream error': 'ERR_LATCHPACK_UNSUPPORTED',
  'buffer error': 'ERR_LATCHPACK_UNSUPPORTED',
};

export class DeflateError extends LatchpackError {
  readonly #fault: Fault;

  constructor(fault: Fault, cause: string, offset?: number, code: LatchpackErrorCode | undefined = CODES[fault]) {
    super(code ?? 'ERR_LATCHPACK_CORRUPT', code ? cause : `Corrupt data: ${cause}`, offset);
    this.#fault = fault;
  }

  get fault(): Fault {
    return this.#fault;
  }
}
