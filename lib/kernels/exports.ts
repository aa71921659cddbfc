// The exports of assembly/index.ts, where each is described. A truth value is 0 or 1.

interface Global {
  readonly value: number;
}

/** The formats that have a token writer and a token reader. */
export type TokenCode =
  'Arduino' | 'Escape' | 'Extended' | 'Heatshrink' | 'Lz10' | 'Lz11' | 'Lz77' | 'Lzss' | 'Ring' | 'Yaz0';

type TokenWriters = Record<`write${TokenCode}`, (heldBytes: number, carry: number, position: number) => number>;
type TokenReaders = Record<
  `read${TokenCode}`,
  (packedBytes: number, carry: number, position: number, wanted: number, limit: number) => number
>;

export interface KernelExports extends TokenWriters, TokenReaders {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly TEXT: Global;
  readonly START: Global;
  readonly PACKED: Global;
  readonly STATUS: Global;
  xxh64Low(address: number, length: number, seed: number): number;
  readonly SUMMED: Global;
  crc32(address: number, length: number, before: number): number;
  adler32(address: number, length: number, before: number): number;

  setMatchRules(minDistance: number, maxDistance: number, minLength: number, maxLength: number): void;
  setMatchPrice(band: number, upToLength: number, bits: number): void;
  setText(start: number, end: number): void;
  parseQuickest(stop: number, gramBytes: number): number;
  parseProbing(stop: number, longProbes: number): number;
  parseGreedy(stop: number): number;
  parseOptimal(stop: number, literalBits: number, searchedTail: number): number;
  parseTriples(stop: number): number;
  setEscapeByte(byte: number): void;
  parseEscape(stop: number): number;
  readonly PROGRESS: Global;
  readonly PROGRESS_BYTES: Global;
  resumeParse(): void;
  parseBatchFully(stop: number): number;
  parseBatchSelectively(stop: number): number;
  readonly MATCH_HISTOGRAM: Global;
  countMatches(stop: number, threshold: number, ownByte: number): number;
  writeLzssPayload(): number;
  readLzssPayload(packedBytes: number, plainBytes: number): number;

  parseDeflate(level: number): void;
  parseDeflateRuns(takesRuns: number): void;
  writeDeflateBlocks(onlyFixedCodes: number): number;
  writeFixedTokens(usedBits: number): number;
  readonly INFLATED: Global;
  readonly INFLATE_STATE: Global;
  readonly INFLATE_STATE_BYTES: Global;
  inflate(packedBytes: number, firstBit: number, windowBytes: number, isNewStream: number): number;
  inflateMembers(packedBytes: number): number;

  readonly MODELS: Global;
  readonly MODEL_BYTES: Global;
  resetModels(count: number): void;
  startEncoding(lanes: number, symbols: number): void;
  encodeSymbols(model: number, address: number, symbols: number): void;
  finishEncoding(address: number): number;
  startDecoding(lanes: number, symbols: number, address: number, bytes: number): void;
  decodeSymbols(model: number, address: number, symbols: number): number;
  finishDecoding(): number;

  reserveFarIndex(units: number, text: number): void;
  restartFarIndex(unit: number): void;
  moveFarIndex(unit: number, bytes: number): void;
  parsePriced(unit: number, start: number, windowBits: number, depth: number, lazyDepth: number, rounds: number): void;
  fillColumns(start: number, dealsLiterals: number): void;
  writeLzRangePayload(lanes: number): number;
  readLzRangePayload(packedBytes: number, plainBytes: number, lanes: number, start: number, oldest: number): number;

  reserveQuickIndexes(units: number): void;
  restartQuickIndexes(unit: number): void;
  moveQuickIndexes(unit: number, bytes: number): void;
  parseQuickly(
    unit: number,
    start: number,
    level: number,
    hashBits: number,
    bytesSinceSkip: number,
    dictionaryReach: number,
    staysSparse: number,
  ): number;
  dropMatches(minLength: number): void;
  writeLzHuffmanPayload(start: number, usesOlderRepeats: number): number;
  readLzHuffmanPayload(
    packedBytes: number,
    plainBytes: number,
    windowSize: number,
    start: number,
    oldest: number,
  ): number;

  reserveColumnar(): void;
  readonly COLUMNAR_BLOCK: Global;
  readonly COLUMNAR_BODY: Global;
  readonly COLUMNAR_ESTIMATES: Global;
  readonly COLUMNAR_CUTS: Global;
  readonly COLUMNAR_STRETCHES: Global;
  surveyShapes(plainBytes: number): number;
  openEstimates(plainBytes: number, historyBytes: number, windowSize: number): void;
  estimatePlain(from: number, to: number): number;
  shortestUsefulMatch(address: number, bytes: number): number;
  writeTable(plainBytes: number, shape: number): number;
  writeRecords(plainBytes: number, recordBytes: number, mostBytes: number): number;
  readTable(planBytes: number, textBytes: number, planeBytes: number, start: number, plainBytes: number): number;
  readRecords(planBytes: number, textBytes: number, planeBytes: number, start: number, plainBytes: number): number;

  readonly ENTRIES: Global;
  readonly PAIR_FLAGS: Global;
  applyStage(count: number, entries: number, groupBytes: number, pairing: number): number;
  listLookAlikes(count: number, entries: number): number;
  undoStage(count: number, entries: number, groupBytes: number, hasFlags: number): number;
  readonly WIDE_SYMBOLS: Global;
  readonly WIDE_INDEX: Global;
  readonly WIDE_TABLE: Global;
  widenBytes(count: number): void;
  applyWideStage(count: number): number;
  packWideRows(count: number, symbolBits: number, separator: number, total: number): number;
  spellWideSymbols(table: number, count: number): number;
  spellPackedSymbols(table: number, count: number, firstBit: number, symbolBits: number): number;
  readonly FOUND_ROWS: Global;
  findEqualRows(rows: number, firstBit: number, symbolBits: number, count: number): number;
  findPrefixRows(rows: number, firstBit: number, symbolBits: number, table: number, size: number): number;
}
