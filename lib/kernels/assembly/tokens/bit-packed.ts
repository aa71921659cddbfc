// Formats whose token is a flag bit and then a byte, or a place and a length, with nothing aligned.
// The carry is the count of bits that the last token took of its last byte.
import { fieldOf, loadBits, peekBits } from '../bit-reader';
import { finishBits, putBits, startBits } from '../bit-writer';
import { copyMatch } from '../copy';
import { distanceOf, lengthOf, MATCH_BYTES, MATCHES, matchesEnd, parsedEnd, positionOf } from '../lz/matches';
import { bitsFor, maxDistance, maxLength, minLength } from '../lz/rules';
import { START, TEXT } from '../memory';
import { ringDistance, ringPlace } from './ring';
import { BAD_LENGTH, report } from './status';

// A code is a class with no fields, so each use below compiles to a loop of its own.

/** The circuit's own tokens: a cell's index, and a length where 0 stands for one that just overflows. */
@unmanaged
class Circuit {
  // @inline
  literalFlag(): i32 {
    return 0;
  }
  // @inline
  lengthBias(): i32 {
    return 0;
  }
  // @inline
  placeOf(distance: i32, window: i32, _position: i32): i32 {
    return window - distance;
  }
  // @inline
  distanceOf(place: i32, window: i32, _position: i32): i32 {
    return window - place;
  }
}

@unmanaged
class Heatshrink {
  // @inline
  literalFlag(): i32 {
    return 1;
  }
  // @inline
  lengthBias(): i32 {
    return 1;
  }
  // @inline
  placeOf(distance: i32, _window: i32, _position: i32): i32 {
    return distance - 1;
  }
  // @inline
  distanceOf(place: i32, _window: i32, _position: i32): i32 {
    return place + 1;
  }
}

/** The encoder's window is the ring less its longest match, and the decoder's is all of it. */
@unmanaged
class Arduino {
  // @inline
  literalFlag(): i32 {
    return 1;
  }
  // @inline
  lengthBias(): i32 {
    return 2;
  }
  // @inline
  placeOf(distance: i32, window: i32, position: i32): i32 {
    return ringPlace(position, distance, 1 << bitsFor(window));
  }
  // @inline
  distanceOf(place: i32, window: i32, position: i32): i32 {
    return ringDistance(position, place, window);
  }
}

// @inline
function putLiterals(flag: i32, from: i32, to: i32): void {
  for (let at = from; at < to; at++) putBits((flag << 8) | load<u8>(at, TEXT), 9);
}

function write<Code>(usedBits: i32, position: i32): i32 {
  const code = changetype<Code>(0);
  const placeBits = bitsFor(maxDistance);
  const lengthBits = bitsFor(maxLength + 1 - max(code.lengthBias(), 1));
  const matchFlag = (code.literalFlag() ^ 1) << placeBits;
  let at = START;
  startBits(usedBits);
  for (let match = MATCHES; match < matchesEnd; match += MATCH_BYTES) {
    putLiterals(code.literalFlag(), at, positionOf(match));
    at = positionOf(match);
    const place = code.placeOf(distanceOf(match), maxDistance, position + at - START);
    const lengthField = (lengthOf(match) - code.lengthBias()) & ((1 << lengthBits) - 1);
    putBits(((matchFlag | place) << lengthBits) | lengthField, 1 + placeBits + lengthBits);
    at += lengthOf(match);
  }
  putLiterals(code.literalFlag(), at, parsedEnd);
  return finishBits();
}

function read<Code>(packedBytes: i32, firstBit: i32, position: i32, wanted: i32): i32 {
  const code = changetype<Code>(0);
  const window = maxDistance;
  const shortest = max(code.lengthBias(), 1);
  const placeBits = bitsFor(window);
  const lengthBits = bitsFor(maxLength + 1 - shortest);
  const matchBits = 1 + placeBits + lengthBits;
  const endBit = packedBytes * 8;
  const origin = position - i32(TEXT) - START;
  let bit = firstBit;
  let out = TEXT + START;
  let fault = 0;
  loadBits(packedBytes);
  for (const enough = out + wanted; out < enough; ) {
    const word = peekBits(bit);
    if (i32(word >> 63) === code.literalFlag()) {
      if (bit + 9 > endBit) break;
      store<u8>(out++, fieldOf(word, 1, 8));
      bit += 9;
      continue;
    }
    if (bit + matchBits > endBit) break;
    const field = fieldOf(word, 1 + placeBits, lengthBits);
    const length = ((field + code.lengthBias() - shortest) & ((1 << lengthBits) - 1)) + shortest;
    if (code.lengthBias() === 0 && u32(length - minLength) > u32(maxLength - minLength)) {
      fault = BAD_LENGTH;
      break;
    }
    copyMatch(out, code.distanceOf(fieldOf(word, 1, placeBits), window, origin + i32(out)), length);
    out += length;
    bit += matchBits;
  }
  report(bit >> 3, bit & 7, fault);
  return i32(out - TEXT) - START;
}

export function writeLzss(_heldBytes: i32, carry: i32, position: i32): i32 {
  return write<Circuit>(carry, position);
}

export function readLzss(packedBytes: i32, carry: i32, position: i32, wanted: i32, _limit: i32): i32 {
  return read<Circuit>(packedBytes, carry, position, wanted);
}

export function writeHeatshrink(_heldBytes: i32, carry: i32, position: i32): i32 {
  return write<Heatshrink>(carry, position);
}

export function readHeatshrink(packedBytes: i32, carry: i32, position: i32, wanted: i32, _limit: i32): i32 {
  return read<Heatshrink>(packedBytes, carry, position, wanted);
}

export function writeArduino(_heldBytes: i32, carry: i32, position: i32): i32 {
  return write<Arduino>(carry, position);
}

export function readArduino(packedBytes: i32, carry: i32, position: i32, wanted: i32, _limit: i32): i32 {
  return read<Arduino>(packedBytes, carry, position, wanted);
}
