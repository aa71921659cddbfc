import { tailOf } from './bytes.js';

/** Comparing takes longer than copying, which a one-shot call with a short dictionary would feel. */
const LEAST_SHARED_BYTES = 16384;

/** The latest copy of each of the callers' buffers. It lives only as long as its original or a stream that uses it. */
const copies = new WeakMap<object, Uint8Array>();

/** Both have the same length. */
function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  const { length } = a;
  const first = new DataView(a.buffer, a.byteOffset, length);
  const second = new DataView(b.buffer, b.byteOffset, length);
  let at = 0;
  while (at + 4 <= length && first.getInt32(at, true) === second.getInt32(at, true)) at += 4;
  while (at < length && a[at] === b[at]) at++;
  return at === length;
}

/**
 * Copies `bytes`, which are the end of `original`, so that the caller may change them afterwards.
 * Streams that are given the same large, unchanged buffer share one copy, so nobody may write to it.
 */
export function privateCopy(original: unknown, bytes: Uint8Array): Uint8Array {
  if (typeof original !== 'object' || original === null || bytes.length < LEAST_SHARED_BYTES) return bytes.slice();
  const earlier = copies.get(original);
  const candidate = earlier && tailOf(earlier, bytes.length);
  if (candidate?.length === bytes.length && areEqual(candidate, bytes)) return candidate;
  const copy = bytes.slice();
  copies.set(original, copy);
  return copy;
}
