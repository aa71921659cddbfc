import { detached, invalidType, type Name } from './argument-errors.js';

/** Bytes in any of their usual forms. A string stands for its UTF-8. */
export type BytesLike = string | ArrayBufferView | ArrayBufferLike;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** A view of the same memory, where there is any. Its length is fixed, and drops to 0 if the memory is taken away. */
export function toBytes(value: unknown, name: Name): Uint8Array {
  if (typeof value === 'string') return new TextEncoder().encode(value);
  const isView = ArrayBuffer.isView(value);
  if (!isView && !/^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(value))) {
    throw invalidType(name, 'a string, Buffer, TypedArray, DataView or ArrayBuffer', value);
  }
  try {
    if (!isView) return new Uint8Array(value as ArrayBuffer, 0, (value as ArrayBuffer).byteLength);
    // A typed array that has lost its memory looks empty. Only its methods throw.
    if (value.byteLength === 0) (value as Partial<Uint8Array>).at?.(0);
    // Always a plain Uint8Array: a Buffer's slice() does not copy, and its subarray() is slower.
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  } catch {
    throw detached(name);
  }
}

export function totalLength(pieces: readonly Uint8Array[]): number {
  let length = 0;
  for (const piece of pieces) length += piece.length;
  return length;
}

/** Copies the pieces end to end, and returns the offset after them. */
export function copyPieces(pieces: readonly Uint8Array[], target: Uint8Array, offset: number): number {
  let at = offset;
  for (const piece of pieces) {
    target.set(piece, at);
    at += piece.length;
  }
  return at;
}

export function concat(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(totalLength(pieces));
  copyPieces(pieces, whole, 0);
  return whole;
}

export function tailOf(bytes: Uint8Array, count: number): Uint8Array {
  return bytes.length > count ? bytes.subarray(bytes.length - count) : bytes;
}

/** Whether the shorter of the two is how the longer begins. */
export function beginAlike(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let at = Math.min(a.length, b.length) - 1; at >= 0; at--) if (a[at] !== b[at]) return false;
  return true;
}

/** ⌈log2 count⌉ */
export function bitsFor(count: number): number {
  return 32 - Math.clz32(count - 1);
}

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
