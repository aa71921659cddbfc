// The kernels' bounds checks, by file. Each is an expression, and what stands in its place when the check is deleted.
// Every occurrence in the file counts as a check of its own.

/** Conditions that refuse or stop when they are true. */
const refusals = (...conditions) => conditions.map((text) => ({ text, without: 'false' }));
/** Conditions that must be true to go on. */
const demands = (...conditions) => conditions.map((text) => ({ text, without: 'true' }));
/** A clamp, and what is left of it without each of its bounds. */
const clamp = (text, ...remainders) => remainders.map((without) => ({ text, without }));

const DECODERS = {
  'lzss/payload-reader': [
    ...refusals('bytes > pointers', 'out > outEnd', 'literals < 0', 'literals !== i32(outEnd - out)'),
    ...clamp('min(maxLength, i32(outEnd - out))', 'maxLength', 'i32(outEnd - out)'),
    ...clamp('min(SHORT_MATCH, maxLength)', 'SHORT_MATCH'),
    ...demands('maxLength >= SHORT_MATCH'),
  ],
  'huffman/bits-in': clamp('i32(bits) | (1 << 20)', 'i32(bits)'),
  'lz-huffman/code-reader': refusals('end > 256', 'u32(length) > u32(CODE_BITS)', 'room < 0'),
  'lz-huffman/column-reader': [
    ...refusals('form === DEALT', 'cursor !== load<u32>(stream << 2, ENDS)'),
    ...demands('cursor <= endBit'),
  ],
  'lz-huffman/payload-reader': [
    ...refusals('symbol >= COUNT_SYMBOLS', 'sum > MAX_SEGMENT', 'matches * MIN_LENGTH > plainBytes'),
    ...refusals('v128.any_true(i8x16.gt_u(greatest, i8x16.splat(i8(distanceSymbol(windowSize)))))'),
    ...refusals('isize(out - distance) < isize(oldest)'),
    ...demands('literals >= 0', 'readCounts(RUN_CODE, RUNS, matches, endBit) <= literals'),
    ...demands('cursor <= endBit', 'cursor === endBit'),
  ],
  'columnar/format': demands(
    'usize(bytes + LIST_SLACK) <= heapEnd - heapStart',
    'u32(age - 1) < u32(min(rememberedLists, MAX_AGE))',
    'load<i32>(entry, 4) >= count',
    'load<i32>(entry, 8) === width',
  ),
  'columnar/integer-reader': [
    ...demands('plan === planEnd', 'text === textEnd', 'planes === planesEnd', 'plan < planEnd', 'shift < 64'),
    ...demands('value >= u64(least)', 'i64(value) >= 0', 'i64(value) <= i64(greatest)'),
    ...demands('bytes <= textEnd - text', 'bytes <= planesEnd - planes', 'depth < MAX_DEPTH', 'reference !== 0'),
    ...demands('popcnt(escapes) <= exceptions - used', 'used === exceptions', 'gap < u32(count - index)'),
  ],
  'columnar/column-reader': [
    ...demands(
      'at < textEnd',
      'depth < MAX_DEPTH',
      'age === 0 || context !== 0',
      'itemOf<u32>(codes, 0) === NEW_ENTRY',
    ),
    ...demands('code < u32(FIRST_OLD) + (countsBack ? u32(row) : entries)'),
    ...demands('number < 10000000000000000', 'out <= limit'),
    ...demands('itemOf<u64>(numbers, row) < MAX_PATTERN_NUMBERS', 'itemOf<f64>(column, row) === 0'),
    ...demands('out <= heapEnd', 'part < partsEnd', 'usize(lengthAt(value, 0)) <= heapEnd - out'),
    ...demands('value < load<usize>(part, 4)', 'load<usize>(part) === load<usize>(part, 4)'),
  ],
  'columnar/segment-reader': [
    ...demands('number < groupCount', 'row < load<i32>(group, ROWS)', 'next <= end', 'out === end', 'divisor > 0'),
    ...demands('width === sizeof<T>()', 'width >= 4', 'lengthAt(column, row) === width'),
  ],
  'lz-range/payload-reader': [
    ...refusals('digitBytes < 0', 'sizeOf(DISTANCES + 1) < 0', 'leastBytes > plainBytes', 'leastBytes === 0'),
    ...refusals('literals + length > i32(end - out)', 'distance > i32(out - oldest)'),
    ...demands('literalsAt + literals === columnEnd(LITERALS)', 'nextLiterals(0, 0) === columnEnd(LITERALS)'),
    ...demands('nextLiterals(1, 0) === columnEnd(LITERALS + 1)'),
  ],
  'lz-range/match-list': [
    ...refusals('numberTokens() !== matches'),
    ...demands('short === columnEnd(DISTANCES)', 'farthest <= maxDistance', 'longest <= maxLength'),
    ...demands('addExtraBits(matches, extraBits) === extraBits + extraBytes'),
  ],
  far: [...refusals('!fetchHistory(out, back, fetched)'), ...clamp('min(back, length)', 'back', 'length')],
  'range/decoder': [
    ...refusals('target >= total', 'gap >= size', 'digits < digitsEnd'),
    ...demands('gaps === 0', 'digits === digitsEnd'),
  ],
  'range/quad-decoder': demands('!v128.any_true(faults)'),
  'pair/spell': [
    ...refusals('length === 0', 'out + length > SYMBOLS + MAX_SEGMENT'),
    ...clamp('at < count && done < size', 'done < size'),
    ...clamp('min(lengthOf(span), size - done)', 'lengthOf(span)'),
    ...clamp('min(lengthOf(span), size)', 'lengthOf(span)'),
  ],
  'pair/wide': [...clamp('at + 16 < end', 'at + 16 <= end'), ...demands('at + 2 < end')],
  'pair/unstage': refusals('(hits & ~codes) !== 0', 'out > OUTPUT + MAX_SEGMENT', 'written > MAX_SEGMENT'),
  varint: demands('shift < 21'),
  'deflate/inflate': [
    ...clamp('min(left, arrived)', 'left'),
    ...clamp('min(min(left, arrived), i32(OUTPUT_LIMIT - written))', 'min(left, arrived)'),
    ...clamp(
      'max(min(min(left, arrived), i32(OUTPUT_LIMIT - written)), 0)',
      'min(min(left, arrived), i32(OUTPUT_LIMIT - written))',
    ),
    ...refusals('i32(cursor) > inputBits', 'at >= packedBytes', 'trailer + TRAILER_BYTES > packedBytes'),
    ...demands('at < packedBytes'),
    ...refusals('literals > LITERAL_SYMBOLS', 'distances > DISTANCE_SYMBOLS', 'listed === 0'),
    ...demands('bit <= inputBits', 'listed === count'),
  ],
  'deflate/decode-tables': refusals('space !== 1 << MAX_CODE_BITS'),
  'deflate/token-reader': [
    ...refusals('next > lastRefill', 'from < oldest', 'end > inputBits', 'written - distance < oldest'),
    ...demands('next <= lastRefill', 'out < OUTPUT_LIMIT', 'written < OUTPUT_LIMIT'),
    ...clamp('entry & IS_INVALID', '0'),
    ...clamp('(first | second) & IS_INVALID', '0'),
  ],
  'tokens/bit-packed': [
    ...refusals('bit + 9 > endBit', 'bit + matchBits > endBit', 'u32(length - minLength) > u32(maxLength - minLength)'),
    ...demands('out < enough'),
  ],
  'tokens/lz77': [
    ...refusals('length > maxLength'),
    ...demands('out < enough', 'bit <= lastBit'),
    ...clamp('min(maxLength, textEnd - position - 1)', 'maxLength', 'textEnd - position - 1'),
  ],
  'tokens/flag-groups': [
    ...refusals('at === end', 'out === enough', 'at + size > end', 'out + length > outLimit'),
    ...refusals('length > maxLength', 'distance > i32(out - oldest)'),
    ...demands('at < end', 'out < enough'),
    ...clamp('min(i32(end - at), i32(enough - out))', 'i32(end - at)', 'i32(enough - out)'),
  ],
  'tokens/group-codes': demands('size < 2 + MAX_STEPS', 'at + size <= end'),
  'tokens/escape': [
    ...refusals('at + 2 > end', 'at + 3 > end', 'out + length > outLimit', 'length < MIN_LENGTH', 'length > distance'),
    ...clamp('min(i32(end - at), i32(enough - out))', 'i32(end - at)', 'i32(enough - out)'),
    ...clamp('min(window, i32(out - first))', 'window', 'i32(out - first)'),
    ...clamp('max(room, 0)', 'room'),
    ...clamp('min(room, position - at)', 'room', 'position - at'),
  ],
};

