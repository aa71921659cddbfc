import { bitsFor, maxDistance, maxLength, minLength } from '../lz/rules';

/** The value of a pointer's length field that says more follows. Out of its reach if every length fits. */
export function extendedField(): i32 {
  const greatest = 0xffff >> bitsFor(maxDistance);
  return greatest + i32(maxLength - minLength <= greatest);
}
