// How each flag-byte format spells its flags and its matches. A code is a class with no fields, so
// each use compiles to a loop of its own. `write` returns the token's size.
import { bitsFor, maxLength } from '../lz/rules';
import { readGroups, writeGroups } from './flag-groups';
import { ringDistance, ringPlace } from './ring';

// @inline
function reversed(byte: i32): i32 {
  return i32((((u64(byte) * 0x80200802) & 0x0884422110) * 0x0101010101) >> 32) & 0xff;
}

// @inline
function wordAt(at: usize): i32 {
  return (i32(load<u8>(at)) << 8) | load<u8>(at, 1);
}

// @inline
function putWord(at: usize, word: i32): i32 {
  store<u8>(at, word >> 8);
  store<u8>(at, word, 1);
  return 2;
}

/** Of a ring match's 16 bits, those that hold its length. The rest hold its place. */
let ringLengthBits: i32 = 0;
const USUAL_LENGTH_BITS: i32 = 4;

/** The usual split has a reader of its own, which the constant makes a fifth faster. */
@unmanaged
class UsualSplit {
  // @inline
  get lengthBits(): i32 {
    return USUAL_LENGTH_BITS;
  }
}

@unmanaged
class AnySplit {
  // @inline
  get lengthBits(): i32 {
    return ringLengthBits;
  }
}

// @inline
function lengthBitsOf<Split>(): i32 {
  return changetype<Split>(0).lengthBits;
}

/** Okumura's, and SZDD's: the place's low byte, then its high bits above the length. */
@unmanaged
class Ring<Split> {
  // @inline
  matchFlags(byte: i32): i32 {
    return byte ^ 0xff;
  }
  // @inline
  flagByte(flags: i32, used: i32): i32 {
    return flags ^ used;
  }
  // @inline
  size(_at: usize, _end: usize): i32 {
    return 2;
  }
  // @inline
  length(at: usize, _size: i32): i32 {
    return (i32(load<u8>(at, 1)) & ((1 << lengthBitsOf<Split>()) - 1)) + 3;
  }
  // @inline
  distance(at: usize, _size: i32, position: i32): i32 {
    const place = i32(load<u8>(at)) | ((i32(load<u8>(at, 1)) >> lengthBitsOf<Split>()) << 8);
    return ringDistance(position, place, 0x10000 >> lengthBitsOf<Split>());
  }
  // @inline
  write(at: usize, length: i32, distance: i32, position: i32): i32 {
    const place = ringPlace(position, distance, 0x10000 >> lengthBitsOf<Split>());
    return putWord(at, (place << 8) | ((place >> 8) << lengthBitsOf<Split>()) | (length - 3));
  }
}

/** Also the batch paper's basic code. */
@unmanaged
class Lz10 {
  // @inline
  matchFlags(byte: i32): i32 {
    return reversed(byte);
  }
  // @inline
  flagByte(flags: i32, _used: i32): i32 {
    return reversed(flags);
  }
  // @inline
  size(_at: usize, _end: usize): i32 {
    return 2;
  }
  // @inline
  length(at: usize, _size: i32): i32 {
    return (i32(load<u8>(at)) >> 4) + 3;
  }
  // @inline
  distance(at: usize, _size: i32, _position: i32): i32 {
    return (wordAt(at) & 0xfff) + 1;
  }
  // @inline
  write(at: usize, length: i32, distance: i32, _position: i32): i32 {
    return putWord(at, ((length - 3) << 12) | (distance - 1));
  }
}

@unmanaged
class Lz11 {
  // @inline
  matchFlags(byte: i32): i32 {
    return reversed(byte);
  }
  // @inline
  flagByte(flags: i32, _used: i32): i32 {
    return reversed(flags);
  }
  // @inline
  size(at: usize, _end: usize): i32 {
    const form = i32(load<u8>(at)) >> 4;
    return form > 1 ? 2 : 3 + form;
  }
  // @inline
  length(at: usize, size: i32): i32 {
    if (size === 2) return (i32(load<u8>(at)) >> 4) + 1;
    return size === 3 ? (wordAt(at) >> 4) + 17 : (((wordAt(at) & 0xfff) << 4) | (i32(load<u8>(at, 2)) >> 4)) + 273;
  }
  // @inline
  distance(at: usize, size: i32, _position: i32): i32 {
    return (wordAt(at + size - 2) & 0xfff) + 1;
  }
  // @inline
  write(at: usize, length: i32, distance: i32, _position: i32): i32 {
    if (length <= 16) return putWord(at, ((length - 1) << 12) | (distance - 1));
    if (length <= 272) {
      store<u8>(at, (length - 17) >> 4);
      return 1 + putWord(at + 1, ((length - 17) << 12) | (distance - 1));
    }
    return putWord(at, 0x1000 | ((length - 273) >> 4)) + putWord(at + 2, ((length - 273) << 12) | (distance - 1));
  }
}