const roomForMatch = (longest, left) => clamp(`min(${longest}, ${left})`, longest, left);
const roomInText = clamp('textEnd - position', '65536');
const oldestSource = (window) => clamp(`max(position - ${window}, textStart)`, `position - ${window}`, 'textStart');

/** What keeps a match within the text, the window and the format's lengths, and a list within its area. */
const ENCODERS = {
  'lz/probing': roomForMatch('maxLength', 'end - position'),
  'lz/greedy': [
    ...roomForMatch('maxLength', 'textEnd - position'),
    ...roomForMatch('maxLength', 'textEnd - position - ahead'),
  ],
  'lz/exact-lanes': [
    ...roomForMatch('maxLength', 'textEnd - position'),
    ...clamp('min(stop, textEnd - VECTOR_BYTES)', 'stop'),
    ...refusals('maxLength < VECTOR_BYTES'),
  ],
  'lz/optimal': roomForMatch('maxLength', 'textEnd - position'),
  'batch/search': roomForMatch('maxLength', 'textEnd - position'),
  'lz-huffman/lane-parse': [
    ...roomInText,
    ...clamp('min(windowBytes, bytesBefore + at)', 'windowBytes', 'bytesBefore + at'),
    ...refusals('at + length >= load<i32>(lane, LANES + STOP)'),
    ...clamp('min(1 + (count - first) / LANE_SHARE, MAX_LANES)', '1 + (count - first) / LANE_SHARE'),
  ],
  'lz-huffman/sparse-parse': [
    ...clamp('max(first + distance, start)', 'first + distance', 'start'),
    ...clamp('min(stop, end)', 'stop'),
    ...clamp('min(position + ctz(differing), end)', 'position + ctz(differing)'),
  ],
  'lz-huffman/revisions': refusals('from - distance < textStart'),
  'lz-range/lazy': [
    ...roomInText,
    ...oldestSource('maxDistance'),
    ...clamp('max(literalsFrom, textStart + distance)', 'literalsFrom'),
  ],
  'lz-range/cheapest': [
    ...roomInText,
    ...oldestSource('maxDistance'),
    ...refusals('distance > reach'),
    ...clamp('min(offer, first + OFFERS_BYTES - 16)', 'offer'),
  ],
  'deflate/lazy': [
    ...roomForMatch('MAX_LENGTH', 'end - position'),
    ...oldestSource('maxDistance'),
    ...refusals('at < position - maxDistance'),
  ],
  'deflate/sparse': [
    ...roomForMatch('MAX_LENGTH', 'end - position'),
    ...clamp('max(position - maxDistance, first)', 'position - maxDistance', 'first'),
    ...clamp('max(first + distance, START)', 'first + distance', 'START'),
    ...clamp('stop - MAX_LENGTH', '0'),
    ...demands('at >= oldest + offset'),
  ],
  'deflate/levels': [...roomForMatch('MAX_LENGTH', 'end - position'), ...clamp('max(START, textStart + 1)', 'START')],
  'deflate/cheapest': [
    ...roomForMatch('MAX_LENGTH', 'textEnd - position'),
    ...oldestSource('maxDistance'),
    ...demands('next < list + 4 * MAX_OFFERS', 'source >= textStart'),
  ],
  'deflate/block-writer': clamp('min(to - position, MAX_STORED)', 'to - position'),
  'pair/stage': clamp('at + groupBytes <= count', 'at < count'),
};

export const CHECKS = { ...DECODERS, ...ENCODERS };
