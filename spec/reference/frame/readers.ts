// Cursors over bytes and bits.
import assert from 'node:assert/strict';

export function byteReader(bytes) {
  let at = 0;
  const left = () => bytes.length - at;
  const take = (count) => {
    assert(count <= left(), 'The input ends early');
    at += count;
    return bytes.subarray(at - count, at);
  };
  const byte = () => {
    assert(left() > 0, 'The input ends early');
    return bytes[at++];
  };
  const varint = () => {
    const first = byte();
    return first < 128 ? first : first - 128 + 128 * varint();
  };
  const u16 = () => byte() + 256 * byte();
  const u32 = () => u16() + 65536 * u16();
  return { left, take, byte, varint, u16, u32, rest: () => take(left()), taken: () => bytes.subarray(0, at) };
}

/** Bits past the end are 0. */
export function bitFromBottom(bytes, index) {
  return ((bytes[index >> 3] ?? 0) >> (index & 7)) & 1;
}

export function bitFromTop(bytes, index) {
  return (bytes[index >> 3] >> (7 - (index & 7))) & 1;
}

/** Returns a function that reads a field of the given width, lowest bit first. */
export function fieldsFromBottom(bytes) {
  let at = 0;
  return (width) => {
    let value = 0;
    for (let bit = 0; bit < width; bit++) value += bitFromBottom(bytes, at++) << bit;
    return value;
  };
}

/** Returns a function that reads a field of the given width, highest bit first. */
export function fieldsFromTop(bytes) {
  let at = 0;
  return (width) => {
    let value = 0;
    for (let bit = 0; bit < width; bit++) value = 2 * value + bitFromTop(bytes, at++);
    return value;
  };
}
