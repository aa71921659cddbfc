import { CODINGS } from '../core/codecs.js';
import { readerOf } from '../core/common-options.js';
import type { EncoderOptions } from '../core/options.js';
import type { Stats } from '../core/results.js';
import { Session } from '../core/session.js';
import { runToEnd } from '../support/steps.js';

/** Encodes only for the figures. */
export function codeWithStats(data: Uint8Array, options: EncoderOptions): Stats {
  const session = new Session(readerOf(options), { coding: CODINGS.encode }, { write() {} });
  runToEnd(session.code(data, 'end'));
  return session.stats;
}