@unmanaged
class Yaz0 {
  // @inline
  matchFlags(byte: i32): i32 {
    return reversed(byte ^ 0xff);
  }
  // @inline
  flagByte(flags: i32, used: i32): i32 {
    return reversed(flags ^ used);
  }
  // @inline
  size(at: usize, _end: usize): i32 {
    return load<u8>(at) < 0x10 ? 3 : 2;
  }
  // @inline
  length(at: usize, size: i32): i32 {
    return size === 2 ? (i32(load<u8>(at)) >> 4) + 2 : i32(load<u8>(at, 2)) + 18;
  }
  // @inline
  distance(at: usize, _size: i32, _position: i32): i32 {
    return (wordAt(at) & 0xfff) + 1;
  }
  // @inline
  write(at: usize, length: i32, distance: i32, _position: i32): i32 {
    if (length <= 17) return putWord(at, ((length - 2) << 12) | (distance - 1));
    store<u8>(at, length - 18, 2);
    return 1 + putWord(at, distance - 1);
  }
}

/** One step more than the longest match takes, so a row of 255s ends in a length that is refused. */
const MAX_STEPS: i32 = 258;

/** The batch paper's extended code: 3 bits of length, continued in 8-bit steps while each is full. */
@unmanaged
class Extended {
  // @inline
  matchFlags(byte: i32): i32 {
    return reversed(byte);
  }
  // @inline
  flagByte(flags: i32, _used: i32): i32 {
    return reversed(flags);
  }
  // @inline
  size(at: usize, end: usize): i32 {
    if (load<u8>(at) < 0xe0) return 2;
    let size = 3;
    while (size < 2 + MAX_STEPS && at + size <= end && load<u8>(at + size - 1) === 255) size++;
    return size;
  }
  // @inline
  length(at: usize, size: i32): i32 {
    return size === 2 ? (i32(load<u8>(at)) >> 5) + 3 : 10 + 255 * (size - 3) + load<u8>(at + size - 1);
  }
  // @inline
  distance(at: usize, _size: i32, _position: i32): i32 {
    return (wordAt(at) & 0x1fff) + 1;
  }
  // @inline
  write(at: usize, length: i32, distance: i32, _position: i32): i32 {
    let size = putWord(at, (min(length - 3, 7) << 13) | (distance - 1));
    for (let rest = length - 10; rest >= 0; rest -= 255) store<u8>(at + size++, min(rest, 255));
    return size;
  }
}

export function writeRing(heldBytes: i32, carry: i32, position: i32): i32 {
  ringLengthBits = bitsFor(maxLength - 2);
  return writeGroups<Ring<AnySplit>>(heldBytes, carry, position);
}

export function readRing(packedBytes: i32, carry: i32, position: i32, wanted: i32, limit: i32): i32 {
  ringLengthBits = bitsFor(maxLength - 2);
  return ringLengthBits === USUAL_LENGTH_BITS
    ? readGroups<Ring<UsualSplit>>(packedBytes, carry, position, wanted, limit)
    : readGroups<Ring<AnySplit>>(packedBytes, carry, position, wanted, limit);
}

export function writeLz10(heldBytes: i32, carry: i32, position: i32): i32 {
  return writeGroups<Lz10>(heldBytes, carry, position);
}

export function readLz10(packedBytes: i32, carry: i32, position: i32, wanted: i32, limit: i32): i32 {
  return readGroups<Lz10>(packedBytes, carry, position, wanted, limit);
}

export function writeLz11(heldBytes: i32, carry: i32, position: i32): i32 {
  return writeGroups<Lz11>(heldBytes, carry, position);
}

export function readLz11(packedBytes: i32, carry: i32, position: i32, wanted: i32, limit: i32): i32 {
  return readGroups<Lz11>(packedBytes, carry, position, wanted, limit);
}

export function writeYaz0(heldBytes: i32, carry: i32, position: i32): i32 {
  return writeGroups<Yaz0>(heldBytes, carry, position);
}

export function readYaz0(packedBytes: i32, carry: i32, position: i32, wanted: i32, limit: i32): i32 {
  return readGroups<Yaz0>(packedBytes, carry, position, wanted, limit);
}

export function writeExtended(heldBytes: i32, carry: i32, position: i32): i32 {
  return writeGroups<Extended>(heldBytes, carry, position);
}

export function readExtended(packedBytes: i32, carry: i32, position: i32, wanted: i32, limit: i32): i32 {
  return readGroups<Extended>(packedBytes, carry, position, wanted, limit);
}
