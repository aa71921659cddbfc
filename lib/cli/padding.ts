// GNU tar fills its last record with zeros when it writes to a device or a pipe, so they follow the last frame.
import type { LatchpackError } from '../support/errors.js';
import { codeOf } from './report.js';

/** Lets `read` take the frames. If it fails at bytes that are no frame, and only zeros are left, this gives true. */
export async function forgivingPadding(
  input: AsyncIterable<Uint8Array>,
  read: (chunks: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<boolean> {
  const source = input[Symbol.asyncIterator]();
  let length = 0;
  let zerosFrom = 0;
  let isAllRead = false;
  let latest: Promise<unknown> = Promise.resolve();
  async function next(): Promise<IteratorResult<Uint8Array>> {
    // Once a read has failed, every later one fails too, so that the failure cannot pass for the input's end.
    latest = latest.then(() => source.next());
    const result = (await latest) as IteratorResult<Uint8Array>;
    if (result.done) {
      isAllRead = true;
    } else {
      const last = result.value.findLastIndex((byte) => byte !== 0);
      if (last >= 0) zerosFrom = length + last + 1;
      length += result.value.length;
    }
    return result;
  }

  try {
    // This iterator has no return(), so a reader that fails leaves the input open.
    await read({ [Symbol.asyncIterator]: () => ({ next }) });
    return false;
  } catch (error) {
    const framesEnd = codeOf(error) === 'ERR_LATCHPACK_FORMAT' && (error as LatchpackError).offset;
    if (!framesEnd) throw error;
    while (zerosFrom <= framesEnd && !isAllRead) await next();
    if (zerosFrom > framesEnd) throw error;
    return true;
  }
}
