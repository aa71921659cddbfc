// The checks whose deletion no test can see, each with the reason. They stay, because they stop bad input early, or
// keep a kernel within its own buffers.

const REFUSED_AT_END = 'only reads go on, and the check at the end of the payload refuses it';

export const SPARE = {
  'lzss/payload-reader bytes > pointers -> false': REFUSED_AT_END,
  'columnar/integer-reader plan < planEnd -> true': REFUSED_AT_END,
  'columnar/integer-reader bytes <= planesEnd - planes -> true': REFUSED_AT_END,
  'columnar/integer-reader popcnt(escapes) <= exceptions - used -> true': REFUSED_AT_END,
  'columnar/column-reader at < textEnd -> true': REFUSED_AT_END,
  'columnar/column-reader value < load<usize>(part, 4) -> true': REFUSED_AT_END,
  'columnar/column-reader part < partsEnd -> true': 'only stale memory after the parts could pass for one more',
  'columnar/column-reader usize(lengthAt(value, 0)) <= heapEnd - out -> true':
    'the next check refuses it, and only a string of over 1 MiB could leave the arena before that',
  'lz-huffman/column-reader cursor <= endBit -> true': REFUSED_AT_END,
  'lz-huffman/payload-reader cursor <= endBit -> true': REFUSED_AT_END,
  'lz-huffman/payload-reader sum > MAX_SEGMENT -> false': 'the greatest sum is below 2^31, and the caller refuses it',
  'lz-huffman/payload-reader literals >= 0 -> true': 'the runs, whose sum is not negative, are compared with it next',
  'lz-range/payload-reader digitBytes < 0 -> false': 'the range decoder then finds that it has no digits left',
  'lz-range/payload-reader leastBytes === 0 -> false': 'a block has at least one byte, so its literals run short',
  'range/decoder digits < digitsEnd -> false': REFUSED_AT_END,
  'pair/unstage out > OUTPUT + MAX_SEGMENT -> false': 'the buffer holds the greatest output, which is then refused',
  'deflate/inflate max(min(min(left, arrived), i32(OUTPUT_LIMIT - written)), 0) -> min(min(left, arrived), i32(OUTPUT_LIMIT - written))':
    'no block ends after the limit of the output',
  'deflate/inflate bit <= inputBits -> true': 'the count of lengths ends the loop, and the caller sees the lack',
  'deflate/inflate at < packedBytes -> true': 'a name that runs on is only read, and ends at a zero of the memory',
  'deflate/inflate at >= packedBytes -> false': 'a block header that starts past the end needs input',
  'deflate/token-reader next > lastRefill -> false': 'the condition of the loop after it fails too',
  'tokens/flag-groups at === end -> false': 'the next match would pass the end, which is checked',
  'tokens/group-codes at + size <= end -> true': 'the caller refuses a token that passes the end',
  'lz-huffman/lane-parse at + length >= load<i32>(lane, LANES + STOP) -> false':
    "only reads go on, as a lane's last match is measured again",
  'deflate/cheapest next < list + 4 * MAX_OFFERS -> true':
    'the area overflows only if a whole block averages more than 12 offers, and no such text is known',
  'lz/greedy min(maxLength, textEnd - position - ahead) -> textEnd - position - ahead':
    'the length is only compared with the shortest match',
};
