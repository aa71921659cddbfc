export { parseBatchFully, parseBatchSelectively } from './batch/search';
export { adler32, crc32, SUMMED } from './checksums';
export { COLUMNAR_CUTS } from './columnar/body-writer';
export { COLUMNAR_ESTIMATES, estimatePlain, openEstimates, shortestUsefulMatch } from './columnar/estimates';
export { COLUMNAR_BLOCK, COLUMNAR_BODY, reserveColumnar } from './columnar/format';
export { writeRecords } from './columnar/record-writer';
export { readRecords, readTable } from './columnar/segment-reader';
export { COLUMNAR_STRETCHES, surveyShapes } from './columnar/survey';
export { writeTable } from './columnar/table-writer';
export { writeDeflateBlocks, writeFixedTokens } from './deflate/block-writer';
export { INFLATE_STATE, INFLATE_STATE_BYTES, inflate, inflateMembers } from './deflate/inflate';
export { parseDeflate, parseDeflateRuns } from './deflate/levels';
export { INFLATED } from './deflate/token-reader';
export { parseGreedy } from './lz/greedy';
export { countMatches, MATCH_HISTOGRAM } from './lz/match-histogram';
export { parseOptimal, setMatchPrice } from './lz/optimal';
export { PROGRESS, PROGRESS_BYTES, resumeParse } from './lz/pause';
export { parseProbing, parseQuickest } from './lz/probing';
export { setMatchRules, setText } from './lz/rules';
export { moveQuickIndexes, parseQuickly, reserveQuickIndexes, restartQuickIndexes } from './lz-huffman/parse';
export { readLzHuffmanPayload } from './lz-huffman/payload-reader';
export { writeLzHuffmanPayload } from './lz-huffman/payload-writer';
export { dropMatches } from './lz-huffman/revisions';
export { moveFarIndex, reserveFarIndex, restartFarIndex } from './lz-range/far-index';
export { parsePriced } from './lz-range/parse';
export { readLzRangePayload } from './lz-range/payload-reader';
export { fillColumns, writeLzRangePayload } from './lz-range/payload-writer';
export { readLzssPayload } from './lzss/payload-reader';
export { writeLzssPayload } from './lzss/payload-writer';
export { PACKED, START, TEXT } from './memory';
export { FOUND_ROWS, findEqualRows, findPrefixRows, spellPackedSymbols, spellWideSymbols } from './pair/spell';
export { applyStage, listLookAlikes } from './pair/stage';
export { ENTRIES, PAIR_FLAGS } from './pair/table';
export { undoStage } from './pair/unstage';
export { applyWideStage, packWideRows, WIDE_INDEX, WIDE_SYMBOLS, WIDE_TABLE, widenBytes } from './pair/wide';
export { decodeSymbols, finishDecoding, startDecoding } from './range/decoder';
export { encodeSymbols, finishEncoding, startEncoding } from './range/encoder';
export { MODEL_BYTES, MODELS, resetModels } from './range/model';
export * from './shared-constants';
export { readArduino, readHeatshrink, readLzss, writeArduino, writeHeatshrink, writeLzss } from './tokens/bit-packed';
export { parseEscape, readEscape, setEscapeByte, writeEscape } from './tokens/escape';
export {
  readExtended,
  readLz10,
  readLz11,
  readRing,
  readYaz0,
  writeExtended,
  writeLz10,
  writeLz11,
  writeRing,
  writeYaz0,
} from './tokens/group-codes';
export { parseTriples, readLz77, writeLz77 } from './tokens/lz77';
export { STATUS } from './tokens/status';
export { xxh64Low } from './xxh64';
