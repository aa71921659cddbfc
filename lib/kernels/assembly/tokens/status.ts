// A stream of tokens is coded a segment at a time. Every writer and reader has one signature:
//   write(heldBytes, carry, position)                   gives the bytes in PACKED, an unfinished end included
//   read(packedBytes, carry, position, wanted, limit)   gives the bytes that it put at START
// `position` is the ring's slot for the segment's first byte. A reader decodes whole tokens until it has
// `wanted` bytes or more, and refuses a match that passes `limit`. Both leave three words here.

export const STATUS: usize = memory.data(12, 4);

export const BAD_LENGTH: i32 = 1;
export const BAD_DISTANCE: i32 = 2;
export const OVERRUN: i32 = 3;

/** `doneBytes` of PACKED are finished with, and `carry` is for the next call. */
export function report(doneBytes: i32, carry: i32, fault: i32): void {
  store<i32>(STATUS, doneBytes);
  store<i32>(STATUS, carry, 4);
  store<i32>(STATUS, fault, 8);
}
