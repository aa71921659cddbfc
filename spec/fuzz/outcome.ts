// What a coder makes of some input: data, or data and then a coded error. Anything else is thrown.

import assert from 'node:assert/strict';
import { CODINGS } from '../../lib/core/codecs.js';
import { readerOf } from '../../lib/core/common-options.js';
import { Session } from '../../lib/core/session.js';
import { LatchpackError } from '../../lib/index.js';
import { runToEnd } from '../../lib/support/steps.js';
import { thrownBy } from '../support/streams.js';

export const MAX_OUTPUT = 2 ** 21;

/** The coded error that the action throws, if any. */
export function refusalOf(action) {
  const error = thrownBy(action);
  if (error && !(error instanceof LatchpackError)) throw error;
  return error;
}

export function run(direction, options, chunks, boundary = 'more') {
  const output = [];
  const session = new Session(
    readerOf(options),
    { coding: CODINGS[direction] },
    { write: (...pieces) => output.push(Buffer.concat(pieces)) },
    MAX_OUTPUT,
  );
  const error = refusalOf(() => {
    for (const chunk of chunks) runToEnd(session.code(chunk, boundary));
    runToEnd(session.code(Buffer.alloc(0), 'end'));
  });
  if (!error) return { bytes: Buffer.concat(output), bytesIn: session.stats.bytesIn };
  assert.ok(
    error.offset >= 0 && error.offset <= Buffer.concat(chunks).length,
    `the offset is outside the input: ${error.message}`,
  );
  // A limit is met at the input consumed so far, which depends on the chunks.
  const offset = error.code === 'ERR_BUFFER_TOO_LARGE' ? undefined : error.offset;
  return { bytes: Buffer.concat(output), code: error.code, offset };
}

export function assertSame(a, b, what) {
  assert.deepEqual({ ...a, bytes: a.bytes.length }, { ...b, bytes: b.bytes.length }, what);
  assert.ok(a.bytes.equals(b.bytes), what);
}
