// The lzHuffman encoder.
import { dictionaryReachOf, FarEncoderWindow, type FarIndex, reachOf } from '../../kernels/far-window.js';
import { kernels } from '../../kernels/instance.js';
import { BLOCK_BYTES } from '../../support/block-size.js';
import type { Steps } from '../../support/steps.js';
import type { BlockEncoder } from '../codec.js';
import { windowOf } from '../lz/settings.js';
import { WindowCoder } from '../window-coder.js';
import { type LzHuffmanSettings, WINDOW_SIZE } from './definition.js';

/** For levels 1 to 6, the index's size at the default window. The kernel knows how else they differ. */
const HASH_BITS: readonly number[] = [14, 15, 16, 16, 17, 17];

/** For levels 7 to 9: the candidates tried at a token and one byte on, and the rounds of the cheapest parse. */
const PRICED_EFFORTS: readonly (readonly [depth: number, lazyDepth: number, rounds: number])[] = [
  [3, 2, 0],
  [3, 1, 1],
  [16, 1, 2],
];

/** A quick parse gives a block of this size its whole reach, and a shorter one its share. */
const FULL_REACH_BLOCK = 32768;

/** What `parseQuickly` returns, or else 0. */
export const HAS_SKIPPED: number = 1;
export const STAYS_SPARSE: number = 2;

/** What the parses so far have to say of the next one. */
interface Course {
  /** The bytes since the last block that skipped some text. */
  readonly bytesSinceSkip: number;
  readonly staysSparse: boolean;
}

interface Parser {
  readonly index: FarIndex;
  /** How far a block of this size may look back. */
  reachOf(plainBytes: number): number;
  /** Leaves the matches of the block at position `start` in the kernels. Returns as `parseQuickly` does. */
  parse(unit: number, start: number, course: Course, plainBytes: number): number;
}

function quickParser(settings: LzHuffmanSettings): Parser {
  const { level, windowSize } = settings;
  const { call } = kernels();
  const windowBits = Math.log2(windowSize);
  const hashBits = Math.min(
    HASH_BITS[level - 1] + Math.max(windowBits - Math.log2(WINDOW_SIZE.default), 0),
    windowBits + 2,
  );
  // An index has forgotten nearly all that lies eight times its size back.
  const longestReach = Math.min(windowSize, 8 << hashBits);
  const nearReachOf = (plainBytes: number): number =>
    reachOf(longestReach, plainBytes, longestReach / FULL_REACH_BLOCK);
  const dictionaryReach = dictionaryReachOf(settings);
  return {
    index: { reserve: call.reserveQuickIndexes, restart: call.restartQuickIndexes, move: call.moveQuickIndexes },
    reachOf: (plainBytes) => Math.max(nearReachOf(plainBytes), plainBytes < BLOCK_BYTES ? dictionaryReach : 0),
    parse(unit, start, { bytesSinceSkip, staysSparse }, plainBytes) {
      const [near, far] = [nearReachOf(plainBytes), this.reachOf(plainBytes)];
      if (far > near) call.setMatchRules(1, near, 2, BLOCK_BYTES);
      const outcome = call.parseQuickly(
        unit,
        start,
        level,
        hashBits,
        Math.min(bytesSinceSkip, windowSize),
        far > near ? far : 0,
        Number(staysSparse),
      );
      if (far > near) call.setMatchRules(1, far, 2, BLOCK_BYTES);
      return outcome;
    },
  };
}

function pricedParser(settings: LzHuffmanSettings): Parser {
  const { level, windowSize } = settings;
  const { call } = kernels();
  const effort = PRICED_EFFORTS[level - 1 - HASH_BITS.length];
  return {
    index: { reserve: call.reserveFarIndex, restart: call.restartFarIndex, move: call.moveFarIndex },
    reachOf: (plainBytes) => Math.max(reachOf(windowSize, plainBytes), dictionaryReachOf(settings)),
    parse(unit, start) {
      call.parsePriced(unit, start, Math.log2(windowSize), ...effort);
      return 0;
    },
  };
}

export class LzHuffmanEncoder extends WindowCoder<FarEncoderWindow> implements BlockEncoder {
  stretchState: Course = { bytesSinceSkip: Infinity, staysSparse: false };
  protected readonly isPriced: boolean;
  readonly #parser: Parser;

  constructor(settings: LzHuffmanSettings) {
    const isPriced = settings.level > HASH_BITS.length;
    const parser = isPriced ? pricedParser(settings) : quickParser(settings);
    super(new FarEncoderWindow(windowOf(settings), parser.index));
    this.isPriced = isPriced;
    this.#parser = parser;
  }

  get loaded(): Uint8Array | undefined {
    return this.window.loaded;
  }

  *encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined> {
    return this.encodePayload(plain, limit);
  }

  /** A quick parse drops the matches below `shortestMatch`, and looks for none if that is 0. Below 0, the block is stored. */
  encodePayload(plain: Uint8Array, limit: number, shortestMatch?: number): Uint8Array | undefined {
    const reach = this.#parser.reachOf(plain.length);
    const start = this.window.load(plain, reach);
    const { call, memory, packed } = kernels();
    call.setMatchRules(1, reach, 2, BLOCK_BYTES);
    const shortest = this.isPriced ? undefined : shortestMatch;
    if (shortest !== undefined && shortest < 0) {
      this.#pass(plain, HAS_SKIPPED);
      return undefined;
    }
    const outcome =
      shortest === 0 ? HAS_SKIPPED : this.#parser.parse(this.window.unit, start, this.stretchState, plain.length);
    if (shortest !== undefined) call.dropMatches(shortest);
    this.#pass(plain, outcome);
    const payloadBytes = call.writeLzHuffmanPayload(start, Number(this.isPriced));
    return payloadBytes > limit ? undefined : memory.subarray(packed, packed + payloadBytes);
  }

  /** Adds bytes to the window that the caller has coded in some other way. */
  protected skip(plain: Uint8Array): void {
    this.window.skip(plain);
    this.#pass(plain, 0);
  }

  #pass({ length }: Uint8Array, outcome: number): void {
    const bytesSinceSkip = outcome === HAS_SKIPPED ? 0 : this.stretchState.bytesSinceSkip + length;
    this.stretchState = { bytesSinceSkip, staysSparse: outcome === STAYS_SPARSE };
  }
}

export function blockEncoder(settings: LzHuffmanSettings): BlockEncoder {
  return new LzHuffmanEncoder(settings);
}
