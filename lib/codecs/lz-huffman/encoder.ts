// The lzHuffman encoder.
import { FarEncoderWindow, type FarIndex, reachOf } from '../../kernels/far-window.js';
import { kernels } from '../../kernels/instance.js';
import type { Steps } from '../../support/steps.js';
import { BLOCK_BYTES, type BlockEncoder } from '../codec.js';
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

interface Parser {
  readonly index: FarIndex;
  /** How far a block of this size may look back. */
  reachOf(plainBytes: number): number;
  /** Leaves the matches of the block at position `start` in the kernels. Says whether it skipped some text. */
  parse(unit: number, start: number, bytesSinceSkip: number): boolean;
}

function quickParser({ level, windowSize }: LzHuffmanSettings): Parser {
  const { call } = kernels();
  const windowBits = Math.log2(windowSize);
  const hashBits = Math.min(
    HASH_BITS[level - 1] + Math.max(windowBits - Math.log2(WINDOW_SIZE.default), 0),
    windowBits + 2,
  );
  // An index has forgotten nearly all that lies eight times its size back.
  const longestReach = Math.min(windowSize, 8 << hashBits);
  return {
    index: { reserve: call.reserveLatestIndex, restart: call.restartLatestIndex, move: call.moveLatestIndex },
    reachOf: (plainBytes) => reachOf(longestReach, plainBytes, longestReach / FULL_REACH_BLOCK),
    parse: (unit, start, bytesSinceSkip) =>
      Boolean(call.parseQuickly(unit, start, level, hashBits, Math.min(bytesSinceSkip, windowSize))),
  };
}

function pricedParser({ level, windowSize }: LzHuffmanSettings): Parser {
  const { call } = kernels();
  const effort = PRICED_EFFORTS[level - 1 - HASH_BITS.length];
  return {
    index: { reserve: call.reserveFarIndex, restart: call.restartFarIndex, move: call.moveFarIndex },
    reachOf: (plainBytes) => reachOf(windowSize, plainBytes),
    parse(unit, start) {
      call.parsePriced(unit, start, Math.log2(windowSize), ...effort);
      return false;
    },
  };
}

export class LzHuffmanEncoder extends WindowCoder<FarEncoderWindow> implements BlockEncoder {
  /** The bytes since the last block that skipped some text, if one has. */
  stretchState: number | undefined;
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
      this.stretchState = 0;
      return undefined;
    }
    const hasSkipped = shortest === 0 || this.#parser.parse(this.window.unit, start, this.stretchState ?? Infinity);
    if (shortest !== undefined) call.dropMatches(shortest);
    if (hasSkipped) this.stretchState = 0;
    else if (this.stretchState !== undefined) this.stretchState += plain.length;
    const payloadBytes = call.writeLzHuffmanPayload(start, Number(this.isPriced));
    return payloadBytes > limit ? undefined : memory.subarray(packed, packed + payloadBytes);
  }

  /** Adds bytes to the window that the caller has coded in some other way. */
  protected skip(plain: Uint8Array): void {
    this.window.skip(plain);
    if (this.stretchState !== undefined) this.stretchState += plain.length;
  }
}

export function blockEncoder(settings: LzHuffmanSettings): BlockEncoder {
  return new LzHuffmanEncoder(settings);
}
