// Some formats name a match by its place in a ring buffer. `slot` is where the match itself begins.

// @inline
export function ringPlace(slot: i32, distance: i32, ringBytes: i32): i32 {
  return (slot - distance) & (ringBytes - 1);
}

// @inline
export function ringDistance(slot: i32, place: i32, ringBytes: i32): i32 {
  return ((slot - place - 1) & (ringBytes - 1)) + 1;
}
